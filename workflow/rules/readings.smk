# The grid of readings of the paper.


rule run_readings:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        readings="results/studies/readings/{commodity}_{fit}.csv",
    log:
        "logs/studies/run_readings_{commodity}_{fit}.log",
    params:
        step(
            "run_readings",
            "demand_draws",
            *WEIGHTS,
            "seed",
            "repeats",
            "tie_break",
            "forecast",
            "horizon",
            "holding_rate",
            *own("windows", "scale"),
        ),
    run:
        run_step(rule, wildcards, input, output, log)


rule rank_readings:
    input:
        sources=fetched_sources,
        readings=reading_tables,
        claims=CLAIMS,
    output:
        ranking="results/studies/readings.csv",
    log:
        "logs/studies/rank_readings.log",
    params:
        step("rank_readings", "risk_weights"),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_readings:
    input:
        ranking="results/studies/readings.csv",
        claims=CLAIMS,
    output:
        figure=figure("studies/readings", "readings", "Studies"),
    log:
        "logs/studies/plot_readings.log",
    params:
        step("plot_readings"),
    run:
        run_step(rule, wildcards, input, output, log)


rule run_further_reading:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        repeats="results/studies/further_readings/{commodity}_{reading}.csv",
    log:
        "logs/studies/run_further_reading_{commodity}_{reading}.log",
    params:
        step(
            "run_further_reading",
            *WEIGHTS,
            *HOLDING,
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
            "fit",
            "forecast",
            "horizon",
            "golabi_nesting",
            *own("windows"),
        ),
    run:
        run_step(rule, wildcards, input, output, log)


rule judge_further_readings:
    input:
        sources=fetched_sources,
        claims=CLAIMS,
        repeats=lambda wildcards: expand(
            "results/studies/further_readings/{commodity}_{reading}.csv",
            commodity=paper_commodities(),
            reading=FURTHER_READINGS,
        ),
    output:
        verdicts="results/studies/further_readings.csv",
    log:
        "logs/studies/judge_further_readings.log",
    params:
        step("judge_further_readings", *STUDY_KEYS),
    run:
        run_step(rule, wildcards, input, output, log)
