# The policies in the config's `extra_policies`, which the experiment runs beside the paper's.
#
# In:  the prices; for the figure, the costs and the chosen risk weights
# Out: results/<commodity>/extra_policies/, and figures/extra_policies.pdf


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
        "../../../envs/jobs.yaml"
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


rule solve_later_years:
    input:
        RECORDS_BEGUN,
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
        prices="results/{commodity}/prices.csv",
    output:
        solutions="results/{commodity}/extra_policies/later_solutions.csv",
    log:
        "logs/solve_later_years_{commodity}.log",
    benchmark:
        "logs/times/solve_later_years_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("solve_later_years.py"),
        config=config_keys(
            "extra_policies",
            "forecast",
            "horizon",
            "golabi_nesting",
            "golabi_window",
            "holding_rate",
            "holding_base",
            "deflator.base_month",
            "commodities.{commodity}.scale",
            "commodities.{commodity}.windows",
        ),
        policy_code=extra_policies_hash,
    message:
        "Running the extra policies on the later years of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_extra_policies:
    input:
        RECORDS_BEGUN,
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
    output:
        **figure_with_numbers("figures/extra_policies", "extra_policies.rst", "Figures"),
    log:
        "logs/plot_extra_policies.log",
    benchmark:
        "logs/times/plot_extra_policies.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_extra_policies.py"),
        config=config_keys("figures", "extra_policies", "commodities.*.label"),
        policy_code=extra_policies_hash,
    message:
        "Drawing the extra policies"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
