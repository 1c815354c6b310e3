"""Run the workflow's scripts in this process, on the snapshot's oil."""

import runpy

import pandas as pd
from conftest import ROOT

from forwardbuy.replication.tables.reader import in_key_order


def snapshot(name):
    table = pd.read_csv(ROOT / "data/snapshot" / name, names=["month", "price"], header=0)
    return table.assign(month=table["month"].str[:7])


SERIES = {"quotes": snapshot("MCOILWTICO.csv"), "deflator": snapshot("PPIACO.csv")}


def script(name, **arguments):
    """A script's tables, as the next job would read them."""
    run = runpy.run_path(str(ROOT / "scripts" / f"{name}.py"))["run"]
    tables = run(**arguments).items()
    return {key: in_key_order(table, run.writes[key], key) for key, table in tables}
