# The experiment under other readings of what the paper leaves open.
#
# In:  results/<commodity>/prices.csv, and config/claims.csv
# Out: results/studies/readings.csv and further_readings.csv


rule run_readings:
    input:
        RECORDS_BEGUN,
        prices=prices_to_fit,
    output:
        readings="results/studies/readings/{commodity}_{fit}.csv",
    log:
        "logs/run_readings_{commodity}_{fit}.log",
    benchmark:
        "logs/times/run_readings_{commodity}_{fit}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_readings.py"),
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
    message:
        "Running the {wildcards.fit} readings on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule rank_readings:
    input:
        RECORDS_BEGUN,
        readings=reading_tables,
    output:
        ranking="results/studies/readings.csv",
    log:
        "logs/rank_readings.log",
    benchmark:
        "logs/times/rank_readings.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("rank_readings.py", claims=[CLAIMS]),
        config=config_keys("risk_weights"),
    message:
        "Ranking the readings"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_further_reading:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        repeats="results/studies/further_readings/{commodity}_{reading}.csv",
    log:
        "logs/run_further_reading_{reading}_{commodity}.log",
    benchmark:
        "logs/times/run_further_reading_{reading}_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_further_reading.py"),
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
    message:
        "Running the reading {wildcards.reading} on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule judge_further_readings:
    input:
        RECORDS_BEGUN,
        sources="results/sources/sources.csv",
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
        "../../../envs/jobs.yaml"
    params:
        **run_script("judge_further_readings.py", claims=[CLAIMS]),
        config=config_keys(*STUDY_KEYS),
    message:
        "Judging the claims under the further readings"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
