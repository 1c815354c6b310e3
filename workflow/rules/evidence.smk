# The verdict on the paper's claims.


rule repeat_seeds:
    input:
        solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
    output:
        repeats="results/{commodity}/{draws}.csv",
    log:
        "logs/repeat_seeds_{commodity}_{draws}.log",
    benchmark:
        "logs/times/repeat_seeds_{commodity}_{draws}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
        ),
        python=python_command,
        script=script_path("repeat_seeds.py"),
        code=code_hash("repeat_seeds.py"),
    message:
        "Repeating the experiment on {wildcards.commodity}, for {wildcards.draws}.csv"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q} --draws {wildcards.draws:q}"
        " --solutions {input.solutions:q}"
        " --out-repeats {output.repeats:q}"
        " --config {params.config:q} --log {log:q}"


rule judge_claims:
    input:
        claims=ROOT / "config/claims.csv",
        sources="results/sources/sources.csv",
        costs=for_each_commodity("results/{commodity}/evaluation/costs.csv"),
        tuning=for_each_commodity("results/{commodity}/tuning/summary.csv"),
        shared=for_each_commodity(f"results/{{commodity}}/{SEEDS['shared']}.csv"),
        independent=for_each_commodity(
            f"results/{{commodity}}/{SEEDS['independent']}.csv"
        ),
    output:
        verdicts=report(
            "results/claims.csv", caption="../report/claims.rst", category="Verdict"
        ),
        departures="results/departures.csv",
        draws="results/draws.csv",
    log:
        "logs/judge_claims.log",
    benchmark:
        "logs/times/judge_claims.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(*STUDY_KEYS),
        python=python_command,
        script=script_path("judge_claims.py"),
        code=code_hash("judge_claims.py"),
    message:
        "Judging the paper's claims"
    shell:
        "{params.python} {params.script:q}"
        " --claims {input.claims:q}"
        " --sources {input.sources:q}"
        " --costs {input.costs:q}"
        " --tuning {input.tuning:q}"
        " --shared {input.shared:q}"
        " --independent {input.independent:q}"
        " --out-verdicts {output.verdicts:q}"
        " --out-departures {output.departures:q}"
        " --out-draws {output.draws:q}"
        " --config {params.config:q} --log {log:q}"


rule probe_forecasts:
    input:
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
        "../../envs/jobs.yaml"
    params:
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
        python=python_command,
        script=script_path("probe_forecasts.py"),
        code=code_hash("probe_forecasts.py"),
    message:
        "Trying other forecasts of {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --solutions {input.solutions:q}"
        " --forecasts {input.forecasts:q}"
        " --covariances {input.covariances:q}"
        " --demands {input.demands:q}"
        " --out-probes {output.probes:q}"
        " --out-limits {output.limits:q}"
        " --config {params.config:q} --log {log:q}"


rule vary_golabi_window:
    input:
        prices="results/{commodity}/prices.csv",
        solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
    output:
        repeats="results/{commodity}/golabi_windows.csv",
    log:
        "logs/vary_golabi_window_{commodity}.log",
    benchmark:
        "logs/times/vary_golabi_window_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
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
        python=python_command,
        script=script_path("vary_golabi_window.py"),
        code=code_hash("vary_golabi_window.py"),
    message:
        "Trying Golabi's rule on the recent prices of {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --prices {input.prices:q}"
        " --solutions {input.solutions:q}"
        " --out-repeats {output.repeats:q}"
        " --config {params.config:q} --log {log:q}"


rule diagnose_claims:
    input:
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
        "../../envs/jobs.yaml"
    params:
        config=config_keys("risk_weights"),
        python=python_command,
        script=script_path("diagnose_claims.py"),
        code=code_hash("diagnose_claims.py"),
    message:
        "Finding why claims fail"
    shell:
        "{params.python} {params.script:q}"
        " --verdicts {input.verdicts:q}"
        " --probes {input.probes:q}"
        " --limits {input.limits:q}"
        " --golabi-windows {input.golabi_windows:q}"
        " --out-diagnoses {output.diagnoses:q}"
        " --out-golabi-fits {output.golabi_fits:q}"
        " --config {params.config:q} --log {log:q}"


rule compare_fits:
    input:
        in_sample="results/{commodity}/in_sample/solutions.csv",
        real_time="results/{commodity}/real_time/solutions.csv",
        extra=(
            "results/{commodity}/extra_policies/solutions.csv"
            if HAS_EXTRA_POLICIES
            else []
        ),
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=(
            [] if IS_SHARED else "results/{commodity}/evaluation/policy_demands.csv"
        ),
    output:
        fits="results/{commodity}/fits.csv",
    log:
        "logs/compare_fits_{commodity}.log",
    benchmark:
        "logs/times/compare_fits_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("risk_weights", "published_risk_weights", "demand"),
        python=python_command,
        script=script_path("compare_fits.py"),
        code=code_hash("compare_fits.py"),
    message:
        "Comparing the two fits on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --in-sample {input.in_sample:q}"
        " --real-time {input.real_time:q}"
        " --extra {input.extra:q}"
        " --demands {input.demands:q}"
        " --own-demands {input.own_demands:q}"
        " --out-fits {output.fits:q}"
        " --config {params.config:q} --log {log:q}"
