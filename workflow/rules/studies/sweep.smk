# The experiment under each combination of the values in the config's `sweep`.
#
# In:  results/sources/
# Out: results/sweep-cells/, results/sweep.csv and figures/sweep.pdf
#
# The rules and their outputs are the same for any sweep or none, so that stamp.smk sees no change.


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
        "../../../envs/jobs.yaml"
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


# Snakemake removes a job's outputs as it starts, so a job of its own must refuse an empty sweep.
rule check_sweep:
    input:
        RECORDS_BEGUN,
        cells=sweep_cells,
    output:
        checked="results/sweep-cells/checked.txt",
    log:
        "logs/check_sweep.log",
    benchmark:
        "logs/times/check_sweep.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("check_sweep.py"),
    message:
        "Checking that a cell of the sweep has prices"
    shell:
        "{params.command} --log {log:q}"


rule join_sweep:
    input:
        RECORDS_BEGUN,
        "results/sweep-cells/checked.txt",
        cells=sweep_cells,
    output:
        sweep="results/sweep.csv",
    log:
        "logs/join_sweep.log",
    benchmark:
        "logs/times/join_sweep.tsv"
    conda:
        "../../../envs/jobs.yaml"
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
        "results/sweep-cells/checked.txt",
        cells=sweep_cells,
    output:
        **figure_with_numbers("figures/sweep", "sweep.rst", "Sweep"),
    log:
        "logs/plot_sweep.log",
    benchmark:
        "logs/times/plot_sweep.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_sweep.py"),
        config=with_combinations("figures", "commodities.*.label", "extra_policies"),
        policy_code=extra_policies_hash,
    message:
        "Drawing {output.figure[0]}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
