"""Runs of the workflow, against the CVXOPT baseline of the same benchmark run."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.baselines import cvxopt_seconds
from benchmarks.work import ROOT, seconds, snakemake

CORES = 8  # as in the README's command
REPEATS = 3  # One run can be off by a fifth.
FIGURE_7 = "figures/fig07_wti_weight_costs.pdf"


def _print_times(subject: str, times: Sequence[float]) -> None:
    taken, baseline = median(times), cvxopt_seconds()
    each = ", ".join(f"{time:.1f}" for time in times)
    print(
        f"{subject}: {taken:.1f} s (the median of {each}), "
        f"1/{baseline / taken:,.0f} of the CVXOPT baseline's {baseline:,.0f} s"
    )


def _clean_run(target: str) -> float:
    """Return the time that a target takes in an empty folder."""
    with tempfile.TemporaryDirectory() as scratch:
        return seconds(lambda: snakemake(ROOT, Path(scratch), CORES, target))


def _job_records(folder: Path) -> set[tuple[Path, int]]:
    """Return the file in which Snakemake has timed each job, and when it was written."""
    return {(path, path.stat().st_mtime_ns) for path in folder.glob("logs/times/**/*.tsv")}


def _redraw(folder: Path) -> float:
    """Return the time to make Figure 7 again once it is deleted. Stop unless that is one job."""
    (folder / FIGURE_7).unlink()
    before = _job_records(folder)
    taken = seconds(lambda: snakemake(ROOT, folder, CORES, FIGURE_7))
    jobs = sorted(path.stem for path, _ in _job_records(folder) - before)
    assert len(jobs) == 1, f"Redrawing {FIGURE_7} should be one job, and ran {jobs}."
    return taken


def report_default_run() -> None:
    """Print the time of the default run, from a clean folder."""
    _print_times("A clean default run", [_clean_run("all") for _ in range(REPEATS)])


def report_paper_figures() -> None:
    """Print the time of the paper's 13 figures, from a clean folder."""
    _print_times("A clean paper_figures", [_clean_run("paper_figures") for _ in range(REPEATS)])


def report_redraw() -> None:
    """Print the time of one figure whose tables are up to date."""
    with tempfile.TemporaryDirectory() as scratch:
        snakemake(ROOT, Path(scratch), CORES, FIGURE_7)
        times = [_redraw(Path(scratch)) for _ in range(REPEATS)]
    _print_times("Figure 7 again, in one job", times)
