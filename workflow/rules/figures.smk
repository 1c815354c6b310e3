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
            timeline=f"results/{commodity}/timeline.csv",
        output:
            prices=figure(f"figures/{prices}", "prices.rst", "Figures"),
            costs=figure(f"figures/{costs}", "costs.rst", "Figures"),
            histograms=figure(f"figures/{histograms}", "histograms.rst", "Figures"),
            weight_variance=figure(
                f"figures/{weight_variance}", "weight_variance.rst", "Figures"
            ),
            timeline=figure(f"figures/timeline_{commodity}", "timeline.rst", "Evidence"),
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


rule plot_extra_policies:
    input:
        RECORDS_BEGUN,
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
    output:
        figure=figure("figures/extra_policies", "extra_policies.rst", "Figures"),
    log:
        "logs/plot_extra_policies.log",
    benchmark:
        "logs/times/plot_extra_policies.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("plot_extra_policies.py"),
        config=config_keys("commodities.*.label", "extra_policies"),
    message:
        "Drawing the extra policies"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_evidence:
    input:
        RECORDS_BEGUN,
        tuning=for_each_commodity("results/{commodity}/tuning/summary.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        holding=for_each_commodity("results/{commodity}/holding.csv"),
        break_even=for_each_commodity("results/{commodity}/break_even.csv"),
        repeats=for_each_commodity("results/{commodity}/seeds.csv"),
    output:
        cross_validation=figure(
            "figures/cross_validation", "cross_validation.rst", "Figures"
        ),
        look_ahead=figure("figures/look_ahead", "look_ahead.rst", "Evidence"),
        holding_costs=figure("figures/holding", "holding.rst", "Evidence"),
        seeds=figure("figures/seeds", "seeds.rst", "Evidence"),
    log:
        "logs/plot_evidence.log",
    benchmark:
        "logs/times/plot_evidence.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("plot_evidence.py", claims=[CLAIMS]),
        config=config_keys(
            "commodities.*.label", "risk_weights", "holding_rate", "holding_base"
        ),
    message:
        "Drawing the cross-validation, the two fits, the holding costs and the seeds"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
