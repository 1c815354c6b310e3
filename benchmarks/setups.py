"""The time and memory to plan 20 items from a setup, as its stock and its orders grow."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

_SETUP = """
example: true
month: 2021-10
items: items.csv
demand: 5000
stock: {file: stock.csv, columns: {item: Material, quantity: Free, site: Plant}}
open_orders:
  file: orders.csv
  columns: {item: Material, due: Due, quantity: Ordered, received: Received}
  keep: {Status: [Open]}
  skip: {Status: [Cancelled]}
"""


def _write_exports(folder: Path, rows: int) -> None:
    random = np.random.default_rng(0)
    names = np.array([f"R-{number}" for number in range(max(rows // 2, 20))])
    pd.DataFrame({"Item": names[:20]}).to_csv(folder / "items.csv", index=False)
    stock = {
        "Material": np.resize(names, rows),
        "Plant": random.choice(["East", "West"], rows),
        "Bin": random.integers(1, 9999, rows),
        "Free": random.integers(0, 900, rows),
    }
    orders = {
        "Order": np.arange(rows) + 4_500_000_000,
        "Material": random.choice(names, rows),
        "Due": np.datetime64("2021-10-01") + random.integers(0, 365, rows),
        "Ordered": random.integers(100, 5000, rows),
        "Received": random.integers(0, 100, rows),
        "Status": random.choice(["Open", "Cancelled"], rows),
    }
    pd.DataFrame(stock).to_csv(folder / "stock.csv", index=False)
    pd.DataFrame(orders).to_csv(folder / "orders.csv", index=False)
    (folder / "buying.yaml").write_text(_SETUP)


def _seconds_and_megabytes(folder: Path) -> tuple[float, float]:
    command = [sys.executable, "-m", "forwardbuy", "plan", "--setup", str(folder / "buying.yaml")]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError("The plan failed.")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def report() -> None:
    """Print each size's time and memory, and what its rows add to those of tiny files."""
    measures = {}
    with tempfile.TemporaryDirectory() as scratch:
        for rows in (40, 25_000, 100_000, 400_000):
            _write_exports(Path(scratch), rows)
            measures[rows] = np.min([_seconds_and_megabytes(Path(scratch)) for _ in range(3)], 0)
    tiny = measures.pop(40)
    for rows, (seconds, megabytes) in measures.items():
        growth = (measures[rows] - tiny) / (measures[25_000] - tiny)
        print(
            f"{rows:,} rows of stock and of orders: {seconds:.1f} s and {megabytes:.0f} MB. "
            f"They add {growth[0]:.1f} and {growth[1]:.1f} times what 25,000 do."
        )
