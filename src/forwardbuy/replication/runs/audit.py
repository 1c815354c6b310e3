"""The audit: derive every table of a finished run again, by the jobs that its manifest lists.

A job whose input was found wrong is given the right one, so that only wrong files are named.
"""

import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import forwardbuy
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import write_table
from forwardbuy.files.integrity import sha256_of
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import LITERAL_POLICIES
from forwardbuy.model.prices import by_month
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.evidence.ledger_checks import resolve_decisions
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.fetching.acceptance import fingerprint
from forwardbuy.replication.fetching.options import fetch_options, wanted_series
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.runs.audit_report import AuditReport
from forwardbuy.replication.runs.copies import unlisted_files
from forwardbuy.replication.runs.finished import (
    STUDIES_FOLDERS,
    TABLE_ENDINGS,
    FinishedRun,
    NewerFormatError,
    has_sweep,
    is_output_path,
    open_studies,
    studies_files,
    why_stale,
)
from forwardbuy.replication.runs.folder_config import config_notes
from forwardbuy.replication.tables.catalogue import declaration_of, is_declared, read_result
from forwardbuy.replication.tables.declaration import LITERAL_SLACK
from forwardbuy.replication.tables.differences import Difference
from forwardbuy.replication.tables.reader import TableError, in_key_order, read_declared
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import (
    MANIFEST,
    PACKAGED,
    SOURCES_FILE,
    STUDIES_MANIFEST,
    paths_of,
)
from forwardbuy.replication.workflow.script import derive, script_path

# These would download, and write to the store. `check_sources` stands in for the first.
_FETCHING_RULES = {"fetch_prices", "gather_series", "gather_spot_quotes"}
_POLICY_RULES = {
    "solve_extra_policies",
    "solve_later_years",
    "run_panel",
    "run_month_ends",
    "run_pricings",
}
_CLAIMS = "config/claims.csv"
_LIBRARY = "src/forwardbuy/"


class Findings(NamedTuple):
    """The files that were derived again, and what is wrong with some of them."""

    derived: list[str]
    faults: dict[str, str]


def disagreement(path: str, folder: Path, right: pd.DataFrame, slack: float = 0.0) -> str | None:
    """Return the first thing wrong with a saved table, if any."""
    try:
        saved = read_result(path, folder)
    except TableError as error:
        return error.fault
    return Difference(saved, right, declaration_of(path), slack).first_fault()


def _parquet_fault(path: str, folder: Path, scratch: Path) -> str | None:
    if sha256_of(folder / path) == sha256_of(scratch / path):
        return None  # This spares reading a very large table.
    return disagreement(path, folder, read_result(path, scratch))


def replay(job: Job, scratch: Path) -> Findings:
    """Derive a job's tables again. The right version of each wrong one is left in `scratch`."""
    large = [path for path in paths_of(job.outputs) if path.endswith(".parquet")]
    for path in large:
        (scratch / path).parent.mkdir(parents=True, exist_ok=True)
    try:
        tables = derive(replace(job, moved={**job.moved, **dict.fromkeys(large, scratch)}))
    except (ForwardbuyError, LookupError, ValueError, TypeError) as error:
        return Findings([], dict.fromkeys(paths_of(job.outputs), f"it cannot be derived: {error}"))
    # The fast engine stands in for the literal one, which takes an hour.
    slack = LITERAL_SLACK if job.rule == "simulate_literally" else 0.0
    faults = {path: _parquet_fault(path, job.folder, scratch) for path in large}
    for path, table in tables.items():
        if fault := disagreement(path, job.folder, table, slack):
            faults[path] = fault
            write_table(table, scratch / path)
    return Findings([*tables, *large], {path: text for path, text in faults.items() if text})


def check_sources(run: FinishedRun, scratch: Path) -> Findings:
    """Read again each provider's file that is still at hand, and else check the fingerprints."""
    config, options = run.config, fetch_options(run.config, Path())
    folders = [str(Path(folder).resolve()) for folder in options.raw_files]
    right = {SOURCES_FILE: pd.DataFrame(run.inputs)}
    recorded, before = {row["series"]: row for row in run.inputs}, Path.cwd()
    os.chdir(run.folder)  # The config's paths are relative to it.
    with suppress(ForwardbuyError):
        offline = replace(
            options,
            raw_files=folders,
            offline=True,
            require_all_series=False,
            keeps_files=False,
            accept_prices=True,
        )
        tables, sources = fetch_all(config.deflator, config.commodities, offline)
        for name, sha256 in zip(sources["series"], sources["sha256"], strict=True):
            if sha256 and sha256 == recorded[name]["sha256"]:
                right[f"results/sources/{name}.csv"] = tables[name]
    os.chdir(before)
    right = {
        path: in_key_order(table, declaration_of(path), path)
        for path, table in right.items()
        if not _changed_tables([path], run)
    }
    faults = {path: disagreement(path, run.folder, table) for path, table in right.items()}
    for path in filter(faults.get, right):
        write_table(right[path], scratch / path)
    for name, wanted in wanted_series(config.deflator, config.commodities).items():
        path = f"results/sources/{name}.csv"
        if path in run.outputs and path not in right and recorded[name]["fingerprint"]:
            with suppress(ForwardbuyError):  # The hash names a table that cannot be read.
                prices = by_month(read_result(path, run.folder, run.format), "price")
                if fingerprint(prices, *wanted.span) != recorded[name]["fingerprint"]:
                    faults[path] = "its values do not have the fingerprint that the run recorded"
    return Findings(list(right), {path: text for path, text in faults.items() if text})


def printed_decisions(job: Job) -> Iterator[pd.DataFrame]:
    """Solve as printed a sample of one fit's decisions, from both windows and all replicates."""
    config, weights = job.config, RiskWeights.from_config(job.config)
    names = "solutions", "forecasts", "covariances"
    paths = [job.inputs[name][0] for name in names]
    solutions, *forecasts = (
        read_declared(job.locate(path), declaration_of(path)) for path in paths
    )
    for window in solutions["window"].unique():
        experiment = Experiment.from_solutions(solutions, window, weights)
        count = -(-config.audit.decisions // 4)
        chosen = np.random.default_rng(config.seed).choice(config.replicates, count)
        draws = DemandDraws.from_config(
            config, job.wildcards["commodity"], window, len(experiment.months)
        )
        drawn = [draws.of_each(LITERAL_POLICIES, range(r, r + 1)) for r in chosen.tolist()]
        demands = {name: np.hstack([by_policy[name] for by_policy in drawn]) for name in drawn[0]}
        outlook = Outlook.from_tables(forecasts[0], forecasts[1], window)
        ledger = experiment.ledger(demands, count)
        resolved = resolve_decisions(ledger, experiment, outlook, weights, count, config.seed)
        yield resolved.assign(replicate=chosen[resolved["replicate"] - 1] + 1)


def check_printed(job: Job) -> tuple[int, str | None]:
    """Return how many decisions were solved as printed, and the first that disagrees."""
    try:
        resolved = pd.concat(printed_decisions(job))
    except (ForwardbuyError, LookupError, ValueError) as error:
        return 0, f"its decisions cannot be solved again: {error}"
    for row in resolved[~(resolved["difference"] <= job.config.audit.tolerance)].itertuples():
        return len(resolved), (
            f"{row.policy} at k = {row.risk_weight:g} orders {row.order:.10g} in {row.month} for "
            f"replicate {row.replicate}, and {row.program} gives {row.program_order:.10g}"
        )
    return len(resolved), None


def _has_its_claims(run: FinishedRun) -> bool:
    """Say whether the claims in the run's folder are those that it was judged by."""
    sha256 = sha256_of(run.folder / _CLAIMS)
    if _CLAIMS in run.code:
        return sha256 == run.code[_CLAIMS]
    return bool(sha256) and (run.folder / "Snakefile").is_file()


def _with_folders_claims(job: Job) -> Job:
    inputs = {
        name: [_CLAIMS if path == PACKAGED + _CLAIMS else path for path in paths]
        for name, paths in job.inputs.items()
    }
    return replace(job, inputs=inputs)


def _without_pictures(job: Job) -> Job:
    """Keep only the tables among a job's outputs, so that a figure's script draws nothing."""
    outputs = {
        name: [path for path in paths if path.endswith(TABLE_ENDINGS)]
        for name, paths in job.outputs.items()
    }
    return replace(job, outputs=outputs)


def _files_of(job: Job) -> list[str]:
    return [*paths_of(job.inputs), *paths_of(job.outputs)]


def _changed_tables(paths: Iterable[str], run: FinishedRun) -> list[str]:
    """Return the tables among `paths` whose declarations have changed since the run's format."""
    return [p for p in paths if is_declared(p) and declaration_of(p).changed_after(run.format)]


def table_jobs(run: FinishedRun, policies: Sequence[str]) -> list[Job]:
    """Return the jobs that write tables. Those that run users' code need it named again."""
    has_code = any(":" in reference for reference in run.config.extra_policies)
    config = run.config.model_copy(update={"extra_policies": policies}) if has_code else run.config
    try:
        jobs = [Job(**job, config=config, is_audit=True, folder=run.folder) for job in run.jobs]
        jobs = [job for job in map(_without_pictures, jobs) if paths_of(job.outputs)]
        is_sound = all(job.rule.isidentifier() and script_path(job.rule).is_file() for job in jobs)
    except (TypeError, AttributeError):
        is_sound = False
    made = {path for job in jobs for path in paths_of(job.outputs)} if is_sound else set()
    listed = {p for p in run.outputs if p.endswith(TABLE_ENDINGS) and "/sources/" not in p}
    if not made or listed - made or not all(map(is_output_path, made)):
        raise ForwardbuyError(
            f"A manifest in {run.folder / 'results'} does not list the jobs behind its tables: it "
            "is damaged, or from another version. Get another copy of it, or run the workflow "
            "again in a new folder."
        )
    not_derived = _FETCHING_RULES | _POLICY_RULES if has_code and not policies else _FETCHING_RULES
    jobs = [job for job in jobs if job.rule not in not_derived]
    # Today's script can neither read nor write a table as it was before its declaration changed.
    jobs = [job for job in jobs if not _changed_tables(_files_of(job), run)]
    return list(map(_with_folders_claims, jobs)) if _has_its_claims(run) else jobs


def _installed(path: str) -> Path:
    if path.startswith(_LIBRARY):
        return Path(forwardbuy.__file__).parent / path.removeprefix(_LIBRARY)
    return WORKFLOW_ROOT / path


def changed_code(run: FinishedRun) -> list[str]:
    """Return the files that the audit would use, and that are not those which the run used."""
    used = (_LIBRARY, "scripts/", "data/snapshot/", *([] if _has_its_claims(run) else [_CLAIMS]))
    paths = (path for path in sorted(run.code) if path.startswith(used) and ".." not in path)
    return [path for path in paths if sha256_of(_installed(path)) != run.code[path]]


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
    if changed := _changed_tables(report.compared, run):
        names = ", ".join(sorted({Path(path).name for path in changed}))
        yield (
            "An earlier release made this run, so some tables were checked by hash: those of the "
            f"jobs that read or write {names}."
        )
    compared = [path for path in report.compared if path.endswith(TABLE_ENDINGS)]
    tables = [path for path in compared if path.startswith(STUDIES_FOLDERS)]
    if tables and any(path.startswith(STUDIES_FOLDERS) for path in report.derived):
        yield (
            f"{len(tables)} of the studies' tables were checked by hash, since they come from "
            "providers' files or from a policy's code."
        )
    elif tables:
        yield "The studies were checked by hash; --studies derives their tables again."
    if has_sweep(run.folder):
        yield "The sweep's files are no part of the run, and were not checked."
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
    for path, sha256 in hashes.items():
        if path not in report.derived:
            report.compared.append(path)
            if fault := _hash_fault(folder / path, sha256):
                report.faults[path] = fault
    report.unlisted = unlisted_files(folder, {*known, *hashes}, report.faults)
    report.notes += [*_notes(run, report), *config_notes(run)]
    return report
