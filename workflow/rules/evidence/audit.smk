# A check of the run's orders against the programs as the paper prints them.
#
# In:  each commodity's forecasts, solutions, ledger and costs
# Out: results/<commodity>/audit/, and results/audit.csv


rule audit_ledger:
    input:
        RECORDS_BEGUN,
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
        "../../../envs/jobs.yaml"
    params:
        **run_script("audit_ledger.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "seed",
            "audit.decisions",
        ),
    message:
        "Solving a sample of decisions on {wildcards.commodity} again"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


# Apart from audit_ledger, so that a failure leaves the differences on disk.
rule check_audit:
    input:
        RECORDS_BEGUN,
        decisions=for_each_commodity("results/{commodity}/audit/decisions.csv"),
        balances=for_each_commodity("results/{commodity}/audit/balances.csv"),
    output:
        audit=report(
            "results/audit.csv", caption="../../report/audit.rst", category="Evidence"
        ),
    log:
        "logs/check_audit.log",
    benchmark:
        "logs/times/check_audit.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("check_audit.py"),
        config=config_keys("audit.tolerance"),
    message:
        "Checking the audit"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
