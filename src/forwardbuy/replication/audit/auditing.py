"""Derive every table of a finished run again, by the jobs that its manifest lists.

A job whose input was found wrong is given the right one, so that only wrong files are named.
"""

import os
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.audit.jobs import CHANGED_SINCE, TABLE_ENDINGS, changed_code, table_jobs
from forwardbuy.replication.audit.replay import Findings, check_printed, check_sources, replay
from forwardbuy.replication.audit.report import AuditReport
from forwardbuy.replication.runs.finished import FinishedRun, NewerFormatError
from forwardbuy.replication.runs.leftovers import other_files
from forwardbuy.replication.runs.studies import open_studies, studies_files, why_stale
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import MANIFEST, STUDIES_MANIFEST, paths_of


def _hash_fault(file: Path, recorded: str) -> str | None:
    sha256 = sha256_of(file)
    if sha256 == recorded:
        return None
    return "its SHA-256 is not the manifest's" if sha256 else "is missing"


def _derive_all(run: FinishedRun, jobs: list[Job], report: AuditReport) -> None:
    """Run the jobs in the order of their inputs, and put what they find in the report."""
    makers = {path: place for place, job in enumerate(jobs) for path in paths_of(job.outputs)}
    order = TopologicalSorter(
        {
            place: {makers[p] for p in paths_of(job.inputs) if p in makers}
            for place, job in enumerate(jobs)
        }
    )
    order.prepare()
    with (
        tempfile.TemporaryDirectory() as name,
        ProcessPoolExecutor(min(os.cpu_count() or 1, 8)) as pool,
    ):
        scratch, printed = Path(name), {}

        def take(findings: Findings) -> None:
            report.derived += findings.derived
            report.faults |= findings.faults

        def corrected(job: Job) -> Job:
            return replace(
                job, moved={p: scratch for p in report.faults if (scratch / p).is_file()}
            )

        take(pool.submit(check_sources, run, scratch).result())
        running: dict[Future[Findings], int] = {}
        while order.is_active():
            running |= {
                pool.submit(replay, corrected(jobs[p]), scratch): p for p in order.get_ready()
            }
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                take(future.result())
                order.done(place := running.pop(future))
                if jobs[place].rule == "solve_programs":
                    job = replace(
                        corrected(jobs[place]), inputs=jobs[place].inputs | jobs[place].outputs
                    )
                    printed[job.outputs["solutions"][0]] = pool.submit(check_printed, job)
        for path, solved in printed.items():
            count, fault = solved.result()
            report.decisions += count
            if fault:
                report.faults.setdefault(path, fault)


def _current_studies(run: FinishedRun, report: AuditReport) -> FinishedRun | None:
    """Return the studies if they are this run's. Otherwise, put the reason in the report."""
    try:
        studies = open_studies(run)
    except NewerFormatError:
        raise
    except ForwardbuyError:
        report.faults[STUDIES_MANIFEST] = "is damaged, so the studies cannot be checked"
        return None
    if studies and (reason := why_stale(studies, run)):
        report.notes.append(f"The studies are stale: {reason}. `snakemake studies` renews them.")
        return None
    if not studies and studies_files(run):
        if run.format == 1:
            report.notes.append("The studies were not checked: their release kept no manifest.")
        else:
            report.faults[STUDIES_MANIFEST] = (
                "is missing, so the studies' files beside it cannot be checked. If the studies "
                "were never finished, `snakemake studies` writes it"
            )
    return studies


def _notes(run: FinishedRun, report: AuditReport) -> Iterator[str]:
    """Say which tables were checked by hash alone, and what may explain a difference."""
    if run.format in CHANGED_SINCE:
        yield "An earlier release made this run, so its claims' tables were checked by hash."
    tables = [path for path in report.compared if path.startswith("results/studies/")]
    if tables and any(path.startswith("results/studies/") for path in report.derived):
        yield (
            f"{len(tables)} of the studies' tables were checked by hash, since they come from "
            "providers' files or from a policy's code."
        )
    elif tables:
        yield "The studies were checked by hash; --studies derives their tables again."
    if any(path.endswith(TABLE_ENDINGS) for path in report.faults) and (code := changed_code(run)):
        yield (
            f"The installed code is not the code that made this run ({code[0]} differs, of "
            f"{len(code)} in all), which may be why tables differ. Audit it with the code that ran."
        )


def audit_run(
    folder: Path, policies: Sequence[str] = (), derives_studies: bool = False
) -> AuditReport:
    """Check the run in `folder`, and change nothing there."""
    run, report = FinishedRun(folder), AuditReport()
    jobs, hashes = table_jobs(run, list(policies)), run.outputs
    known = {MANIFEST}
    if studies := _current_studies(run, report):
        hashes = studies.outputs | run.outputs
        known.add(STUDIES_MANIFEST)
        if derives_studies:
            further = table_jobs(studies, list(policies))
            jobs += [job for job in further if run.outputs.keys().isdisjoint(paths_of(job.outputs))]
    elif run.format == 1 or STUDIES_MANIFEST in report.faults:
        known.update(studies_files(run))  # One line has spoken for them all.
    if derives_studies and not studies and not studies_files(run):
        report.notes.append("This run has no studies; `snakemake studies` makes them.")
    _derive_all(run, jobs, report)
    report.others = other_files(folder, {*known, *hashes})
    for path, sha256 in hashes.items():
        if path not in report.derived:
            report.compared.append(path)
            if fault := _hash_fault(folder / path, sha256):
                report.faults[path] = fault
    report.notes += _notes(run, report)
    return report
