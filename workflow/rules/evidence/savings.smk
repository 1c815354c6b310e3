# What the saving depends on.
#
# In:  each commodity's prices, demands, and forecasts and solutions under both fits
# Out: under results/<commodity>/, fits.csv, attribution.csv, build_up.csv, accuracy.csv,
#      reallocation.csv, timeline.csv, holding.csv, break_even.csv, after_publication.csv,
#      history.csv, placebo.csv and walks.csv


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
        "../../../envs/jobs.yaml"
    params:
        **run_script("compare_fits.py"),
        config=config_keys("risk_weights", "published_risk_weights", "demand"),
    message:
        "Comparing the two fits on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule attribute_savings:
    input:
        RECORDS_BEGUN,
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
        in_sample="results/{commodity}/in_sample/solutions.csv",
        in_sample_forecasts="results/{commodity}/in_sample/forecasts.csv",
        real_time="results/{commodity}/real_time/solutions.csv",
        real_time_forecasts="results/{commodity}/real_time/forecasts.csv",
        extra=EXTRA_SOLUTIONS,
        extra_later=(
            "results/{commodity}/extra_policies/later_solutions.csv"
            if SETTINGS.extra_policies
            else []
        ),
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=policy_demands("evaluation"),
    output:
        attribution="results/{commodity}/attribution.csv",
        build_up="results/{commodity}/build_up.csv",
        accuracy="results/{commodity}/accuracy.csv",
    log:
        "logs/attribute_savings_{commodity}.log",
    benchmark:
        "logs/times/attribute_savings_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("attribute_savings.py"),
        config=config_keys(
            "risk_weights",
            "published_risk_weights",
            "demand",
            "forecast",
            "horizon",
            "golabi_nesting",
            "golabi_window",
            "deflator.base_month",
            "commodities.{commodity}.scale",
            "commodities.{commodity}.windows",
        ),
    message:
        "Splitting the savings on {wildcards.commodity} into carry and timing"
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
        "../../../envs/jobs.yaml"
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
        "../../../envs/jobs.yaml"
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
        "../../../envs/jobs.yaml"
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
        "../../../envs/jobs.yaml"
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


rule draw_walks:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=policy_demands("evaluation"),
    output:
        walks="results/{commodity}/walks.csv",
    log:
        "logs/draw_walks_{commodity}.log",
    benchmark:
        "logs/times/draw_walks_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("draw_walks.py"),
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
        "Running the placebo on random walks like {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
