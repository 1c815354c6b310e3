# The paper's model: forecast the prices, and solve each month's quadratic programs.
#
# In:  results/<commodity>/prices.csv
# Out: results/<commodity>/<fit>/


rule fit_forecasts:
    input:
        RECORDS_BEGUN,
        prices=prices_to_fit,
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
        "../../../envs/jobs.yaml"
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
        "../../../envs/jobs.yaml"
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
