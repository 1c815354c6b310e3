"""The buyer's commands, against their imports and against one item."""

import resource
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.work import python, seconds
from forwardbuy.buying.inputs.item_list import example_items


def report_plan() -> None:
    """Print `plan`'s time against importing pandas and scipy.stats."""
    imports = seconds(lambda: python("-c", "import pandas, scipy.stats"), 9)
    print(f"Importing pandas and scipy.stats: {imports:.2f} s")
    for policy in ("recommended", "revised"):
        command = ["-m", "forwardbuy", "plan", "--example", "--demand=100", f"--policy={policy}"]
        taken = seconds(lambda command=command: python(*command), 9)
        print(f"plan --policy {policy}: {taken:.2f} s, {taken / imports:.2f} times that")


def _halfway_budget(command: list[str], scratch: Path) -> float:
    """Return a budget halfway between buying as needed and what the policy would spend."""
    totals = []
    for policy in ("no_forward", "recommended"):
        python(*command, f"--policy={policy}", "--out", orders := scratch / f"{policy}.csv")
        totals.append(pd.read_csv(orders).dropna(subset="order")["cash"].sum())
    return float(np.mean(totals))


def report_items() -> None:
    """Print the time for lists of items, most of them with lots, against the command for one."""
    example, command = example_items(), ["-m", "forwardbuy", "plan", "--example"]
    one = seconds(lambda: python(*command, "--demand=100"), 5)
    print(f"One item: {one:.2f} s")
    charged = ["--order-cost=50", "--price-break=500=-2%", "--price-break=1000=-4%"]
    with tempfile.TemporaryDirectory() as scratch:
        for count, terms in ((500, []), (1000, []), (1000, charged)):
            rows = example.sample(count, replace=True, random_state=0)
            rows["Item"], rows["On hand"] = range(count), rows["On hand"] + np.arange(count)
            rows.to_csv(path := Path(scratch, "items.csv"), index=False)
            taken = seconds(partial(python, *command, "--items", path, *terms))
            print(f"{count:,} items {' '.join(terms)}: {taken:.1f} s, {taken / one:.1f} times that")
        charged_list = [*command, "--items", str(path), *charged]
        budget = f"--budget={_halfway_budget(charged_list, Path(scratch)):.0f}"
        taken = seconds(partial(python, *charged_list, budget))
        print(f"The same, {budget}: {taken:.1f} s, {taken / one:.1f} times that")


def report_memory() -> None:
    """Print the peak memory of a back-test of 32 years with a minimum and a maximum order."""
    demands = ",".join(f"{each:.3f}" for each in np.random.default_rng(0).uniform(50, 150, 384))
    span, lots = ["--from=1990-01", "--to=2021-12"], ["--minimum-order=137", "--maximum-order=263"]
    python("-m", "forwardbuy", "backtest", "--example", f"--demand={demands}", *span, *lots)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"The largest process so far: {peak:.0f} MB")
