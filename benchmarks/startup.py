"""Whole commands, against the baseline and against their imports."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.work import ROOT, python, seconds, snakemake
from forwardbuy.buying.reading.example import example_items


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


def report_items() -> None:
    """Print the time for lists of items, most of them with lots, against the command for one."""
    example, command = example_items(), ["-m", "forwardbuy", "plan", "--example"]
    one = seconds(lambda: python(*command, "--demand=100"), 5)
    print(f"One item: {one:.2f} s")
    with tempfile.TemporaryDirectory() as scratch:
        for count in (500, 1000, 2000):
            rows = example.sample(count, replace=True, random_state=0)
            rows["Item"], rows["On hand"] = range(count), rows["On hand"] + np.arange(count)
            rows.to_csv(path := Path(scratch, "items.csv"), index=False)
            taken = seconds(lambda path=path: python(*command, "--items", path))
            each = 1000 * (taken - one) / count
            print(
                f"{count:,} items: {taken:.1f} s, {taken / one:.1f} times that; {each:.1f} ms each"
            )
