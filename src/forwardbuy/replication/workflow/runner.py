"""Start each job as a fork of one process that has already imported the libraries.

Most jobs take less time than those imports. And no shell is involved, so no path needs quoting.
"""

import multiprocessing
import multiprocessing.connection
import os
import threading
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.settings import Settings
from forwardbuy.replication.workflow.records import PACKAGED, Files, Record, paths_of
from forwardbuy.replication.workflow.unfinished import unfinished

# Starting a process polls all the others, and would take an exit status that another thread awaits.
_STATUS = threading.Lock()
_THREAD_LIMITS = "OMP_NUM_THREADS OPENBLAS_NUM_THREADS MKL_NUM_THREADS VECLIB_MAXIMUM_THREADS"


def named_files(files: Mapping[str, Any]) -> Files:
    """Return a Snakemake job's inputs or outputs as plain paths."""

    def plain(path: str) -> str:
        if not Path(path).is_absolute():
            return str(path)
        return PACKAGED + Path(path).resolve().relative_to(WORKFLOW_ROOT.resolve()).as_posix()

    listed = {name: [own] if isinstance(own, str) else own for name, own in files.items()}
    return {name: list(map(plain, paths)) for name, paths in listed.items()}


def _work(*arguments: object) -> None:
    import_module("forwardbuy.replication.workflow.worker").work(*arguments)


def use_one_thread() -> None:
    """Limit numpy's threads, before it is imported, so that rounding is the same on any cores."""
    os.environ.update(dict.fromkeys(_THREAD_LIMITS.split(), "1"))


def _context() -> Any:
    use_one_thread()
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    if can_fork:
        multiprocessing.set_forkserver_preload(["forwardbuy.replication.workflow.preload"])
    return multiprocessing.get_context("forkserver" if can_fork else "spawn")


def exit_status(work: Callable[..., object], *arguments: object) -> int:
    """Call a function in a process of its own, from any thread."""
    process = _context().Process(target=work, args=arguments)
    with _STATUS:
        process.start()
    multiprocessing.connection.wait([process.sentinel])
    with _STATUS:
        process.join()
    return int(process.exitcode)


def run_job(record: Record, config: Settings, params: dict[str, Any]) -> int:
    """Run a job to its end, and return its exit status."""
    with unfinished(paths_of(record.outputs)):
        return exit_status(_work, record, config, params)
