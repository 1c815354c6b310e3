# The grid of readings of the paper.


rule run_readings:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        readings="results/studies/readings/{commodity}_{fit}.csv",
    log:
        "logs/run_readings_{commodity}_{fit}.log",
    benchmark:
        "logs/times/run_readings_{commodity}_{fit}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "demand_draws",
            "risk_weights",
            "published_risk_weights",
            "demand",
            "seed",
            "repeats",
            "tie_break",
            "forecast",
            "horizon",
            "holding_rate",
            "commodities.{commodity}.windows",
            "commodities.{commodity}.scale",
        ),
        python=python_command,
        script=script_path("run_readings.py"),
        code=code_hash("run_readings.py"),
    message:
        "Running the {wildcards.fit} readings on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q} --fit {wildcards.fit:q}"
        " --prices {input.prices:q}"
        " --out-readings {output.readings:q}"
        " --config {params.config:q} --log {log:q}"


rule rank_readings:
    input:
        readings=reading_tables,
        claims=ROOT / "config/claims.csv",
    output:
        ranking="results/studies/readings.csv",
    log:
        "logs/rank_readings.log",
    benchmark:
        "logs/times/rank_readings.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("risk_weights"),
        python=python_command,
        script=script_path("rank_readings.py"),
        code=code_hash("rank_readings.py"),
    message:
        "Ranking the readings"
    shell:
        "{params.python} {params.script:q}"
        " --readings {input.readings:q}"
        " --claims {input.claims:q}"
        " --out-ranking {output.ranking:q}"
        " --config {params.config:q} --log {log:q}"


rule plot_readings:
    input:
        ranking="results/studies/readings.csv",
        claims=ROOT / "config/claims.csv",
    output:
        figure=[
            "figures/studies/readings.pdf",
            report(
                "figures/studies/readings.png",
                caption="../report/readings.rst",
                category="Studies",
            ),
        ],
    log:
        "logs/plot_readings.log",
    benchmark:
        "logs/times/plot_readings.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("plot_readings.py"),
        code=code_hash("plot_readings.py"),
    message:
        "Drawing the readings"
    shell:
        "{params.python} {params.script:q}"
        " --ranking {input.ranking:q}"
        " --claims {input.claims:q}"
        " --out-figure {output.figure:q}"
        " --log {log:q}"


rule run_further_reading:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        repeats="results/studies/further_readings/{commodity}_{reading}.csv",
    log:
        "logs/run_further_reading_{reading}_{commodity}.log",
    benchmark:
        "logs/times/run_further_reading_{reading}_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "holding_rate",
            "holding_base",
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
            "fit",
            "forecast",
            "horizon",
            "golabi_nesting",
            "golabi_window",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("run_further_reading.py"),
        code=code_hash("run_further_reading.py"),
    message:
        "Running the reading {wildcards.reading} on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --reading {wildcards.reading:q} --commodity {wildcards.commodity:q}"
        " --prices {input.prices:q}"
        " --out-repeats {output.repeats:q}"
        " --config {params.config:q} --log {log:q}"


rule judge_further_readings:
    input:
        sources="results/sources/sources.csv",
        claims=ROOT / "config/claims.csv",
        repeats=lambda wildcards: expand(
            "results/studies/further_readings/{commodity}_{reading}.csv",
            commodity=paper_commodities(),
            reading=FURTHER_READINGS,
        ),
    output:
        verdicts="results/studies/further_readings.csv",
    log:
        "logs/judge_further_readings.log",
    benchmark:
        "logs/times/judge_further_readings.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(*STUDY_KEYS),
        python=python_command,
        script=script_path("judge_further_readings.py"),
        code=code_hash("judge_further_readings.py"),
    message:
        "Judging the claims under the further readings"
    shell:
        "{params.python} {params.script:q}"
        " --sources {input.sources:q}"
        " --claims {input.claims:q}"
        " --repeats {input.repeats:q}"
        " --out-verdicts {output.verdicts:q}"
        " --config {params.config:q} --log {log:q}"
