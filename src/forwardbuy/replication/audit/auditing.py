"""Derive every table of a finished run again, by the jobs that its manifest lists.

A job whose input was found wrong is given the right one, so that only wrong files are named.
"""

import os
import tempfile
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from dataclasses import dataclass, field, replace
from graphlib import TopologicalSorter
from pathlib import Path

from forwardbuy.errors import ForwardbuyError
from forwardbuy.hashing import sha256_of
from forwardbuy.replication.audit.replay import (
    Findings,
    check_printed,
    check_sources,
    replay,
    script_path,
)
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.runs.leftovers import current_files, other_files
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import MANIFEST, paths_of

_TABLES = (".csv", ".parquet")
# By a manifest's format, the rules whose tables have changed since. Those are checked by hash.
_CHANGED_SINCE = {1: {"judge_claims", "diagnose_claims", "collect_headlines"}}


@dataclass
class AuditReport:
    """What is wrong by file, what was derived again, and what could only be compared."""

    faults: dict[str, str] = field(default_factory=dict)
    derived: list[str] = field(default_factory=list)
    compared: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    decisions: int = 0


def _table_jobs(run: FinishedRun, policies: Sequence[str]) -> list[Job]:
    """Return the jobs that write tables. Those that run users' code need it named again."""
    has_code = any(":" in reference for reference in run.config.extra_policies)
    config = run.config.model_copy(update={"extra_policies": policies}) if has_code else run.config
    try:
        jobs = [Job(**job, config=config, is_audit=True, folder=run.folder) for job in run.jobs]
        jobs = [job for job in jobs if all(p.endswith(_TABLES) for p in paths_of(job.outputs))]
        is_sound = all(job.rule.isidentifier() and script_path(job.rule).is_file() for job in jobs)
    except (TypeError, AttributeError):
        is_sound = False
    made = {path for job in jobs for path in paths_of(job.outputs)} if is_sound else set()
    listed = {path for path in run.outputs if path.endswith(_TABLES) and "/sources/" not in path}
    if (
        not made
        or listed - made
        or any(".." in path or not path.startswith("results/") for path in made)
    ):
        raise ForwardbuyError(
            f"{run.folder / MANIFEST} does not list the jobs behind its tables: it is damaged, or "
            "from another version. Run the workflow again."
        )
    not_derived = set(_CHANGED_SINCE.get(run.format, ()))
    if not config.extra_policies:
        not_derived.add("solve_extra_policies")
    return [job for job in jobs if job.rule not in not_derived]


def _hash_fault(run: FinishedRun, path: str) -> str | None:
    sha256 = sha256_of(run.folder / path)
    if sha256 == run.outputs[path]:
        return None
    return "its SHA-256 is not the manifest's" if sha256 else "is missing"


def audit_run(folder: Path, policies: Sequence[str] = ()) -> AuditReport:
    """Check the run in `folder`, and change nothing there."""
    run, report = FinishedRun(folder), AuditReport()
    jobs = _table_jobs(run, list(policies))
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
    report.others = other_files(
        folder, current_files(folder, run.manifest_config) | {MANIFEST, *run.outputs}
    )
    for path in run.outputs:
        if path not in report.derived:
            report.compared.append(path)
            if fault := _hash_fault(run, path):
                report.faults[path] = fault
    return report


def audit_text(report: AuditReport) -> str:
    """Return each wrong file on a line, and then what was and was not checked."""
    lines = [f"{path}: {fault}." for path, fault in sorted(report.faults.items())]
    lines += [
        f"{path}: stale, or not the workflow's; it was not checked." for path in report.others
    ]
    lines.append(
        f"Derived {len(report.derived)} tables again, and solved {report.decisions} decisions as "
        f"the paper prints them. Compared {len(report.compared)} other files with the run's record."
    )
    reasons = {
        "/extra_policies/": "Your policies' forecasts were not derived; --policy names their code.",
        "/sources/": "Some providers' files were not found; set FORWARDBUY_RAW_FILES.",
    }
    known = [path for path in report.compared if path.startswith("results/")]
    lines += [text for part, text in reasons.items() if any(part in path for path in known)]
    count = len(report.faults)
    ending = f"{count} files are" if count > 1 else "1 file is"
    lines.append(
        f"{ending} wrong. Move each aside, and run the workflow again."
        if count
        else "The audit passed."
    )
    return "\n".join(lines)
