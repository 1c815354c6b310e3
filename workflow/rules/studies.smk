# Whether buying ahead pays in real time, and why.

TRIAL = [
    "studies",
    "horizon",
    "holding_rate",
    "published_risk_weights",
    "forecast",
    "golabi_nesting",
]


rule gather_series:
    input:
        sources=fetched_sources,
        quotes=per_commodity("results/sources/{commodity}.csv"),
        deflator=after_fetch("results/sources/deflator.csv"),
        fuels=sorted(ROOT.glob("data/snapshot/fuels/*.csv")),
    output:
        series="results/studies/series.csv",
        daily="results/studies/daily_quotes.csv",
        inputs="results/studies/inputs.csv",
    log:
        "logs/studies/gather_series.log",
    localrule: True
    params:
        step(
            "gather_series",
            "studies",
            "deflator.base_month",
            *FETCH_KEYS,
            watched=stamps(*SAVED_BY_HAND),
        ),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_panel:
    input:
        series="results/studies/series.csv",
    output:
        savings="results/studies/panel/{part}_savings.csv",
        accuracy="results/studies/panel/{part}_accuracy.csv",
    log:
        "logs/studies/run_panel_{part}.log",
    params:
        step("run_panel", *TRIAL, "extra_policies", watched=extra_code),
    run:
        run_step(rule, wildcards, input, output, log)


rule summarise_panel:
    input:
        savings=expand(
            "results/studies/panel/{part}_savings.csv", part=range(PANEL_PARTS)
        ),
        scores=expand(
            "results/studies/panel/{part}_accuracy.csv", part=range(PANEL_PARTS)
        ),
    output:
        panel="results/studies/panel.csv",
        accuracy="results/studies/accuracy.csv",
    log:
        "logs/studies/summarise_panel.log",
    params:
        step("summarise_panel"),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_month_ends:
    input:
        series="results/studies/series.csv",
    output:
        ratios="results/studies/month_ends.csv",
    log:
        "logs/studies/run_month_ends.log",
    params:
        step("run_month_ends", *TRIAL, "extra_policies", watched=extra_code),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_pricings:
    input:
        daily="results/studies/daily_quotes.csv",
    output:
        ratios="results/studies/pricings.csv",
        coverage="results/studies/pricing_coverage.csv",
    log:
        "logs/studies/run_pricings.log",
    params:
        step("run_pricings", *TRIAL, "extra_policies", watched=extra_code),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_price_risk:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        risks="results/studies/price_risk/{commodity}.csv",
    log:
        "logs/studies/run_price_risk_{commodity}.log",
    params:
        step("run_price_risk", *TRIAL, "seed", "risk_weights", *own("windows")),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_skill:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        ratios="results/studies/skill/{commodity}.csv",
    log:
        "logs/studies/run_skill_{commodity}.log",
    params:
        step("run_skill", *TRIAL, "seed", *own("windows")),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_myopia:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        ratios="results/studies/myopia/{commodity}.csv",
    log:
        "logs/studies/run_myopia_{commodity}.log",
    params:
        step("run_myopia", *TRIAL, "seed", "holding_base", *own("windows")),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_panel:
    input:
        ratios="results/studies/panel.csv",
        quotes="results/studies/month_ends.csv",
    output:
        panel=figure("studies/panel", "panel", "Studies"),
        month_ends=figure("studies/month_ends", "month_ends", "Studies"),
    log:
        "logs/studies/plot_panel.log",
    params:
        step("plot_panel"),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_pricings:
    input:
        ratios="results/studies/pricings.csv",
    output:
        pricings=figure("studies/pricings", "pricings", "Studies"),
    log:
        "logs/studies/plot_pricings.log",
    params:
        step("plot_pricings"),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_frontiers:
    input:
        sources=fetched_sources,
        risks=per_commodity("results/studies/price_risk/{commodity}.csv"),
        skills=per_commodity("results/studies/skill/{commodity}.csv"),
    output:
        price_risk=figure("studies/price_risk", "price_risk", "Studies"),
        skill=figure("studies/skill", "skill", "Studies"),
    log:
        "logs/studies/plot_frontiers.log",
    params:
        step("plot_frontiers", LABELS),
    run:
        run_step(rule, wildcards, input, output, log)
