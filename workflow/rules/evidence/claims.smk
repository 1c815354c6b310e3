# The verdict on the paper's claims, and why some of them fail.
#
# In:  config/claims.csv, and each commodity's forecasts, solutions and costs
# Out: results/claims.csv, diagnoses.csv and headlines.csv, and the repeated experiments behind them


rule repeat_seeds:
    input:
        RECORDS_BEGUN,
        solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
    output:
        repeats="results/{commodity}/{draws}.csv",
    log:
        "logs/repeat_seeds_{commodity}_{draws}.log",
    benchmark:
        "logs/times/repeat_seeds_{commodity}_{draws}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("repeat_seeds.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
        ),
    message:
        "Repeating the experiment on {wildcards.commodity}, for {wildcards.draws}.csv"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule judge_claims:
    input:
        RECORDS_BEGUN,
        sources="results/sources/sources.csv",
        costs=for_each_commodity("results/{commodity}/evaluation/costs.csv"),
        tuning=for_each_commodity("results/{commodity}/tuning/summary.csv"),
        shared=for_each_commodity(f"results/{{commodity}}/{SEEDS['shared']}.csv"),
        independent=for_each_commodity(
            f"results/{{commodity}}/{SEEDS['independent']}.csv"
        ),
    output:
        verdicts=report(
            "results/claims.csv", caption="../../report/claims.rst", category="Verdict"
        ),
        departures="results/departures.csv",
        draws="results/draws.csv",
    log:
        "logs/judge_claims.log",
    benchmark:
        "logs/times/judge_claims.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("judge_claims.py", claims=[CLAIMS]),
        config=config_keys(*STUDY_KEYS),
    message:
        "Judging the paper's claims"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule probe_forecasts:
    input:
        RECORDS_BEGUN,
        solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
        forecasts=f"results/{{commodity}}/{SETTINGS.fit}/forecasts.csv",
        covariances=f"results/{{commodity}}/{SETTINGS.fit}/covariances.csv",
        demands="results/{commodity}/evaluation/demands.csv",
    output:
        probes="results/{commodity}/probes.csv",
        limits="results/{commodity}/limits.csv",
    log:
        "logs/probe_forecasts_{commodity}.log",
    benchmark:
        "logs/times/probe_forecasts_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("probe_forecasts.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
            "golabi_nesting",
            "golabi_window",
        ),
    message:
        "Trying other forecasts of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule vary_golabi_window:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
        solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
    output:
        repeats="results/{commodity}/golabi_windows.csv",
    log:
        "logs/vary_golabi_window_{commodity}.log",
    benchmark:
        "logs/times/vary_golabi_window_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("vary_golabi_window.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
            "golabi_nesting",
            "commodities.{commodity}.windows",
        ),
    message:
        "Trying Golabi's rule on the recent prices of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule diagnose_claims:
    input:
        RECORDS_BEGUN,
        verdicts="results/claims.csv",
        probes=for_each_commodity("results/{commodity}/probes.csv"),
        limits=for_each_commodity("results/{commodity}/limits.csv"),
        golabi_windows=for_each_commodity("results/{commodity}/golabi_windows.csv"),
    output:
        diagnoses="results/diagnoses.csv",
        golabi_fits="results/golabi_windows.csv",
    log:
        "logs/diagnose_claims.log",
    benchmark:
        "logs/times/diagnose_claims.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("diagnose_claims.py"),
        config=config_keys("risk_weights"),
    message:
        "Finding why claims fail"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule collect_headlines:
    input:
        RECORDS_BEGUN,
        claims="results/claims.csv",
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
        history=for_each_commodity("results/{commodity}/history.csv"),
        placebo=for_each_commodity("results/{commodity}/placebo.csv"),
        attribution=for_each_commodity("results/{commodity}/attribution.csv"),
        build_up=for_each_commodity("results/{commodity}/build_up.csv"),
        walks=for_each_commodity("results/{commodity}/walks.csv"),
        reallocation=for_each_commodity("results/{commodity}/reallocation.csv"),
        summary=for_each_commodity("results/{commodity}/evaluation/summary.csv"),
    output:
        headlines="results/headlines.csv",
    log:
        "logs/collect_headlines.log",
    benchmark:
        "logs/times/collect_headlines.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("collect_headlines.py"),
    message:
        "Collecting the headlines"
    shell:
        "{params.command} --log {log:q}"


rule check_headlines:
    input:
        headlines="results/headlines.csv",
        sources="results/sources/sources.csv",
        expected=ROOT / "tests/expected_headlines.csv",
        expected_on_snapshot=ROOT / "tests/expected_headlines_snapshot.csv",
    log:
        "logs/check_headlines.log",
    benchmark:
        "logs/times/check_headlines.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("check_headlines.py"),
    message:
        "Comparing the headlines with the expected ones"
    shell:
        "{params.command} --log {log:q}"
