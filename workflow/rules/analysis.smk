# From simulated costs to the choice of risk weight and the tests.


rule cross_validate:
    input:
        "results/{commodity}/tuning/summary.csv",
    output:
        "results/{commodity}/risk_weights.csv",
    log:
        "logs/{commodity}/cross_validate.log",
    conda:
        ENVIRONMENT
    params:
        **settings("published_risk_weights", "tie_break"),
        code=code("cross_validate"),
    script:
        "../../scripts/cross_validate.py"


rule test_costs:
    input:
        costs="results/{commodity}/evaluation/costs.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        normality="results/{commodity}/statistics/normality.csv",
        anova="results/{commodity}/statistics/anova.csv",
        comparisons="results/{commodity}/statistics/comparisons.csv",
    log:
        "logs/{commodity}/test_costs.log",
    conda:
        ENVIRONMENT
    params:
        code=code("test_costs"),
    script:
        "../../scripts/test_costs.py"
