"""Time at 1, 10 and 100 times the paper's size, and memory at a million replicates."""

import resource
import sys
import tempfile
from collections import deque
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.work import ROOT, SETTINGS, Window, experiment, paper_prices, seconds, snakemake


def _longer(prices: dict[str, pd.DataFrame], factor: int) -> Iterator[Window]:
    """Stretch both windows, over each price series run forwards and backwards in turn."""
    months = pd.period_range("1992-01", periods=36 + 210 * factor, freq="M").astype(str)
    split = 36 + 72 * factor
    spans = {"tuning": [months[36], months[split - 1]], "evaluation": [months[split], months[-1]]}
    stretched = {
        name: pd.DataFrame(
            {
                "month": months,
                "real": np.resize([*table["real"], *table["real"][::-1]], len(months)),
            }
        )
        for name, table in prices.items()
    }
    return experiment(stretched, windows=SETTINGS.windows.model_copy(update=spans))


def report() -> None:
    """Print the time from prices to cost tables, and its ratio to the paper's size."""
    prices = paper_prices()
    sizes = {
        "replicates": lambda factor: experiment(prices, factor * SETTINGS.replicates),
        "months": lambda factor: _longer(prices, factor),
        "commodities": lambda factor: experiment(
            {f"{name}{copy}": table for name, table in prices.items() for copy in range(factor)}
        ),
    }
    for name, work in sizes.items():
        times = [
            seconds(lambda w=work, f=factor: deque(w(f), 0), 3 if factor == 1 else 1)
            for factor in (1, 10, 100)
        ]
        print(
            f"{name:<12}",
            *(f"{taken:7.1f} s ({taken / times[0]:5.1f}×)" for taken in times),
            flush=True,
        )


def report_million() -> None:
    """Print the whole workflow's time and its largest process, at a million replicates."""
    with tempfile.TemporaryDirectory() as scratch:
        taken = seconds(lambda: snakemake(ROOT, Path(scratch), 2, "--config", "replicates=1000000"))
        size = sum(path.stat().st_size for path in Path(scratch).rglob("*.parquet"))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    print(f"A million replicates, two jobs at once: {taken:.0f} s")
    print(f"Largest process: {peak / 1e6:,.0f} MB. Parquet files: {size / 1e6:,.0f} MB")
