# The default run's figures.
#
# In:  each commodity's tables, and config/claims.csv
# Out: figures/, each as PDF and PNG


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
        "../../envs/jobs.yaml"
    params:
        **run_script("draw_diagrams.py"),
    message:
        "Drawing Figures 1 to 3"
    shell:
        "{params.command} --log {log:q}"


rule plot_weight_costs:
    input:
        RECORDS_BEGUN,
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        **figure_with_numbers(
            "figures/{number}_{commodity}_weight_costs", "weight_costs.rst", "Figures"
        ),
    log:
        "logs/plot_weight_costs_{number}_{commodity}.log",
    benchmark:
        "logs/times/plot_weight_costs_{number}_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("plot_weight_costs.py"),
        config=config_keys("figures"),
    message:
        "Drawing the costs of {wildcards.commodity} over the grid of k"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


# A rule for each commodity, since the figures' numbers follow from it: fig04_wti_prices to
# fig08_wti_weight_variance, fig09 to fig13 for aluminium, and extra_<commodity>_prices for others.
for commodity in SETTINGS.commodities:
    prices, costs, histograms, weight_costs, weight_variance = figure_stems(commodity)

    rule:
        name:
            f"plot_commodity_{commodity}"
        input:
            RECORDS_BEGUN,
            prices=f"results/{commodity}/prices.csv",
            summary=f"results/{commodity}/evaluation/summary.csv",
            costs=f"results/{commodity}/evaluation/costs.csv",
            weights=f"results/{commodity}/risk_weights.csv",
            normality=f"results/{commodity}/statistics/normality.csv",
        output:
            prices=figure(f"figures/{prices}", "prices.rst", "Figures"),
            costs=figure(f"figures/{costs}", "costs.rst", "Figures"),
            histograms=figure(f"figures/{histograms}", "histograms.rst", "Figures"),
            weight_variance=figure(
                f"figures/{weight_variance}", "weight_variance.rst", "Figures"
            ),
        log:
            f"logs/plot_commodity_{commodity}.log",
        benchmark:
            f"logs/times/plot_commodity_{commodity}.tsv"
        conda:
            "../../envs/jobs.yaml"
        params:
            **run_script("plot_commodity.py"),
            commodity=commodity,
            config=config_keys(
                "deflator.base_month",
                f"commodities.{commodity}.label",
                f"commodities.{commodity}.unit",
                f"commodities.{commodity}.windows",
            ),
        message:
            "Drawing the figures of {params.commodity}"
        shell:
            "{params.command} --commodity {params.commodity:q}"
            " --config {params.config:q} --log {log:q}"
