# The experiment under each combination of the values in the config's `sweep`.
#
# In:  downloads, files saved by hand, or data/snapshot/
# Out: results/sweep-cells/, results/sweep.csv and figures/sweep.pdf
#
# A sweep's config may differ from that of a finished run beside it. So these rules share no file
# with the others: they fetch their own prices, and read their own stamp.


rule fetch_sweep_prices:
    input:
        SWEEP_BEGUN,
    output:
        sources="results/sweep-cells/sources/sources.csv",
        series=expand(
            "results/sweep-cells/sources/{series}.csv",
            series=["deflator", *SETTINGS.commodities],
        ),
    log:
        "logs/fetch_sweep_prices.log",
    benchmark:
        "logs/times/fetch_sweep_prices.tsv"
    localrule: True
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("fetch_sweep_prices.py"),
        config=config_keys(
            "deflator", *SOURCE_KEYS, *FETCH_KEYS, "refresh", "accept_prices"
        ),
        saved_files=saved_files,
        kept_files=lambda wildcards: kept_file_stamps(SETTINGS, run_folder()),
        refreshed_at=time.time() if SETTINGS.refresh else None,
    message:
        "Fetching the sweep's prices"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_sweep_cell:
    input:
        SWEEP_BEGUN,
        quotes="results/sweep-cells/sources/{commodity}.csv",
        deflator="results/sweep-cells/sources/deflator.csv",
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
        SWEEP_BEGUN,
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
        SWEEP_BEGUN,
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
        SWEEP_BEGUN,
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
