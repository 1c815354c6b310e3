# Whether buying ahead pays on other series and at other pricings, and why it does or does not.
#
# In:  each commodity's prices, the further series, and data/snapshot/fuels/
# Out: results/studies/


rule gather_series:
    input:
        RECORDS_BEGUN,
        quotes=for_each_commodity("results/sources/{commodity}.csv"),
        deflator="results/sources/deflator.csv",
    output:
        series="results/studies/series.csv",
        daily="results/studies/daily_quotes.csv",
        inputs="results/studies/inputs.csv",
    log:
        "logs/gather_series.log",
    benchmark:
        "logs/times/gather_series.tsv"
    localrule: True
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script(
            "gather_series.py", fuels=sorted(ROOT.glob("data/snapshot/fuels/*.csv"))
        ),
        config=config_keys("studies", "deflator.base_month", *FETCH_KEYS, "refresh"),
        saved_files=saved_files,
    message:
        "Gathering the series of the studies"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule gather_spot_quotes:
    input:
        RECORDS_BEGUN,
    output:
        quotes="results/studies/spot_quotes.csv",
        inputs="results/studies/spot_inputs.csv",
    log:
        "logs/gather_spot_quotes.log",
    benchmark:
        "logs/times/gather_spot_quotes.tsv"
    localrule: True
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("gather_spot_quotes.py"),
        config=config_keys(
            "studies.spot_url",
            "studies.spot_span",
            "studies.spot_reference",
            *FETCH_KEYS,
            "refresh",
        ),
        saved_files=saved_files,
    message:
        "Gathering EIA's spot prices"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_panel:
    input:
        RECORDS_BEGUN,
        series="results/studies/series.csv",
    output:
        savings="results/studies/panel/{part}_savings.csv",
        accuracy="results/studies/panel/{part}_accuracy.csv",
    log:
        "logs/run_panel_{part}.log",
    benchmark:
        "logs/times/run_panel_{part}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_panel.py"),
        config=config_keys(
            "studies",
            "horizon",
            "holding_rate",
            "published_risk_weights",
            "forecast",
            "golabi_nesting",
            "golabi_window",
            "extra_policies",
        ),
        policy_code=extra_policies_hash,
    message:
        "Running part {wildcards.part} of the panel"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule summarise_panel:
    input:
        RECORDS_BEGUN,
        savings=expand(
            "results/studies/panel/{part}_savings.csv", part=range(PANEL_PARTS)
        ),
        scores=expand(
            "results/studies/panel/{part}_accuracy.csv", part=range(PANEL_PARTS)
        ),
    output:
        panel="results/studies/panel.csv",
        accuracy="results/studies/accuracy.csv",
    log:
        "logs/summarise_panel.log",
    benchmark:
        "logs/times/summarise_panel.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("summarise_panel.py"),
    message:
        "Summarising the panel"
    shell:
        "{params.command} --log {log:q}"


rule run_month_ends:
    input:
        RECORDS_BEGUN,
        series="results/studies/series.csv",
    output:
        ratios="results/studies/month_ends.csv",
    log:
        "logs/run_month_ends.log",
    benchmark:
        "logs/times/run_month_ends.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_month_ends.py"),
        config=config_keys(
            "studies",
            "horizon",
            "holding_rate",
            "published_risk_weights",
            "forecast",
            "golabi_nesting",
            "golabi_window",
            "extra_policies",
        ),
        policy_code=extra_policies_hash,
    message:
        "Comparing averages with month ends"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_pricings:
    input:
        RECORDS_BEGUN,
        daily="results/studies/daily_quotes.csv",
    output:
        ratios="results/studies/pricings.csv",
        coverage="results/studies/pricing_coverage.csv",
    log:
        "logs/run_pricings.log",
    benchmark:
        "logs/times/run_pricings.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_pricings.py"),
        config=config_keys(
            "studies",
            "horizon",
            "holding_rate",
            "published_risk_weights",
            "forecast",
            "golabi_nesting",
            "golabi_window",
            "extra_policies",
        ),
        policy_code=extra_policies_hash,
    message:
        "Back-testing the pricings"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_spot_pricings:
    input:
        RECORDS_BEGUN,
        quotes="results/studies/spot_quotes.csv",
    output:
        ratios="results/studies/spot_pricings.csv",
    log:
        "logs/run_spot_pricings.log",
    benchmark:
        "logs/times/run_spot_pricings.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_spot_pricings.py"),
        config=config_keys("studies.spot_span", "horizon", "holding_rate"),
    message:
        "Back-testing the pricings on EIA's spot prices"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_price_risk:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        risks="results/studies/price_risk/{commodity}.csv",
    log:
        "logs/run_price_risk_{commodity}.log",
    benchmark:
        "logs/times/run_price_risk_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_price_risk.py"),
        config=config_keys(
            "studies",
            "horizon",
            "holding_rate",
            "published_risk_weights",
            "forecast",
            "golabi_nesting",
            "golabi_window",
            "seed",
            "risk_weights",
            "commodities.{commodity}.windows",
        ),
    message:
        "Measuring the price risk of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_skill:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        ratios="results/studies/skill/{commodity}.csv",
    log:
        "logs/run_skill_{commodity}.log",
    benchmark:
        "logs/times/run_skill_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_skill.py"),
        config=config_keys(
            "studies",
            "horizon",
            "holding_rate",
            "published_risk_weights",
            "forecast",
            "golabi_nesting",
            "golabi_window",
            "seed",
            "commodities.{commodity}.windows",
        ),
    message:
        "Varying the forecast's skill on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule run_myopia:
    input:
        RECORDS_BEGUN,
        prices="results/{commodity}/prices.csv",
    output:
        ratios="results/studies/myopia/{commodity}.csv",
    log:
        "logs/run_myopia_{commodity}.log",
    benchmark:
        "logs/times/run_myopia_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("run_myopia.py"),
        config=config_keys(
            "studies",
            "horizon",
            "holding_rate",
            "published_risk_weights",
            "forecast",
            "golabi_nesting",
            "golabi_window",
            "seed",
            "holding_base",
            "commodities.{commodity}.windows",
        ),
    message:
        "Measuring the cost of myopia on {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
