# The paper's experiment: forecast, solve, draw demands, simulate, choose k and test the costs.
#
# In:  results/<commodity>/prices.csv
# Out: under results/<commodity>/, a folder for each fit and each window, risk_weights.csv and
#      statistics/


rule fit_forecasts:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        coefficients="results/{commodity}/{fit}/coefficients.csv",
        diagnostics="results/{commodity}/{fit}/diagnostics.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    log:
        "logs/fit_forecasts_{commodity}_{fit}.log",
    benchmark:
        "logs/times/fit_forecasts_{commodity}_{fit}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("fit_forecasts.py"),
        config=config_keys("forecast", "horizon", "commodities.{commodity}.windows"),
    message:
        "Fitting the {wildcards.fit} forecasts of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule solve_programs:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    output:
        solutions="results/{commodity}/{fit}/solutions.csv",
    log:
        "logs/solve_programs_{commodity}_{fit}.log",
    benchmark:
        "logs/times/solve_programs_{commodity}_{fit}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("solve_programs.py"),
        config=config_keys(
            "holding_rate",
            "holding_base",
            "golabi_nesting",
            "golabi_window",
            "commodities.{commodity}.windows",
        ),
    message:
        "Solving the {wildcards.fit} programs of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule solve_extra_policies:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        forecasts="results/{commodity}/extra_policies/forecasts.csv",
        covariances="results/{commodity}/extra_policies/covariances.csv",
        solutions="results/{commodity}/extra_policies/solutions.csv",
    log:
        "logs/solve_extra_policies_{commodity}.log",
    benchmark:
        "logs/times/solve_extra_policies_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("solve_extra_policies.py"),
        config=config_keys(
            "extra_policies",
            "forecast",
            "horizon",
            "golabi_nesting",
            "golabi_window",
            "holding_rate",
            "holding_base",
            "commodities.{commodity}.windows",
        ),
        policy_code=extra_policies_hash,
    message:
        "Running the extra policies on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule draw_demands:
    input:
        RECORDS_BEGUN,
        extra=[] if IS_SHARED else EXTRA_SOLUTIONS,
    output:
        own_tuning=policy_demands("tuning"),
        own_evaluation=policy_demands("evaluation"),
        tuning="results/{commodity}/tuning/demands.csv",
        evaluation="results/{commodity}/evaluation/demands.csv",
    log:
        "logs/draw_demands_{commodity}.log",
    benchmark:
        "logs/times/draw_demands_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("draw_demands.py"),
        config=config_keys(
            "demand_draws",
            "seed",
            "demand",
            "replicates",
            "csv_replicates",
            "commodities.{commodity}.windows",
        ),
    message:
        "Drawing the demands for {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


# The config's `engine` says which rules make the costs.
if SETTINGS.engine == "fast":

    rule simulate_policies:
        input:
            RECORDS_BEGUN,
            solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
            extra=EXTRA_SOLUTIONS,
            demands="results/{commodity}/{window}/demands.csv",
            own_demands=policy_demands("{window}"),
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
            **run_script("simulate_policies.py"),
            config=config_keys(
                "risk_weights",
                "published_risk_weights",
                "demand",
                "ledger_replicates",
                "replicates",
                "csv_replicates",
            ),
        message:
            "Simulating the {wildcards.window} window of {wildcards.commodity}"
        shell:
            "{params.command} --config {params.config:q} --log {log:q}"

else:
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
            "../../envs/jobs.yaml"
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
            "../../envs/jobs.yaml"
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
            "../../envs/jobs.yaml"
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


rule cross_validate:
    input:
        RECORDS_BEGUN,
        summary="results/{commodity}/tuning/summary.csv",
        extra=EXTRA_SOLUTIONS,
    output:
        weights="results/{commodity}/risk_weights.csv",
    log:
        "logs/cross_validate_{commodity}.log",
    benchmark:
        "logs/times/cross_validate_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("cross_validate.py"),
        config=config_keys(
            "risk_weights", "published_risk_weights", "demand", "tie_break"
        ),
    message:
        "Choosing the risk weights for {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule test_costs:
    input:
        RECORDS_BEGUN,
        costs="results/{commodity}/evaluation/costs.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        normality="results/{commodity}/statistics/normality.csv",
        anova="results/{commodity}/statistics/anova.csv",
        comparisons="results/{commodity}/statistics/comparisons.csv",
    log:
        "logs/test_costs_{commodity}.log",
    benchmark:
        "logs/times/test_costs_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("test_costs.py"),
        config=config_keys("demand_draws"),
    message:
        "Testing the costs of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
