# Every figure, as PDF and PNG.


rule draw_diagrams:
    input:
        sources=fetched_sources,
    output:
        original=figure("fig01_original_algorithm", "original_algorithm"),
        loop=figure("fig02_monthly_loop", "monthly_loop"),
        revised=figure("fig03_revised_algorithm", "revised_algorithm"),
    log:
        "logs/draw_diagrams.log",
    params:
        step("draw_diagrams"),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_prices:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        figure=figure("{number}_{commodity}_prices", "prices"),
    log:
        "logs/{commodity}/plot_prices_{number}.log",
    params:
        step("plot_prices", "deflator.base_month", *own("label", "unit", "windows")),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_costs:
    input:
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        figure=figure("{number}_{commodity}_costs", "costs"),
    log:
        "logs/{commodity}/plot_costs_{number}.log",
    params:
        step("plot_costs", *own("unit")),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_histograms:
    input:
        costs="results/{commodity}/evaluation/costs.csv",
        weights="results/{commodity}/risk_weights.csv",
        normality="results/{commodity}/statistics/normality.csv",
    output:
        figure=figure("{number}_{commodity}_histograms", "histograms"),
    log:
        "logs/{commodity}/plot_histograms_{number}.log",
    params:
        step("plot_histograms", *own("unit")),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_weight_costs:
    input:
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        figure=figure("{number}_{commodity}_weight_costs", "weight_costs"),
    log:
        "logs/{commodity}/plot_weight_costs_{number}.log",
    params:
        step("plot_weight_costs"),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_weight_variance:
    input:
        summary="results/{commodity}/evaluation/summary.csv",
        weights="results/{commodity}/risk_weights.csv",
    output:
        figure=figure("{number}_{commodity}_weight_variance", "weight_variance"),
    log:
        "logs/{commodity}/plot_weight_variance_{number}.log",
    params:
        step("plot_weight_variance", *own("unit")),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_cross_validation:
    input:
        sources=fetched_sources,
        summaries=per_commodity("results/{commodity}/tuning/summary.csv"),
        weights=per_commodity("results/{commodity}/risk_weights.csv"),
    output:
        figure=figure("cross_validation", "cross_validation"),
    log:
        "logs/plot_cross_validation.log",
    params:
        step("plot_cross_validation", LABELS),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_look_ahead:
    input:
        sources=fetched_sources,
        fits=per_commodity("results/{commodity}/fits.csv"),
    output:
        figure=figure("look_ahead", "look_ahead", "Evidence"),
    log:
        "logs/plot_look_ahead.log",
    params:
        step("plot_look_ahead", LABELS),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_extra_policies:
    input:
        sources=fetched_sources,
        fits=per_commodity("results/{commodity}/fits.csv"),
        weights=per_commodity("results/{commodity}/risk_weights.csv"),
    output:
        figure=figure("extra_policies", "extra_policies"),
    log:
        "logs/plot_extra_policies.log",
    params:
        step("plot_extra_policies", LABELS, "extra_policies"),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_seeds:
    input:
        sources=fetched_sources,
        repeats=per_commodity("results/{commodity}/seeds.csv"),
        claims=CLAIMS,
    output:
        figure=figure("seeds", "seeds", "Evidence"),
    log:
        "logs/plot_seeds.log",
    params:
        step("plot_seeds", LABELS, "risk_weights"),
    run:
        run_step(rule, wildcards, input, output, log)
