"""The studies beside a finished run: which files they have, and whether they belong to it."""

from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.runs.leftovers import other_files
from forwardbuy.replication.workflow.layout import STUDIES_MANIFEST

_PLACES = ("results/studies/", "figures/studies/", "paper/studies.pdf")


def studies_files(run: FinishedRun) -> list[str]:
    """Return the files that lie where the studies write, whether or not a manifest lists them."""
    return [path for path in other_files(run.folder, ()) if path.startswith(_PLACES)]


def open_studies(run: FinishedRun) -> FinishedRun | None:
    """Return what the studies' manifest describes, or None if there is no such manifest."""
    if not (run.folder / STUDIES_MANIFEST).is_file():
        return None
    return FinishedRun(run.folder, STUDIES_MANIFEST)


def why_stale(studies: FinishedRun, run: FinishedRun) -> str | None:
    """Say why the studies are not this run's, or return None if they are."""
    if studies.manifest_config != run.manifest_config:
        return "they were made with another config"
    if any(run.outputs.get(path, sha256) != sha256 for path, sha256 in studies.outputs.items()):
        return "they were made from earlier versions of this run's tables"
    return None
