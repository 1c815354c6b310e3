"""Whole commands, against the baseline and against their imports."""

import tempfile
from pathlib import Path

from benchmarks.work import ROOT, python, seconds, snakemake


def report(baseline: float) -> None:
    """Print a clean run's time against the CVXOPT baseline."""
    with tempfile.TemporaryDirectory() as scratch:
        whole = seconds(lambda: snakemake(ROOT, Path(scratch), 8))
    print(f"A clean run: {whole:.0f} s, 1/{baseline / whole:.0f} of the CVXOPT baseline")


def report_plan() -> None:
    """Print `plan`'s time against importing pandas and scipy.stats."""
    imports = seconds(lambda: python("-c", "import pandas, scipy.stats"), 9)
    print(f"Importing pandas and scipy.stats: {imports:.2f} s")
    for policy in ("recommended", "revised"):
        command = ["-m", "forwardbuy", "plan", "--example", "--demand=100", f"--policy={policy}"]
        taken = seconds(lambda command=command: python(*command), 9)
        print(f"plan --policy {policy}: {taken:.2f} s, {taken / imports:.2f} times that")
