# The verdict on the paper's claims, and the audit of the run.


rule repeat_seeds:
    input:
        solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
    output:
        repeats="results/{commodity}/{draws}.csv",
    log:
        "logs/{commodity}/repeat_{draws}.log",
    params:
        step("repeat_seeds", *WEIGHTS, "demand_draws", "seed", "repeats", "tie_break"),
    run:
        run_step(rule, wildcards, input, output, log)


rule judge_claims:
    input:
        claims=CLAIMS,
        sources=fetched_sources,
        costs=per_commodity("results/{commodity}/evaluation/costs.csv"),
        tuning=per_commodity("results/{commodity}/tuning/summary.csv"),
        shared=per_commodity(f"results/{{commodity}}/{SEEDS['shared']}.csv"),
        independent=per_commodity(f"results/{{commodity}}/{SEEDS['independent']}.csv"),
    output:
        verdicts=reported("results/claims.csv", "claims", "Verdict"),
        departures="results/departures.csv",
        draws="results/draws.csv",
    log:
        "logs/judge_claims.log",
    params:
        step("judge_claims", *STUDY_KEYS),
    run:
        run_step(rule, wildcards, input, output, log)


rule probe_forecasts:
    input:
        solutions=f"results/{{commodity}}/{FIT}/solutions.csv",
        forecasts=f"results/{{commodity}}/{FIT}/forecasts.csv",
        covariances=f"results/{{commodity}}/{FIT}/covariances.csv",
        demands="results/{commodity}/evaluation/demands.csv",
    output:
        probes="results/{commodity}/probes.csv",
        limits="results/{commodity}/limits.csv",
    log:
        "logs/{commodity}/probe_forecasts.log",
    params:
        step(
            "probe_forecasts",
            *WEIGHTS,
            "demand_draws",
            "seed",
            "repeats",
            "tie_break",
            "golabi_nesting",
        ),
    run:
        run_step(rule, wildcards, input, output, log)


rule diagnose_claims:
    input:
        verdicts="results/claims.csv",
        probes=per_commodity("results/{commodity}/probes.csv"),
        limits=per_commodity("results/{commodity}/limits.csv"),
    output:
        diagnoses="results/diagnoses.csv",
    log:
        "logs/diagnose_claims.log",
    params:
        step("diagnose_claims", "risk_weights"),
    run:
        run_step(rule, wildcards, input, output, log)


rule compare_fits:
    input:
        in_sample="results/{commodity}/in_sample/solutions.csv",
        real_time="results/{commodity}/real_time/solutions.csv",
        extra=EXTRA_SOLUTIONS,
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=own_demands("evaluation"),
    output:
        fits="results/{commodity}/fits.csv",
    log:
        "logs/{commodity}/compare_fits.log",
    params:
        step("compare_fits", *WEIGHTS),
    run:
        run_step(rule, wildcards, input, output, log)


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
    params:
        step("audit_ledger", *WEIGHTS, "seed", "audit.decisions"),
    run:
        run_step(rule, wildcards, input, output, log)


# Apart from audit_ledger, so that a failure leaves the differences on disk.
rule check_audit:
    input:
        sources=fetched_sources,
        decisions=per_commodity("results/{commodity}/audit/decisions.csv"),
        balances=per_commodity("results/{commodity}/audit/balances.csv"),
    output:
        audit=reported("results/audit.csv", "audit", "Evidence"),
    log:
        "logs/check_audit.log",
    params:
        step("check_audit", "audit.tolerance"),
    run:
        run_step(rule, wildcards, input, output, log)


rule collect_headlines:
    input:
        sources=fetched_sources,
        claims="results/claims.csv",
        fits=per_commodity("results/{commodity}/fits.csv"),
        weights=per_commodity("results/{commodity}/risk_weights.csv"),
    output:
        headlines="results/headlines.csv",
    log:
        "logs/collect_headlines.log",
    params:
        step("collect_headlines"),
    run:
        run_step(rule, wildcards, input, output, log)


rule check_headlines:
    input:
        found="results/headlines.csv",
        expected="tests/expected_headlines.csv",
    log:
        "logs/check_headlines.log",
    params:
        step("check_headlines"),
    run:
        run_step(rule, wildcards, input, output, log)
