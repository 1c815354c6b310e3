# From real prices to simulated costs.


rule fit_forecasts:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        coefficients="results/{commodity}/{fit}/coefficients.csv",
        diagnostics="results/{commodity}/{fit}/diagnostics.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    log:
        "logs/{commodity}/fit_forecasts_{fit}.log",
    params:
        step(
            "fit_forecasts",
            "forecast",
            "horizon",
            *own("windows"),
            watched=is_used_fit,
        ),
    run:
        run_step(rule, wildcards, input, output, log)


rule solve_programs:
    input:
        prices="results/{commodity}/prices.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    output:
        solutions="results/{commodity}/{fit}/solutions.csv",
    log:
        "logs/{commodity}/solve_programs_{fit}.log",
    params:
        step("solve_programs", *HOLDING, "golabi_nesting", *own("windows")),
    run:
        run_step(rule, wildcards, input, output, log)


rule solve_extra_policies:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        forecasts="results/{commodity}/extra_policies/forecasts.csv",
        covariances="results/{commodity}/extra_policies/covariances.csv",
        solutions="results/{commodity}/extra_policies/solutions.csv",
    log:
        "logs/{commodity}/solve_extra_policies.log",
    params:
        step(
            "solve_extra_policies",
            "extra_policies",
            "forecast",
            "horizon",
            "golabi_nesting",
            *HOLDING,
            *own("windows"),
            watched=extra_code,
        ),
    run:
        run_step(rule, wildcards, input, output, log)


rule draw_demands:
    input:
        prices="results/{commodity}/prices.csv",
        extra=[] if IS_SHARED else EXTRA_SOLUTIONS,
    output:
        own_tuning=own_demands("tuning"),
        own_evaluation=own_demands("evaluation"),
        tuning="results/{commodity}/tuning/demands.csv",
        evaluation="results/{commodity}/evaluation/demands.csv",
    log:
        "logs/{commodity}/draw_demands.log",
    params:
        step(
            "draw_demands",
            "demand_draws",
            "seed",
            "demand",
            "replicates",
            "csv_replicates",
            *own("windows"),
        ),
    run:
        run_step(rule, wildcards, input, output, log)


if SETTINGS.engine == "fast":

    rule simulate_policies:
        input:
            solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
            extra=EXTRA_SOLUTIONS,
            demands="results/{commodity}/{window}/demands.csv",
            own_demands=own_demands("{window}"),
        output:
            costs="results/{commodity}/{window}/costs.csv",
            ledger="results/{commodity}/{window}/ledger.csv",
            summary=f"results/{{commodity}}/{{window}}/{SAMPLE}summary.csv",
        log:
            "logs/{commodity}/simulate_policies_{window}.log",
        params:
            step(
                "simulate_policies",
                *WEIGHTS,
                "ledger_replicates",
                "replicates",
                "csv_replicates",
            ),
        run:
            run_step(rule, wildcards, input, output, log)

else:

    rule simulate_literally:
        input:
            solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
            forecasts=f"results/{{commodity}}/{FIT}/forecasts.csv",
            covariances=f"results/{{commodity}}/{FIT}/covariances.csv",
            extra=EXTRA_SOLUTIONS,
            demands="results/{commodity}/{window}/demands.csv",
            own_demands=own_demands("{window}"),
        output:
            costs="results/{commodity}/{window}/literal/k{weight}_costs.csv",
            ledger="results/{commodity}/{window}/literal/k{weight}_ledger.csv",
            differences="results/{commodity}/{window}/literal/k{weight}_differences.csv",
        log:
            "logs/{commodity}/simulate_literally_{window}_k{weight}.log",
        params:
            step("simulate_literally", *WEIGHTS, "ledger_replicates"),
        run:
            run_step(rule, wildcards, input, output, log)

    rule join_literal_parts:
        input:
            costs=literal_parts("costs"),
            ledger=literal_parts("ledger"),
            differences=literal_parts("differences"),
        output:
            costs="results/{commodity}/{window}/costs.csv",
            ledger="results/{commodity}/{window}/ledger.csv",
            summary="results/{commodity}/{window}/summary.csv",
            differences="results/{commodity}/{window}/literal/differences.csv",
        log:
            "logs/{commodity}/join_literal_parts_{window}.log",
        params:
            step("join_literal_parts"),
        run:
            run_step(rule, wildcards, input, output, log)


if IS_LARGE:

    rule simulate_at_scale:
        input:
            solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
            extra=EXTRA_SOLUTIONS,
        output:
            costs="results/{commodity}/{window}/costs.parquet",
            summary="results/{commodity}/{window}/summary.csv",
        log:
            "logs/{commodity}/simulate_at_scale_{window}.log",
        params:
            step(
                "simulate_at_scale",
                *WEIGHTS,
                "seed",
                "replicates",
                "chunk_size",
                "demand_draws",
            ),
        run:
            run_step(rule, wildcards, input, output, log)
