# What the saving depends on, and a check of the run against the printed programs.
#
# In:  each commodity's prices, forecasts and solutions under both fits, demands and ledger
# Out: under results/<commodity>/, fits.csv, reallocation.csv, timeline.csv, holding.csv,
#      break_even.csv, after_publication.csv, history.csv, placebo.csv and audit/; and
#      results/audit.csv


rule compare_fits:
    input:
        RECORDS_BEGUN,
        in_sample="results/{commodity}/in_sample/solutions.csv",
        real_time="results/{commodity}/real_time/solutions.csv",
        extra=EXTRA_SOLUTIONS,
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=policy_demands("evaluation"),
    output:
        fits="results/{commodity}/fits.csv",
    log:
        "logs/compare_fits_{commodity}.log",
    benchmark:
        "logs/times/compare_fits_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("compare_fits.py"),
        config=config_keys("risk_weights", "published_risk_weights", "demand"),
    message:
        "Comparing the two fits on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule trace_savings:
    input:
        RECORDS_BEGUN,
        in_sample="results/{commodity}/in_sample/solutions.csv",
        real_time="results/{commodity}/real_time/solutions.csv",
        demands="results/{commodity}/evaluation/demands.csv",
    output:
        reallocation="results/{commodity}/reallocation.csv",
        timeline="results/{commodity}/timeline.csv",
    log:
        "logs/trace_savings_{commodity}.log",
    benchmark:
        "logs/times/trace_savings_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("trace_savings.py"),
        config=config_keys("risk_weights", "published_risk_weights", "demand"),
    message:
        "Tracing the savings on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule test_robustness:
    input:
        RECORDS_BEGUN,
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
        prices="results/{commodity}/prices.csv",
        in_sample_forecasts="results/{commodity}/in_sample/forecasts.csv",
        in_sample_covariances="results/{commodity}/in_sample/covariances.csv",
        real_time_forecasts="results/{commodity}/real_time/forecasts.csv",
        real_time_covariances="results/{commodity}/real_time/covariances.csv",
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=policy_demands("evaluation"),
    output:
        holding="results/{commodity}/holding.csv",
        break_even="results/{commodity}/break_even.csv",
        after_publication="results/{commodity}/after_publication.csv",
    log:
        "logs/test_robustness_{commodity}.log",
    benchmark:
        "logs/times/test_robustness_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("test_robustness.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "holding_rate",
            "holding_base",
            "forecast",
            "horizon",
            "deflator.base_month",
            "commodities.{commodity}.scale",
            "commodities.{commodity}.windows",
        ),
    message:
        "Trying other holding costs and later months on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule vary_history:
    input:
        RECORDS_BEGUN,
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=policy_demands("evaluation"),
    output:
        history="results/{commodity}/history.csv",
    log:
        "logs/vary_history_{commodity}.log",
    benchmark:
        "logs/times/vary_history_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("vary_history.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "holding_rate",
            "forecast",
            "horizon",
            "accept_prices",
            "deflator.base_month",
            "commodities.{commodity}.scale",
            "commodities.{commodity}.windows",
        ),
    message:
        "Trying other starts of the history on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule shuffle_prices:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=policy_demands("evaluation"),
    output:
        placebo="results/{commodity}/placebo.csv",
    log:
        "logs/shuffle_prices_{commodity}.log",
    benchmark:
        "logs/times/shuffle_prices_{commodity}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("shuffle_prices.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "holding_rate",
            "forecast",
            "horizon",
            "holding_base",
            "golabi_nesting",
            "golabi_window",
            "seed",
            "placebo",
            "commodities.{commodity}.windows",
        ),
    message:
        "Running the placebo on shuffled prices of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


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
        "../../envs/jobs.yaml"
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
            "results/audit.csv", caption="../report/audit.rst", category="Evidence"
        ),
    log:
        "logs/check_audit.log",
    benchmark:
        "logs/times/check_audit.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("check_audit.py"),
        config=config_keys("audit.tolerance"),
    message:
        "Checking the audit"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
