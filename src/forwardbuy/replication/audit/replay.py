"""The audit's checks, each of one job and in a process of its own. They write only to scratch."""

import os
import runpy
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import write_table
from forwardbuy.files.integrity import sha256_of
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import LITERAL_POLICIES
from forwardbuy.model.prices import by_month
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.analysis.audit import resolve_decisions
from forwardbuy.replication.experiment.demand import DemandDraws
from forwardbuy.replication.experiment.weights import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.fetching.acceptance import fingerprint
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.fetching.wanted import wanted_series
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.tables.catalogue import declaration_of, read_result
from forwardbuy.replication.tables.differences import first_difference
from forwardbuy.replication.tables.keyed import in_key_order, read_declared
from forwardbuy.replication.tables.tolerances import LITERAL_SLACK
from forwardbuy.replication.workflow.fetch import fetch_options
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import SOURCES_FILE, paths_of
from forwardbuy.replication.workflow.script import Script


class Findings(NamedTuple):
    """The files that were derived again, and what is wrong with some of them."""

    derived: list[str]
    faults: dict[str, str]


def script_path(rule: str) -> Path:
    """Return the script that a rule runs."""
    return WORKFLOW_ROOT / "scripts" / f"{rule}.py"


def derive(job: Job) -> dict[str, pd.DataFrame]:
    """Return a job's tables by path, from the script that made them."""
    script: Script = runpy.run_path(str(script_path(job.rule)))["SCRIPT"]
    return script.derive(job)


def disagreement(path: str, folder: Path, right: pd.DataFrame, slack: float = 0.0) -> str | None:
    """Return the first thing wrong with a saved table, if any."""
    try:
        return first_difference(read_result(path, folder), right, declaration_of(path), slack)
    except ForwardbuyError as error:
        return str(error).removeprefix(str(folder / path)).lstrip(": ").rsplit(". ", 1)[0]


def _parquet_fault(saved: Path, right: Path, path: str) -> str | None:
    if sha256_of(saved) == sha256_of(right):
        return None
    declared = declaration_of(path.replace(".parquet", ".csv"))
    try:
        tables = (in_key_order(pd.read_parquet(file), declared, path) for file in (saved, right))
        return first_difference(*tables, declared)  # type: ignore[call-arg]
    except (OSError, ValueError) as error:
        return f"it cannot be read ({error})"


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
    faults = {path: _parquet_fault(job.folder / path, scratch / path, path) for path in large}
    for path, table in tables.items():
        if fault := disagreement(path, job.folder, table, slack):
            faults[path] = fault
            write_table(table, scratch / path)
    return Findings([*tables, *large], {path: text for path, text in faults.items() if text})


def check_sources(run: FinishedRun, scratch: Path) -> Findings:
    """Read again each provider's file that is still at hand, and else check the fingerprints."""
    config, options = run.config, fetch_options(run.config, Path())
    folders = [str(Path(folder).resolve()) for folder in options.raw_files]
    right = {
        SOURCES_FILE: in_key_order(
            pd.DataFrame(run.inputs), declaration_of(SOURCES_FILE), SOURCES_FILE
        )
    }
    recorded, before = {row["series"]: row for row in run.inputs}, Path.cwd()
    os.chdir(run.folder)  # The config's paths are relative to it.
    with suppress(ForwardbuyError):
        offline = replace(
            options, raw_files=folders, offline=True, require_all_series=False, keeps_files=False
        )
        tables, sources = fetch_all(config.deflator, config.commodities, offline)
        for name, sha256 in zip(sources["series"], sources["sha256"], strict=True):
            if sha256 and sha256 == recorded[name]["sha256"]:
                path = f"results/sources/{name}.csv"
                right[path] = in_key_order(tables[name], declaration_of(path), path)
    os.chdir(before)
    faults = {path: disagreement(path, run.folder, table) for path, table in right.items()}
    for path in filter(faults.get, right):
        write_table(right[path], scratch / path)
    for name, wanted in wanted_series(config.deflator, config.commodities).items():
        if (
            (path := f"results/sources/{name}.csv") in run.outputs
            and path not in right
            and recorded[name]["fingerprint"]
        ):
            with suppress(ForwardbuyError):  # The hash names a table that cannot be read.
                computed = fingerprint(by_month(run.read(path), "price"), *wanted.span)
                if computed != recorded[name]["fingerprint"]:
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
