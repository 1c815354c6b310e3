"""The time to read, match and net a file of open orders, as it grows."""

import csv
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.work import seconds
from forwardbuy.buying.inputs.guessing.columns import read_table
from forwardbuy.buying.inputs.guessing.quantity_files import GuessedLines
from forwardbuy.buying.inputs.matching import Material
from forwardbuy.buying.inputs.meanings import FileKind
from forwardbuy.buying.inputs.quantities import QuantityFile
from forwardbuy.files.options import ReadOptions

_MONTH = pd.Period("2026-12", "M")


def _write_orders(path: Path, items: list[str], count: int) -> None:
    random = np.random.default_rng(0)
    orders = {
        "Order": np.arange(count) + 4_500_000_000,
        "Item": random.choice(items, count),
        "Site": random.choice(["East", "West"], count),
        "Due date": np.datetime64("2026-10-01") + random.integers(0, 365, count),
        "Quantity": random.integers(100, 5000, count),
        "Received": random.integers(0, 100, count),
        "Unit": "kg",
        "Status": random.choice(["Open", "Released", "Cancelled"], count),
    }
    pd.DataFrame(orders).to_csv(path, index=False)


def _net(path: Path, items: list[str]) -> None:
    materials = [Material(item, ()) for item in items]
    table = read_table(path, FileKind.OPEN_ORDERS, [], ReadOptions(), items)
    file = QuantityFile(GuessedLines(table, ReadOptions(), False), materials, materials, [])
    for material in materials:
        file.of(material, "kg", _MONTH, 0)


def _split(path: Path) -> None:
    with path.open(newline="") as stream:
        list(csv.reader(stream))


def report() -> None:
    """Print the time for 10,000 and 100,000 lines, with 100 lines for each item."""
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        for count in (10_000, 100_000):
            items = [f"R-{number}" for number in range(count // 100)]
            _write_orders(path := Path(scratch, "orders.csv"), items, count)
            times.append(seconds(partial(_net, path, items), 3))
            print(
                f"{count:,} lines for {len(items):,} items: {times[-1]:.1f} s, "
                f"{times[-1] / times[0]:.1f} times the first, "
                f"{times[-1] / seconds(partial(_split, path), 3):.0f} times splitting it into cells"
            )
