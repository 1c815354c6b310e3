# From simulated costs to the choice of risk weight and the tests.


rule cross_validate:
    input:
        summary="results/{commodity}/tuning/summary.csv",
        extra=EXTRA_SOLUTIONS,
    output:
        weights="results/{commodity}/risk_weights.csv",
    log:
        "logs/{commodity}/cross_validate.log",
    params:
        step("cross_validate", *WEIGHTS, "tie_break"),
    run:
        run_step(rule, wildcards, input, output, log)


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
    params:
        step("test_costs", "demand_draws"),
    run:
        run_step(rule, wildcards, input, output, log)
