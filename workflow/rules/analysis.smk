# From simulated costs to the choice of risk weight and the tests.


rule cross_validate:
    input:
        summary="results/{commodity}/tuning/summary.csv",
        extra=(
            "results/{commodity}/extra_policies/solutions.csv"
            if HAS_EXTRA_POLICIES
            else []
        ),
    output:
        weights="results/{commodity}/risk_weights.csv",
    log:
        "logs/cross_validate_{commodity}.log",
    benchmark:
        "logs/times/cross_validate_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "risk_weights", "published_risk_weights", "demand", "tie_break"
        ),
        python=python_command,
        script=script_path("cross_validate.py"),
        code=code_hash("cross_validate.py"),
    message:
        "Choosing the risk weights for {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --summary {input.summary:q}"
        " --extra {input.extra:q}"
        " --out-weights {output.weights:q}"
        " --config {params.config:q} --log {log:q}"


rule test_costs:
    input:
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
        config=config_keys("demand_draws"),
        python=python_command,
        script=script_path("test_costs.py"),
        code=code_hash("test_costs.py"),
    message:
        "Testing the costs of {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --costs {input.costs:q}"
        " --weights {input.weights:q}"
        " --out-normality {output.normality:q}"
        " --out-anova {output.anova:q}"
        " --out-comparisons {output.comparisons:q}"
        " --config {params.config:q} --log {log:q}"
