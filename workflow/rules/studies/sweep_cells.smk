# The cells of a sweep, for the rules in sweep.smk.

from forwardbuy.replication.config.sweep import NOTHING_TO_SWEEP
from forwardbuy.replication.fetching.options import kept_file_stamps

# Combinations that differ only in another commodity's keys share a cell.
CELL_CONFIGS = {
    (name, combination.cell(name)): combination.cell_config(name)
    for combination in COMBINATIONS
    for name in SETTINGS.commodities
}


def sweep_cells(wildcards):
    """The table of each cell."""
    if not COMBINATIONS:
        sys.exit(NOTHING_TO_SWEEP)
    return [f"results/sweep-cells/{name}/{cell}.csv" for name, cell in CELL_CONFIGS]


def cell_config(wildcards):
    return CELL_CONFIGS[wildcards.commodity, wildcards.cell]


def with_combinations(*keys):
    """As `config_keys`, with the values and the cells of each combination."""
    combinations = [
        {
            "values": combination.values,
            "cells": {name: combination.cell(name) for name in SETTINGS.commodities},
        }
        for combination in COMBINATIONS
    ]
    given = excerpt(SETTINGS.model_dump(mode="json"), keys)
    return lambda wildcards: json.dumps(given | {"combinations": combinations})
