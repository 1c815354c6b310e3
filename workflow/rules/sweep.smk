# The experiment under each combination of the values in the config's `sweep`.
#
# In:  results/sources/
# Out: results/sweep-cells/, results/sweep.csv and figures/sweep.pdf
#
# The rules and their outputs are the same for any sweep or none, so that stamp.smk sees no change.

from forwardbuy.replication.config.sweep import NOTHING_TO_SWEEP

# Combinations that differ only in another commodity's keys share a cell.
CELL_CONFIGS = {
    (name, combination.cell(name)): combination.cell_config(name)
    for combination in COMBINATIONS
    for name in SETTINGS.commodities
}


def sweep_cells(wildcards):
    """The table of each cell whose commodity has prices."""
    if not COMBINATIONS:
        sys.exit(NOTHING_TO_SWEEP)
    priced = commodities()
    return [
        f"results/sweep-cells/{name}/{cell}.csv"
        for name, cell in CELL_CONFIGS
        if name in priced
    ]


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


rule run_sweep_cell:
    input:
        RECORDS_BEGUN,
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
    output:
        summary="results/sweep-cells/{commodity}/{cell}.csv",
    log:
        "logs/run_sweep_cell_{commodity}_{cell}.log",
    benchmark:
        "logs/times/run_sweep_cell_{commodity}_{cell}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("run_sweep_cell.py"),
        config=lambda wildcards: json.dumps(cell_config(wildcards)),
        policy_code=lambda wildcards: [
            policy_fingerprint(policy)
            for policy in cell_config(wildcards)["extra_policies"]
        ],
    message:
        "Running the sweep's cell {wildcards.cell} on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule join_sweep:
    input:
        RECORDS_BEGUN,
        cells=sweep_cells,
    output:
        sweep="results/sweep.csv",
    log:
        "logs/join_sweep.log",
    benchmark:
        "logs/times/join_sweep.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("join_sweep.py"),
        config=with_combinations(),
    message:
        "Joining the cells into {output.sweep}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_sweep:
    input:
        RECORDS_BEGUN,
        cells=sweep_cells,
    output:
        **figure_with_numbers("figures/sweep", "sweep.rst", "Sweep"),
    log:
        "logs/plot_sweep.log",
    benchmark:
        "logs/times/plot_sweep.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("plot_sweep.py"),
        config=with_combinations("figures", "commodities.*.label", "extra_policies"),
        policy_code=extra_policies_hash,
    message:
        "Drawing {output.figure[0]}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
