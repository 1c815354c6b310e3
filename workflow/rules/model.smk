# From real prices to simulated costs.


rule fit_forecasts:
    input:
        "results/{commodity}/prices.csv",
    output:
        coefficients="results/{commodity}/{fit}/coefficients.csv",
        diagnostics="results/{commodity}/{fit}/diagnostics.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    log:
        "logs/{commodity}/fit_forecasts_{fit}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("forecast", "horizon"),
        code=code("fit_forecasts"),
        windows=of_commodity("windows"),
    script:
        "../../scripts/fit_forecasts.py"


rule solve_programs:
    input:
        prices="results/{commodity}/prices.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    output:
        "results/{commodity}/{fit}/solutions.csv",
    log:
        "logs/{commodity}/solve_programs_{fit}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("holding_rate", "holding_base", "golabi_nesting"),
        code=code("solve_programs"),
        windows=of_commodity("windows"),
    script:
        "../../scripts/solve_programs.py"


rule draw_demands:
    output:
        tuning="results/{commodity}/tuning/demands.csv",
        evaluation="results/{commodity}/evaluation/demands.csv",
    log:
        "logs/{commodity}/draw_demands.log",
    conda:
        ENVIRONMENT
    params:
        **settings("seed", "demand"),
        replicates=min(SETTINGS["replicates"], SETTINGS["csv_replicates"]),
        code=code("draw_demands"),
        windows=of_commodity("windows"),
    script:
        "../../scripts/draw_demands.py"


if SETTINGS["engine"] == "fast":

    rule simulate_policies:
        input:
            solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
            demands="results/{commodity}/{window}/demands.csv",
        output:
            costs="results/{commodity}/{window}/costs.csv",
            ledger="results/{commodity}/{window}/ledger.csv",
            summary=f"results/{{commodity}}/{{window}}/{SAMPLE}summary.csv",
        log:
            "logs/{commodity}/simulate_policies_{window}.log",
        conda:
            ENVIRONMENT
        params:
            **settings("risk_weights", "demand", "ledger_replicates"),
            code=code("simulate_policies"),
        script:
            "../../scripts/simulate_policies.py"

else:

    rule simulate_literally:
        input:
            solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
            forecasts=f"results/{{commodity}}/{FIT}/forecasts.csv",
            covariances=f"results/{{commodity}}/{FIT}/covariances.csv",
            demands="results/{commodity}/{window}/demands.csv",
        output:
            costs="results/{commodity}/{window}/literal/k{weight}_costs.csv",
            ledger="results/{commodity}/{window}/literal/k{weight}_ledger.csv",
            differences="results/{commodity}/{window}/literal/k{weight}_differences.csv",
        log:
            "logs/{commodity}/simulate_literally_{window}_k{weight}.log",
        conda:
            ENVIRONMENT
        params:
            **settings("demand", "ledger_replicates"),
            code=code("simulate_literally"),
        script:
            "../../scripts/simulate_literally.py"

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
        conda:
            ENVIRONMENT
        params:
            code=code("join_literal_parts"),
        script:
            "../../scripts/join_literal_parts.py"


if IS_LARGE:

    rule simulate_at_scale:
        input:
            solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
        output:
            costs="results/{commodity}/{window}/costs.parquet",
            summary="results/{commodity}/{window}/summary.csv",
        log:
            "logs/{commodity}/simulate_at_scale_{window}.log",
        conda:
            ENVIRONMENT
        params:
            **settings("seed", "replicates", "chunk_size", "risk_weights", "demand"),
            code=code("simulate_at_scale"),
        script:
            "../../scripts/simulate_at_scale.py"
