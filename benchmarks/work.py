"""The work that is timed, and the clocks."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from statistics import median
from typing import NamedTuple

import pandas as pd
import yaml

from forwardbuy.files.csv_tables import read_table
from forwardbuy.model.arrays import Array
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.prices import by_month
from forwardbuy.replication.config.settings import Windows, resolve_config
from forwardbuy.replication.experiment.demand import draw_demands
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import WINDOWS, RiskWeights, holding_cost_of
from forwardbuy.replication.experiment.solutions import solve_windows
from forwardbuy.replication.experiment.window import Experiment

ROOT = Path(__file__).parents[1]
SETTINGS = resolve_config(yaml.safe_load((ROOT / "config" / "config.yaml").read_text()))
WEIGHTS = RiskWeights.from_config(SETTINGS)


class Window(NamedTuple):
    """One commodity's window, from its forecasts to its table of costs."""

    outlook: Outlook
    experiment: Experiment
    demands: Array
    costs: pd.DataFrame


def paper_prices() -> dict[str, pd.DataFrame]:
    """Return the real prices that the default run left."""
    paths = {name: ROOT / "results" / name / "prices.csv" for name in SETTINGS.commodities}
    if not (tables := {name: read_table(path) for name, path in paths.items() if path.exists()}):
        sys.exit("Run the workflow first: the benchmarks use its prices.")
    return tables


def experiment(
    prices: Mapping[str, pd.DataFrame],
    replicates: int = SETTINGS.replicates,
    windows: Windows = SETTINGS.windows,
) -> Iterator[Window]:
    """Go from prices to cost tables, by the calls that the workflow makes."""
    demand = SETTINGS.demand
    for name, table in prices.items():
        cost = holding_cost_of(table, SETTINGS.holding_rate, "study", windows)
        for window in WINDOWS:
            model = SETTINGS.fit, SETTINGS.forecast, SETTINGS.horizon
            outlook, _ = fit_window(by_month(table, "real"), window, windows, *model)
            solved = solve_windows({window: outlook}, cost, "backward")
            setup = Experiment.from_solutions(solved, window, WEIGHTS)
            shape = len(outlook.months), range(replicates)
            demands = draw_demands(SETTINGS.seed, f"{name}/{window}", *shape, demand)
            yield Window(outlook, setup, demands, setup.costs(demands))


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """Return the median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def python(*arguments: str | Path) -> None:
    """Run Python quietly, and stop if it fails."""
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-3000:])


def snakemake(root: Path, folder: Path, cores: int, *arguments: str) -> None:
    """Run a workflow in a folder of its own."""
    places = [f"--snakefile={root / 'Snakefile'}", f"--directory={folder}", f"--cores={cores}"]
    python("-m", "snakemake", *places, f"--workflow-profile={ROOT}/profiles/default", *arguments)
