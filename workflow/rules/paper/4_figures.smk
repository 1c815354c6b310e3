# The paper's figures. A commodity's five are fig04 to fig08 for wti, fig09 to fig13 for aluminium,
# and extra_<commodity>_* for any other.
#
# In:  each commodity's tables, and config/claims.csv
# Out: figures/, each as PDF and PNG, with a CSV of its numbers

# A figure shows Park's numbers only where these keys give his setting.
PAPER_SETTING = [
    "replicates",
    "demand",
    "horizon",
    "holding_rate",
    "holding_base",
    "risk_weights",
    "published_risk_weights",
    "fit",
    "forecast.lags",
    *(f"deflator.{key}" for key in ("base_month", "file", "fred")),
    *(
        f"commodities.{{commodity}}.{key}"
        for key in ("scale", "windows", "file", "fred")
    ),
]


rule draw_diagrams:
    input:
        RECORDS_BEGUN,
    output:
        original=figure(
            "figures/fig01_original_algorithm", "original_algorithm.rst", "Figures"
        ),
        loop=figure("figures/fig02_monthly_loop", "monthly_loop.rst", "Figures"),
        revised=figure(
            "figures/fig03_revised_algorithm", "revised_algorithm.rst", "Figures"
        ),
    log:
        "logs/draw_diagrams.log",
    benchmark:
        "logs/times/draw_diagrams.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("draw_diagrams.py"),
        config=config_keys("figures"),
    message:
        "Drawing Figures 1 to 3"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_prices:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        **figure_with_numbers(
            "figures/{number}_{commodity}_prices", "prices.rst", "Figures"
        ),
    log:
        "logs/plot_prices_{number}_{commodity}.log",
    benchmark:
        "logs/times/plot_prices_{number}_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_prices.py"),
        config=config_keys(
            "figures",
            "deflator.base_month",
            "commodities.{commodity}.label",
            "commodities.{commodity}.unit",
            "commodities.{commodity}.windows",
        ),
    message:
        "Drawing the prices of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_costs:
    input:
        RECORDS_BEGUN,
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
        sources=sources_if_own_prices,
    output:
        **figure_with_numbers(
            "figures/{number}_{commodity}_costs", "costs.rst", "Figures"
        ),
    log:
        "logs/plot_costs_{number}_{commodity}.log",
    benchmark:
        "logs/times/plot_costs_{number}_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_costs.py", claims=[CLAIMS]),
        config=config_keys("figures", "commodities.{commodity}.unit", *PAPER_SETTING),
    message:
        "Drawing the mean costs of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_histograms:
    input:
        RECORDS_BEGUN,
        costs="results/{commodity}/evaluation/costs.csv",
        weights="results/{commodity}/risk_weights.csv",
        normality="results/{commodity}/statistics/normality.csv",
        sources=sources_if_own_prices,
    output:
        **figure_with_numbers(
            "figures/{number}_{commodity}_histograms", "histograms.rst", "Figures"
        ),
    log:
        "logs/plot_histograms_{number}_{commodity}.log",
    benchmark:
        "logs/times/plot_histograms_{number}_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_histograms.py", claims=[CLAIMS]),
        config=config_keys("figures", "commodities.{commodity}.unit", *PAPER_SETTING),
    message:
        "Drawing the histograms of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_weight_costs:
    input:
        RECORDS_BEGUN,
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
        sources=sources_if_own_prices,
    output:
        **figure_with_numbers(
            "figures/{number}_{commodity}_weight_costs", "weight_costs.rst", "Figures"
        ),
    log:
        "logs/plot_weight_costs_{number}_{commodity}.log",
    benchmark:
        "logs/times/plot_weight_costs_{number}_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_weight_costs.py", claims=[CLAIMS]),
        config=config_keys("figures", *PAPER_SETTING),
    message:
        "Drawing the costs of {wildcards.commodity} over the grid of k"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_weight_variance:
    input:
        RECORDS_BEGUN,
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
        costs="results/{commodity}/evaluation/costs.csv",
        sources=sources_if_own_prices,
    output:
        **figure_with_numbers(
            "figures/{number}_{commodity}_weight_variance",
            "weight_variance.rst",
            "Figures",
        ),
    log:
        "logs/plot_weight_variance_{number}_{commodity}.log",
    benchmark:
        "logs/times/plot_weight_variance_{number}_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_weight_variance.py", claims=[CLAIMS]),
        config=config_keys("figures", "commodities.{commodity}.unit", *PAPER_SETTING),
    message:
        "Drawing the variances of {wildcards.commodity} over the grid of k"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
