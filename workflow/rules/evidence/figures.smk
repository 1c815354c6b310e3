# The default run's figures that the paper does not have.
#
# In:  each commodity's tables, and config/claims.csv
# Out: figures/, each as PDF and PNG, with its numbers as CSV


rule plot_attribution:
    input:
        RECORDS_BEGUN,
        attribution=for_each_commodity("results/{commodity}/attribution.csv"),
        build_up=for_each_commodity("results/{commodity}/build_up.csv"),
    output:
        **figure_with_numbers("figures/attribution", "attribution.rst", "Evidence"),
    log:
        "logs/plot_attribution.log",
    benchmark:
        "logs/times/plot_attribution.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_attribution.py"),
        config=config_keys("figures", "commodities.*.label"),
    message:
        "Drawing carry and timing"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_walks:
    input:
        RECORDS_BEGUN,
        walks=for_each_commodity("results/{commodity}/walks.csv"),
        attribution=for_each_commodity("results/{commodity}/attribution.csv"),
    output:
        **figure_with_numbers("figures/walks", "walks.rst", "Evidence"),
    log:
        "logs/plot_walks.log",
    benchmark:
        "logs/times/plot_walks.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_walks.py"),
        config=config_keys("figures", "commodities.*.label"),
    message:
        "Drawing the random walks"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_timeline:
    input:
        RECORDS_BEGUN,
        timeline="results/{commodity}/timeline.csv",
    output:
        **figure_with_numbers(
            "figures/timeline_{commodity}", "timeline.rst", "Evidence"
        ),
    log:
        "logs/plot_timeline_{commodity}.log",
    benchmark:
        "logs/times/plot_timeline_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_timeline.py"),
        config=config_keys("figures", "commodities.{commodity}.unit"),
    message:
        "Drawing the timeline of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_cross_validation:
    input:
        RECORDS_BEGUN,
        tuning=for_each_commodity("results/{commodity}/tuning/summary.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
    output:
        **figure_with_numbers(
            "figures/cross_validation", "cross_validation.rst", "Figures"
        ),
    log:
        "logs/plot_cross_validation.log",
    benchmark:
        "logs/times/plot_cross_validation.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_cross_validation.py"),
        config=config_keys("figures", "commodities.*.label"),
    message:
        "Drawing the cross-validation"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_look_ahead:
    input:
        RECORDS_BEGUN,
        fits=for_each_commodity("results/{commodity}/fits.csv"),
    output:
        **figure_with_numbers("figures/look_ahead", "look_ahead.rst", "Evidence"),
    log:
        "logs/plot_look_ahead.log",
    benchmark:
        "logs/times/plot_look_ahead.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_look_ahead.py"),
        config=config_keys("figures", "commodities.*.label"),
    message:
        "Drawing the costs under the two fits"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_holding:
    input:
        RECORDS_BEGUN,
        holding=for_each_commodity("results/{commodity}/holding.csv"),
        break_even=for_each_commodity("results/{commodity}/break_even.csv"),
    output:
        **figure_with_numbers("figures/holding", "holding.rst", "Evidence"),
    log:
        "logs/plot_holding.log",
    benchmark:
        "logs/times/plot_holding.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_holding.py"),
        config=config_keys(
            "figures", "commodities.*.label", "holding_rate", "holding_base"
        ),
    message:
        "Drawing the holding costs"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_history:
    input:
        RECORDS_BEGUN,
        history=for_each_commodity("results/{commodity}/history.csv"),
    output:
        **figure_with_numbers("figures/history", "history.rst", "Evidence"),
    log:
        "logs/plot_history.log",
    benchmark:
        "logs/times/plot_history.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_history.py"),
        config=config_keys(
            "figures",
            "commodities.*.label",
            "commodities.*.windows.history_start",
            "holding_base",
        ),
    message:
        "Drawing the starts of the history"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_placebo:
    input:
        RECORDS_BEGUN,
        placebo=for_each_commodity("results/{commodity}/placebo.csv"),
        fits=for_each_commodity("results/{commodity}/fits.csv"),
    output:
        **figure_with_numbers("figures/placebo", "placebo.rst", "Evidence"),
    log:
        "logs/plot_placebo.log",
    benchmark:
        "logs/times/plot_placebo.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_placebo.py"),
        config=config_keys(
            "figures", "commodities.*.label", "published_risk_weights.revised"
        ),
    message:
        "Drawing the placebo"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_seeds:
    input:
        RECORDS_BEGUN,
        repeats=for_each_commodity("results/{commodity}/seeds.csv"),
    output:
        **figure_with_numbers("figures/seeds", "seeds.rst", "Evidence"),
    log:
        "logs/plot_seeds.log",
    benchmark:
        "logs/times/plot_seeds.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_seeds.py", claims=[CLAIMS]),
        config=config_keys("figures", "commodities.*.label", "risk_weights"),
    message:
        "Drawing the seeds"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
