# From real prices to forecasts, solved programs and demands.


rule fit_forecasts:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        coefficients="results/{commodity}/{fit}/coefficients.csv",
        diagnostics="results/{commodity}/{fit}/diagnostics.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    log:
        "logs/fit_forecasts_{commodity}_{fit}.log",
    benchmark:
        "logs/times/fit_forecasts_{commodity}_{fit}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("forecast", "horizon", "commodities.{commodity}.windows"),
        python=python_command,
        script=script_path("fit_forecasts.py"),
        code=code_hash("fit_forecasts.py"),
    message:
        "Fitting the {wildcards.fit} forecasts of {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q} --fit {wildcards.fit:q}"
        " --prices {input.prices:q}"
        " --out-coefficients {output.coefficients:q}"
        " --out-diagnostics {output.diagnostics:q}"
        " --out-forecasts {output.forecasts:q}"
        " --out-covariances {output.covariances:q}"
        " --config {params.config:q} --log {log:q}"


rule solve_programs:
    input:
        prices="results/{commodity}/prices.csv",
        forecasts="results/{commodity}/{fit}/forecasts.csv",
        covariances="results/{commodity}/{fit}/covariances.csv",
    output:
        solutions="results/{commodity}/{fit}/solutions.csv",
    log:
        "logs/solve_programs_{commodity}_{fit}.log",
    benchmark:
        "logs/times/solve_programs_{commodity}_{fit}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "holding_rate",
            "holding_base",
            "golabi_nesting",
            "golabi_window",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("solve_programs.py"),
        code=code_hash("solve_programs.py"),
    message:
        "Solving the {wildcards.fit} programs of {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q} --fit {wildcards.fit:q}"
        " --prices {input.prices:q}"
        " --forecasts {input.forecasts:q}"
        " --covariances {input.covariances:q}"
        " --out-solutions {output.solutions:q}"
        " --config {params.config:q} --log {log:q}"


rule solve_extra_policies:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        forecasts="results/{commodity}/extra_policies/forecasts.csv",
        covariances="results/{commodity}/extra_policies/covariances.csv",
        solutions="results/{commodity}/extra_policies/solutions.csv",
    log:
        "logs/solve_extra_policies_{commodity}.log",
    benchmark:
        "logs/times/solve_extra_policies_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "extra_policies",
            "forecast",
            "horizon",
            "golabi_nesting",
            "golabi_window",
            "holding_rate",
            "holding_base",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("solve_extra_policies.py"),
        code=code_hash("solve_extra_policies.py"),
        policy_code=extra_policies_hash,
    message:
        "Running the extra policies on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --prices {input.prices:q}"
        " --out-forecasts {output.forecasts:q}"
        " --out-covariances {output.covariances:q}"
        " --out-solutions {output.solutions:q}"
        " --config {params.config:q} --log {log:q}"


rule draw_demands:
    input:
        prices="results/{commodity}/prices.csv",
        extra=(
            "results/{commodity}/extra_policies/solutions.csv"
            if HAS_EXTRA_POLICIES and not IS_SHARED
            else []
        ),
    output:
        own_tuning=[] if IS_SHARED else "results/{commodity}/tuning/policy_demands.csv",
        own_evaluation=(
            [] if IS_SHARED else "results/{commodity}/evaluation/policy_demands.csv"
        ),
        tuning="results/{commodity}/tuning/demands.csv",
        evaluation="results/{commodity}/evaluation/demands.csv",
    log:
        "logs/draw_demands_{commodity}.log",
    benchmark:
        "logs/times/draw_demands_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "engine",  # Unread, but Snakemake misses a change of the rule that makes the costs.
            "demand_draws",
            "seed",
            "demand",
            "replicates",
            "csv_replicates",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("draw_demands.py"),
        code=code_hash("draw_demands.py"),
    message:
        "Drawing the demands for {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --extra {input.extra:q}"
        " --out-own-tuning {output.own_tuning:q}"
        " --out-own-evaluation {output.own_evaluation:q}"
        " --out-tuning {output.tuning:q}"
        " --out-evaluation {output.evaluation:q}"
        " --config {params.config:q} --log {log:q}"
