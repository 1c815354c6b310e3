"""A job in its own process: refuse edited inputs, keep a log, and fail without a traceback."""

import logging
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.settings import Settings
from forwardbuy.replication.tables.keyed import first_difference, read_result
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.records import COPIES, PACKAGED, Record, paths_of, sha256_of


def _as_written(path: str) -> Path:
    """Return the folder that has an input as its job wrote it, or refuse an edit.

    A table that was only sorted, or saved again by a spreadsheet, is the same table.
    """
    record = Record.of(path)
    if record and record.hashes[path] == sha256_of(path):
        return Path()
    fault: str | None = "was edited after its job wrote it" if record else "is not the workflow's"
    if record and path.endswith(".csv") and sha256_of(COPIES / path) == record.hashes[path]:
        difference = first_difference(read_result(path), read_result(path, COPIES), path, 1e-12)
        fault = difference and f"{fault}: {difference}"
    if fault:
        raise ForwardbuyError(f"{path} {fault}. Move or delete the file, and run again.")
    return COPIES


def work(record: Record, config: Settings, params: dict[str, Any]) -> None:
    """Do the job that `record` describes, and keep the record."""
    handler = logging.FileHandler(record.log, "w", encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.captureWarnings(True)
    log = logging.getLogger("forwardbuy")
    # Not the root logger: urllib3 would log addresses, keys and all.
    for logger in (log, logging.getLogger("py.warnings")):
        logger.addHandler(handler)
    log.setLevel(logging.INFO)
    inputs, outputs = paths_of(record.inputs), paths_of(record.outputs)
    log.info("Rule %s reads: %s", record.rule, " ".join(inputs) or "no file")
    try:
        results = [path for path in inputs if not path.startswith((PACKAGED, "tests/"))]
        moved = {path: _as_written(path) for path in results}
        job = Job(
            record.rule,
            record.wildcards,
            record.inputs,
            record.outputs,
            config,
            params,
            moved=moved,
        )
        job.write()
    except ForwardbuyError as error:
        log.error("%s", error, exc_info=error.__cause__)
        sys.exit(f"\nError in {' '.join([record.rule, *record.wildcards.values()])}: {error}\n")
    except Exception:
        log.exception("Unexpected error")
        raise
    log.info("Wrote: %s", " ".join(outputs))
    hashes = {path: sha256_of(job.locate(path)) for path in inputs + outputs}
    replace(record, hashes=hashes).keep()
