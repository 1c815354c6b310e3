# Every figure, as PDF and PNG.


rule draw_diagrams:
    output:
        original=expand("figures/fig01_original_algorithm{format}", format=FORMATS),
        loop=expand("figures/fig02_monthly_loop{format}", format=FORMATS),
        revised=expand("figures/fig03_revised_algorithm{format}", format=FORMATS),
    log:
        "logs/draw_diagrams.log",
    conda:
        ENVIRONMENT
    params:
        code=code("draw_diagrams"),
    script:
        "../../scripts/draw_diagrams.py"


rule plot_prices:
    input:
        "results/{commodity}/prices.csv",
    output:
        multiext("figures/{number}_{commodity}_prices", *FORMATS),
    log:
        "logs/{commodity}/plot_prices_{number}.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_prices"),
        label=of_commodity("label"),
        unit=of_commodity("unit"),
        windows=of_commodity("windows"),
        base_month=SETTINGS["deflator"]["base_month"],
    script:
        "../../scripts/plot_prices.py"


rule plot_costs:
    input:
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        multiext("figures/{number}_{commodity}_costs", *FORMATS),
    log:
        "logs/{commodity}/plot_costs_{number}.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_costs"),
        unit=of_commodity("unit"),
    script:
        "../../scripts/plot_costs.py"


rule plot_histograms:
    input:
        costs="results/{commodity}/evaluation/costs.csv",
        weights="results/{commodity}/risk_weights.csv",
        normality="results/{commodity}/statistics/normality.csv",
    output:
        multiext("figures/{number}_{commodity}_histograms", *FORMATS),
    log:
        "logs/{commodity}/plot_histograms_{number}.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_histograms"),
        unit=of_commodity("unit"),
    script:
        "../../scripts/plot_histograms.py"


rule plot_weight_costs:
    input:
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        multiext("figures/{number}_{commodity}_weight_costs", *FORMATS),
    log:
        "logs/{commodity}/plot_weight_costs_{number}.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_weight_costs"),
    script:
        "../../scripts/plot_weight_costs.py"


rule plot_weight_variance:
    input:
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        multiext("figures/{number}_{commodity}_weight_variance", *FORMATS),
    log:
        "logs/{commodity}/plot_weight_variance_{number}.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_weight_variance"),
        unit=of_commodity("unit"),
    script:
        "../../scripts/plot_weight_variance.py"


rule plot_cross_validation:
    input:
        summaries=per_commodity("results/{commodity}/tuning/summary.csv"),
        weights=per_commodity("results/{commodity}/risk_weights.csv"),
    output:
        multiext("figures/cross_validation", *FORMATS),
    log:
        "logs/plot_cross_validation.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_cross_validation"),
        labels=fetched_labels,
    script:
        "../../scripts/plot_cross_validation.py"
