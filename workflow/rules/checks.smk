# Checks on the run itself: its decisions solved again, and its headlines.


rule audit_ledger:
    input:
        solutions=f"results/{{commodity}}/{SETTINGS.fit}/solutions.csv",
        forecasts=f"results/{{commodity}}/{SETTINGS.fit}/forecasts.csv",
        covariances=f"results/{{commodity}}/{SETTINGS.fit}/covariances.csv",
        ledger="results/{commodity}/evaluation/ledger.csv",
        costs="results/{commodity}/evaluation/costs.csv",
    output:
        decisions="results/{commodity}/audit/decisions.csv",
        balances="results/{commodity}/audit/balances.csv",
    log:
        "logs/audit_ledger_{commodity}.log",
    benchmark:
        "logs/times/audit_ledger_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "seed",
            "audit.decisions",
        ),
        python=python_command,
        script=script_path("audit_ledger.py"),
        code=code_hash("audit_ledger.py"),
    message:
        "Solving a sample of decisions on {wildcards.commodity} again"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --solutions {input.solutions:q}"
        " --forecasts {input.forecasts:q}"
        " --covariances {input.covariances:q}"
        " --ledger {input.ledger:q}"
        " --costs {input.costs:q}"
        " --out-decisions {output.decisions:q}"
        " --out-balances {output.balances:q}"
        " --config {params.config:q} --log {log:q}"


# Apart from audit_ledger, so that a failure leaves the differences on disk.
rule check_audit:
    input:
        decisions=for_each_commodity("results/{commodity}/audit/decisions.csv"),
        balances=for_each_commodity("results/{commodity}/audit/balances.csv"),
    output:
        audit=report(
            "results/audit.csv", caption="../report/audit.rst", category="Evidence"
        ),
    log:
        "logs/check_audit.log",
    benchmark:
        "logs/times/check_audit.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("audit.tolerance"),
        python=python_command,
        script=script_path("check_audit.py"),
        code=code_hash("check_audit.py"),
    message:
        "Checking the audit"
    shell:
        "{params.python} {params.script:q}"
        " --decisions {input.decisions:q}"
        " --balances {input.balances:q}"
        " --out-audit {output.audit:q}"
        " --config {params.config:q} --log {log:q}"


rule collect_headlines:
    input:
        claims="results/claims.csv",
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
    output:
        headlines="results/headlines.csv",
    log:
        "logs/collect_headlines.log",
    benchmark:
        "logs/times/collect_headlines.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("collect_headlines.py"),
        code=code_hash("collect_headlines.py"),
    message:
        "Collecting the headlines"
    shell:
        "{params.python} {params.script:q}"
        " --claims {input.claims:q}"
        " --fits {input.fits:q}"
        " --weights {input.weights:q}"
        " --out-headlines {output.headlines:q}"
        " --log {log:q}"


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
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("check_headlines.py"),
        code=code_hash("check_headlines.py"),
    message:
        "Comparing the headlines with the expected ones"
    shell:
        "{params.python} {params.script:q}"
        " --headlines {input.headlines:q}"
        " --sources {input.sources:q}"
        " --expected {input.expected:q}"
        " --expected-on-snapshot {input.expected_on_snapshot:q}"
        " --log {log:q}"
