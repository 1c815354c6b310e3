# Two other ways to simulate: solving each decision as the paper prints it, and a large run.
#
# In:  each commodity's forecasts, solutions and demands
# Out: results/<commodity>/<window>/


if SETTINGS.engine == "literal":
    LITERAL_WEIGHTS = sorted(
        {*SETTINGS.risk_weights, *dict(SETTINGS.published_risk_weights).values()}
    )

    rule simulate_literally:
        input:
            RECORDS_BEGUN,
            solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
            forecasts=f"results/{{commodity}}/{SETTINGS.fit}/forecasts.csv",
            covariances=f"results/{{commodity}}/{SETTINGS.fit}/covariances.csv",
            extra=EXTRA_SOLUTIONS,
            demands="results/{commodity}/{window}/demands.csv",
            own_demands=policy_demands("{window}"),
        output:
            costs="results/{commodity}/{window}/literal/k{weight}_costs.csv",
            ledger="results/{commodity}/{window}/literal/k{weight}_ledger.csv",
            differences="results/{commodity}/{window}/literal/k{weight}_differences.csv",
        log:
            "logs/simulate_literally_{commodity}_{window}_{weight}.log",
        benchmark:
            "logs/times/simulate_literally_{commodity}_{window}_{weight}.tsv"
        conda:
            "../../../envs/jobs.yaml"
        params:
            **run_script("simulate_literally.py"),
            config=config_keys(
                "risk_weights", "published_risk_weights", "demand", "ledger_replicates"
            ),
        message:
            "Solving every {wildcards.window} decision of {wildcards.commodity} at k = {wildcards.weight}"
        shell:
            "{params.command} --config {params.config:q} --log {log:q}"

    rule join_literal_parts:
        input:
            RECORDS_BEGUN,
            costs=expand(
                "results/{{commodity}}/{{window}}/literal/k{weight}_costs.csv",
                weight=LITERAL_WEIGHTS,
            ),
            ledger=expand(
                "results/{{commodity}}/{{window}}/literal/k{weight}_ledger.csv",
                weight=LITERAL_WEIGHTS,
            ),
            differences=expand(
                "results/{{commodity}}/{{window}}/literal/k{weight}_differences.csv",
                weight=LITERAL_WEIGHTS,
            ),
        output:
            costs="results/{commodity}/{window}/costs.csv",
            ledger="results/{commodity}/{window}/ledger.csv",
            summary="results/{commodity}/{window}/summary.csv",
            differences="results/{commodity}/{window}/literal/differences.csv",
        log:
            "logs/join_literal_parts_{commodity}_{window}.log",
        benchmark:
            "logs/times/join_literal_parts_{commodity}_{window}.tsv"
        conda:
            "../../../envs/jobs.yaml"
        params:
            **run_script("join_literal_parts.py"),
        message:
            "Joining the {wildcards.window} window of {wildcards.commodity}"
        shell:
            "{params.command} --log {log:q}"


if IS_LARGE:

    rule simulate_at_scale:
        input:
            RECORDS_BEGUN,
            solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
            extra=EXTRA_SOLUTIONS,
        output:
            costs="results/{commodity}/{window}/costs.parquet",
            summary="results/{commodity}/{window}/summary.csv",
        log:
            "logs/simulate_at_scale_{commodity}_{window}.log",
        benchmark:
            "logs/times/simulate_at_scale_{commodity}_{window}.tsv"
        conda:
            "../../../envs/jobs.yaml"
        params:
            **run_script("simulate_at_scale.py"),
            config=config_keys(
                "risk_weights",
                "published_risk_weights",
                "demand",
                "seed",
                "replicates",
                "chunk_size",
                "demand_draws",
            ),
        message:
            "Simulating all {wildcards.window} replicates of {wildcards.commodity}"
        shell:
            "{params.command} --config {params.config:q} --log {log:q}"
