# The paper's experiment: draw demands, simulate the policies, choose k and test the costs.
#
# In:  results/<commodity>/<fit>/solutions.csv
# Out: under results/<commodity>/, a folder for each window, risk_weights.csv and statistics/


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
        "../../../envs/jobs.yaml"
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


# Under `engine: literal`, the rules of evidence/engines.smk make these tables.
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
            "../../../envs/jobs.yaml"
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
        "../../../envs/jobs.yaml"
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
        "../../../envs/jobs.yaml"
    params:
        **run_script("test_costs.py"),
        config=config_keys("demand_draws"),
    message:
        "Testing the costs of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
