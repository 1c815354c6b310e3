# Every figure, as PDF and PNG.


rule draw_diagrams:
    output:
        original=figure("fig01_original_algorithm", "original_algorithm"),
        loop=figure("fig02_monthly_loop", "monthly_loop"),
        revised=figure("fig03_revised_algorithm", "revised_algorithm"),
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
        figure("{number}_{commodity}_prices", "prices"),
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
        figure("{number}_{commodity}_costs", "costs"),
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
        figure("{number}_{commodity}_histograms", "histograms"),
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
        figure("{number}_{commodity}_weight_costs", "weight_costs"),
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
        figure("{number}_{commodity}_weight_variance", "weight_variance"),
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
        figure("cross_validation", "cross_validation"),
    log:
        "logs/plot_cross_validation.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_cross_validation"),
        labels=fetched_labels,
    script:
        "../../scripts/plot_cross_validation.py"


rule plot_look_ahead:
    input:
        per_commodity("results/{commodity}/fits.csv"),
    output:
        figure("look_ahead", "look_ahead", "Evidence"),
    log:
        "logs/plot_look_ahead.log",
    conda:
        ENVIRONMENT
    params:
        labels=fetched_labels,
        code=code("plot_look_ahead"),
    script:
        "../../scripts/plot_look_ahead.py"


rule plot_seeds:
    input:
        repeats=per_commodity("results/{commodity}/seeds.csv"),
        claims=CLAIMS,
    output:
        figure("seeds", "seeds", "Evidence"),
    log:
        "logs/plot_seeds.log",
    conda:
        ENVIRONMENT
    params:
        **settings("risk_weights"),
        names=fetched,
        labels=fetched_labels,
        code=code("plot_seeds"),
    script:
        "../../scripts/plot_seeds.py"
