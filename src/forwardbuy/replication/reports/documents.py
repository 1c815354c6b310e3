"""Typeset a document from its Typst source and the result files that it reads."""

import json
import shutil
import tempfile
from pathlib import Path

import typst

from forwardbuy import __version__
from forwardbuy.files.integrity import write_atomically
from forwardbuy.loading import labels_of
from forwardbuy.replication.config.paper import PAPER_WEIGHTS
from forwardbuy.replication.figures.fonts import typst_needs_system_fonts
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import (
    PACKAGED,
    REPORT_FIGURES,
    SOURCES_FILE,
    available,
    figure_stems,
    paths_of,
)


def typeset(job: Job, source: Path, document: Path, **facts: object) -> None:
    """Compile `source` to `document`, in a folder that holds only the job's inputs.

    The workflow's own files are put beside it, and results under their relative paths. Typst reads
    every value as data, so no user's text can become markup.
    """
    names = available(job.locate(SOURCES_FILE), job.config.commodities)
    facts |= {
        "version": __version__,
        "config": job.config,
        "paper_weights": PAPER_WEIGHTS,
        "figures": {name: figure_stems(name) for name in names},
    }
    facts["policy_labels"] = policy_labels = labels_of(job.config.extra_policies)
    with tempfile.TemporaryDirectory() as scratch:
        for path in paths_of(job.inputs):
            if not path.endswith((".parquet", "demands.csv")):
                name = Path(path).name if path.startswith(PACKAGED) else path
                place = Path(scratch, name.replace(REPORT_FIGURES, "figures/"))
                place.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(job.locate(path), place)
        # The built-in fonts give the same bytes on every machine; others serve only at need.
        commodities = job.config.commodities.values()
        labels = [text for each in commodities for text in (each.label, each.unit)]
        labels += policy_labels.values()
        content = typst.compile(
            str(Path(scratch, source.name)),
            sys_inputs={"facts": json.dumps(facts)},
            ignore_system_fonts=not typst_needs_system_fonts(labels),
        )
    write_atomically(document, content)
