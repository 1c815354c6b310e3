"""Further copies of a figure, drawn by the job that made it, as that job's log describes it."""

import json

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import rows_sha256_of
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.workflow.job import Job, last_writers, refuse_edited_inputs
from forwardbuy.replication.workflow.layout import REPORT_FIGURES
from forwardbuy.replication.workflow.script import derive


def redraw(figure: str, copies: list[str], job: Job) -> None:
    """Repeat the job that wrote `figure`, so that it writes `copies` and nothing else."""
    entry, file = last_writers(job.folder).get(figure), job.locate(figure)
    if entry is None:
        raise ForwardbuyError(
            f"The log of the job that drew {file} is gone. Run again with --forcerun {file}."
        )
    config = dict(entry["config"])
    if any(path.startswith(REPORT_FIGURES) for path in copies):
        config.pop("figures", None)
    outputs = {}
    for name, paths in entry["outputs"].items():
        # A script returns its tables, and only `main` would write them.
        outputs[name] = copies if figure in paths else [p for p in paths if p.endswith(".csv")]
    settings = read_excerpt(json.dumps(config))
    again = Job(entry["rule"], entry["wildcards"], entry["inputs"], outputs, settings, job.folder)
    refuse_edited_inputs(again)
    # After a `touch`, Snakemake may keep a figure whose tables have changed. A copy of it would
    # show the new tables under the old config.
    for path, sha256 in entry.get("read", {}).items():
        if rows_sha256_of(job.locate(path)) != sha256:
            raise ForwardbuyError(
                f"{file} was drawn from another version of {job.locate(path)}. Run again with "
                f"--forcerun {file}, which replaces it."
            )
    derive(again)
