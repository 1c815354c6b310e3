# From solved programs and demands to costs, by the engine that the config names.


if SETTINGS.engine == "fast":

    rule simulate_policies:
        input:
            solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
            extra=(
                "results/{commodity}/extra_policies/solutions.csv"
                if HAS_EXTRA_POLICIES
                else []
            ),
            demands="results/{commodity}/{window}/demands.csv",
            own_demands=(
                [] if IS_SHARED else "results/{commodity}/{window}/policy_demands.csv"
            ),
        output:
            costs="results/{commodity}/{window}/costs.csv",
            ledger="results/{commodity}/{window}/ledger.csv",
            summary=(
                "results/{commodity}/{window}/sample_summary.csv"
                if IS_LARGE
                else "results/{commodity}/{window}/summary.csv"
            ),
        log:
            "logs/simulate_policies_{commodity}_{window}.log",
        benchmark:
            "logs/times/simulate_policies_{commodity}_{window}.tsv"
        conda:
            "../../envs/jobs.yaml"
        params:
            config=config_keys(
                "risk_weights",
                "published_risk_weights",
                "demand",
                "ledger_replicates",
                "replicates",
                "csv_replicates",
            ),
            python=python_command,
            script=script_path("simulate_policies.py"),
            code=code_hash("simulate_policies.py"),
        message:
            "Simulating the {wildcards.window} window of {wildcards.commodity}"
        shell:
            "{params.python} {params.script:q}"
            " --commodity {wildcards.commodity:q} --window {wildcards.window:q}"
            " --solutions {input.solutions:q}"
            " --extra {input.extra:q}"
            " --demands {input.demands:q}"
            " --own-demands {input.own_demands:q}"
            " --out-costs {output.costs:q}"
            " --out-ledger {output.ledger:q}"
            " --out-summary {output.summary:q}"
            " --config {params.config:q} --log {log:q}"

else:
    LITERAL_WEIGHTS = sorted(
        {*SETTINGS.risk_weights, *dict(SETTINGS.published_risk_weights).values()}
    )

    rule simulate_literally:
        input:
            solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
            forecasts=f"results/{{commodity}}/{SETTINGS.fit}/forecasts.csv",
            covariances=f"results/{{commodity}}/{SETTINGS.fit}/covariances.csv",
            extra=(
                "results/{commodity}/extra_policies/solutions.csv"
                if HAS_EXTRA_POLICIES
                else []
            ),
            demands="results/{commodity}/{window}/demands.csv",
            own_demands=(
                [] if IS_SHARED else "results/{commodity}/{window}/policy_demands.csv"
            ),
        output:
            costs="results/{commodity}/{window}/literal/k{weight}_costs.csv",
            ledger="results/{commodity}/{window}/literal/k{weight}_ledger.csv",
            differences="results/{commodity}/{window}/literal/k{weight}_differences.csv",
        log:
            "logs/simulate_literally_{commodity}_{window}_{weight}.log",
        benchmark:
            "logs/times/simulate_literally_{commodity}_{window}_{weight}.tsv"
        conda:
            "../../envs/jobs.yaml"
        params:
            config=config_keys(
                "risk_weights", "published_risk_weights", "demand", "ledger_replicates"
            ),
            python=python_command,
            script=script_path("simulate_literally.py"),
            code=code_hash("simulate_literally.py"),
        message:
            "Solving every {wildcards.window} decision of {wildcards.commodity} at k = {wildcards.weight}"
        shell:
            "{params.python} {params.script:q}"
            " --commodity {wildcards.commodity:q} --window {wildcards.window:q} --weight {wildcards.weight:q}"
            " --solutions {input.solutions:q}"
            " --forecasts {input.forecasts:q}"
            " --covariances {input.covariances:q}"
            " --extra {input.extra:q}"
            " --demands {input.demands:q}"
            " --own-demands {input.own_demands:q}"
            " --out-costs {output.costs:q}"
            " --out-ledger {output.ledger:q}"
            " --out-differences {output.differences:q}"
            " --config {params.config:q} --log {log:q}"

    rule join_literal_parts:
        input:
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
            "../../envs/jobs.yaml"
        params:
            python=python_command,
            script=script_path("join_literal_parts.py"),
            code=code_hash("join_literal_parts.py"),
        message:
            "Joining the {wildcards.window} window of {wildcards.commodity}"
        shell:
            "{params.python} {params.script:q}"
            " --commodity {wildcards.commodity:q} --window {wildcards.window:q}"
            " --costs {input.costs:q}"
            " --ledger {input.ledger:q}"
            " --differences {input.differences:q}"
            " --out-costs {output.costs:q}"
            " --out-ledger {output.ledger:q}"
            " --out-summary {output.summary:q}"
            " --out-differences {output.differences:q}"
            " --log {log:q}"


if IS_LARGE:

    rule simulate_at_scale:
        input:
            # Unread, but Snakemake misses a change of the rule that makes the summary.
            demands="results/{commodity}/{window}/demands.csv",
            solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
            extra=(
                "results/{commodity}/extra_policies/solutions.csv"
                if HAS_EXTRA_POLICIES
                else []
            ),
        output:
            costs="results/{commodity}/{window}/costs.parquet",
            summary="results/{commodity}/{window}/summary.csv",
        log:
            "logs/simulate_at_scale_{commodity}_{window}.log",
        benchmark:
            "logs/times/simulate_at_scale_{commodity}_{window}.tsv"
        conda:
            "../../envs/jobs.yaml"
        params:
            config=config_keys(
                "risk_weights",
                "published_risk_weights",
                "demand",
                "seed",
                "replicates",
                "chunk_size",
                "demand_draws",
            ),
            python=python_command,
            script=script_path("simulate_at_scale.py"),
            code=code_hash("simulate_at_scale.py"),
        message:
            "Simulating all {wildcards.window} replicates of {wildcards.commodity}"
        shell:
            "{params.python} {params.script:q}"
            " --commodity {wildcards.commodity:q} --window {wildcards.window:q}"
            " --solutions {input.solutions:q}"
            " --extra {input.extra:q}"
            " --out-costs {output.costs:q}"
            " --out-summary {output.summary:q}"
            " --config {params.config:q} --log {log:q}"
