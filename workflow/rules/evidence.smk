# The verdict on the paper's claims, and the audit of the run.


rule repeat_seeds:
    input:
        solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
    output:
        "results/{commodity}/seeds.csv",
    log:
        "logs/{commodity}/repeat_seeds.log",
    conda:
        ENVIRONMENT
    params:
        **settings("seed", "repeats", "demand", "risk_weights"),
        **settings("published_risk_weights", "tie_break"),
        code=code("repeat_seeds"),
    script:
        "../../scripts/repeat_seeds.py"


rule judge_claims:
    input:
        claims=CLAIMS,
        costs=per_commodity("results/{commodity}/evaluation/costs.csv"),
        tuning=per_commodity("results/{commodity}/tuning/summary.csv"),
        repeats=per_commodity("results/{commodity}/seeds.csv"),
    output:
        reported("results/claims.csv", "claims", "Verdict"),
    log:
        "logs/judge_claims.log",
    conda:
        ENVIRONMENT
    params:
        **settings("risk_weights", "published_risk_weights", "tie_break"),
        names=fetched,
        code=code("judge_claims"),
    script:
        "../../scripts/judge_claims.py"


rule compare_fits:
    input:
        solutions=expand("results/{{commodity}}/{fit}/solutions.csv", fit=COMPARED_FITS),
        demands="results/{commodity}/evaluation/demands.csv",
    output:
        "results/{commodity}/fits.csv",
    log:
        "logs/{commodity}/compare_fits.log",
    conda:
        ENVIRONMENT
    params:
        **settings("risk_weights", "demand"),
        fits=COMPARED_FITS,
        code=code("compare_fits"),
    script:
        "../../scripts/compare_fits.py"


rule audit_ledger:
    input:
        solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
        forecasts=f"results/{{commodity}}/{FIT}/forecasts.csv",
        covariances=f"results/{{commodity}}/{FIT}/covariances.csv",
        ledger="results/{commodity}/evaluation/ledger.csv",
        costs="results/{commodity}/evaluation/costs.csv",
    output:
        decisions="results/{commodity}/audit/decisions.csv",
        balances="results/{commodity}/audit/balances.csv",
    log:
        "logs/{commodity}/audit_ledger.log",
    conda:
        ENVIRONMENT
    params:
        **settings("seed", "demand", "risk_weights"),
        decisions=SETTINGS["audit"]["decisions"],
        code=code("audit_ledger"),
    script:
        "../../scripts/audit_ledger.py"


# Apart from audit_ledger, so that a failure leaves the differences on disk.
rule check_audit:
    input:
        decisions=per_commodity("results/{commodity}/audit/decisions.csv"),
        balances=per_commodity("results/{commodity}/audit/balances.csv"),
    output:
        reported("results/audit.csv", "audit", "Evidence"),
    log:
        "logs/check_audit.log",
    conda:
        ENVIRONMENT
    params:
        tolerance=SETTINGS["audit"]["tolerance"],
        names=fetched,
        code=code("check_audit"),
    script:
        "../../scripts/check_audit.py"


rule collect_headlines:
    input:
        claims="results/claims.csv",
        fits=per_commodity("results/{commodity}/fits.csv"),
        weights=per_commodity("results/{commodity}/risk_weights.csv"),
    output:
        "results/headlines.csv",
    log:
        "logs/collect_headlines.log",
    conda:
        ENVIRONMENT
    params:
        names=fetched,
        code=code("collect_headlines"),
    script:
        "../../scripts/collect_headlines.py"


rule check_headlines:
    input:
        found="results/headlines.csv",
        expected="tests/expected_headlines.csv",
    log:
        "logs/check_headlines.log",
    conda:
        ENVIRONMENT
    params:
        code=code("check_headlines"),
    script:
        "../../scripts/check_headlines.py"
