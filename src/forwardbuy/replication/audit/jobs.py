"""Choose the jobs of a manifest that the audit runs again, and the files that they read."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import forwardbuy
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import sha256_of
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.audit.replay import script_path
from forwardbuy.replication.runs.finished import FinishedRun, is_output_path
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import PACKAGED, paths_of

TABLE_ENDINGS = (".csv", ".parquet")
# By a manifest's format, the rules whose tables have changed since. Those are checked by hash.
CHANGED_SINCE = {
    1: {"repeat_seeds", "probe_forecasts", "judge_claims", "diagnose_claims", "collect_headlines"}
}
_FETCHING_RULES = {"gather_series", "gather_spot_quotes"}
_POLICY_RULES = {"solve_extra_policies", "run_panel", "run_month_ends", "run_pricings"}
_CLAIMS = "config/claims.csv"
_LIBRARY = "src/forwardbuy/"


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


def table_jobs(run: FinishedRun, policies: Sequence[str]) -> list[Job]:
    """Return the jobs that write tables. Those that run users' code need it named again."""
    has_code = any(":" in reference for reference in run.config.extra_policies)
    config = run.config.model_copy(update={"extra_policies": policies}) if has_code else run.config
    try:
        jobs = [Job(**job, config=config, is_audit=True, folder=run.folder) for job in run.jobs]
        jobs = [j for j in jobs if all(p.endswith(TABLE_ENDINGS) for p in paths_of(j.outputs))]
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
    not_derived = _FETCHING_RULES | CHANGED_SINCE.get(run.format, set())
    if has_code and not policies:
        not_derived |= _POLICY_RULES
    jobs = [job for job in jobs if job.rule not in not_derived]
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
