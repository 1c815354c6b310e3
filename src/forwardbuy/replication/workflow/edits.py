"""Stop a job whose input was edited, so that no report is made from altered results."""

import json
from pathlib import Path

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import rows_sha256_of, sha256_of
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import MANIFEST, OUTPUT_FOLDERS, paths_of
from forwardbuy.replication.workflow.logs import last_writers


def _listed_hashes(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes())["outputs"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def refuse_edited_inputs(job: Job) -> None:
    """Raise an error if a result that the job reads is not as the workflow wrote it.

    The logs say how it was written, or else the manifest does. Sorting a table is no edit.
    """
    writers = last_writers(job.folder)
    for path in paths_of(job.inputs):
        file = job.locate(path)
        if not path.startswith(OUTPUT_FOLDERS) or not file.exists():
            continue
        if path in writers:
            if rows_sha256_of(file) != writers[path]["written"][path]:
                raise ForwardbuyError(
                    f"{file} was edited after its job wrote it. Move it aside, and run again."
                )
        elif sha256_of(file) != _listed_hashes(job.folder).get(path):
            raise ForwardbuyError(
                f"No log says that a job wrote {file}, so it may have been edited. Move it aside "
                "and run again, or make every file again with --forceall."
            )
