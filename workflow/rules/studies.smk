# Whether buying ahead pays in real time, on other series and at other pricings.


rule gather_series:
    input:
        quotes=for_each_commodity("results/sources/{commodity}.csv"),
        deflator="results/sources/deflator.csv",
        fuels=sorted(ROOT.glob("data/snapshot/fuels/*.csv")),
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
        "../../envs/jobs.yaml"
    params:
        config=config_keys("studies", "deflator.base_month", *FETCH_KEYS, "refresh"),
        python=python_command,
        script=script_path("gather_series.py"),
        code=code_hash("gather_series.py"),
        saved_files=saved_files,
    message:
        "Gathering the series of the studies"
    shell:
        "{params.python} {params.script:q}"
        " --quotes {input.quotes:q}"
        " --deflator {input.deflator:q}"
        " --fuels {input.fuels:q}"
        " --out-series {output.series:q}"
        " --out-daily {output.daily:q}"
        " --out-inputs {output.inputs:q}"
        " --config {params.config:q} --log {log:q}"


rule gather_spot_quotes:
    input:
        begun=".snakemake/records_begun",
    output:
        quotes="results/studies/spot_quotes.csv",
        inputs="results/studies/spot_inputs.csv",
    log:
        "logs/gather_spot_quotes.log",
    benchmark:
        "logs/times/gather_spot_quotes.tsv"
    localrule: True
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "studies.spot_url",
            "studies.spot_span",
            "studies.spot_reference",
            *FETCH_KEYS,
            "refresh",
        ),
        python=python_command,
        script=script_path("gather_spot_quotes.py"),
        code=code_hash("gather_spot_quotes.py"),
        saved_files=saved_files,
    message:
        "Gathering EIA's spot prices"
    shell:
        "{params.python} {params.script:q}"
        " --out-quotes {output.quotes:q}"
        " --out-inputs {output.inputs:q}"
        " --config {params.config:q} --log {log:q}"


rule run_panel:
    input:
        series="results/studies/series.csv",
    output:
        savings="results/studies/panel/{part}_savings.csv",
        accuracy="results/studies/panel/{part}_accuracy.csv",
    log:
        "logs/run_panel_{part}.log",
    benchmark:
        "logs/times/run_panel_{part}.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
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
        python=python_command,
        script=script_path("run_panel.py"),
        code=code_hash("run_panel.py"),
        policy_code=extra_policies_hash,
    message:
        "Running part {wildcards.part} of the panel"
    shell:
        "{params.python} {params.script:q}"
        " --part {wildcards.part:q}"
        " --series {input.series:q}"
        " --out-savings {output.savings:q}"
        " --out-accuracy {output.accuracy:q}"
        " --config {params.config:q} --log {log:q}"


rule summarise_panel:
    input:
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
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("summarise_panel.py"),
        code=code_hash("summarise_panel.py"),
    message:
        "Summarising the panel"
    shell:
        "{params.python} {params.script:q}"
        " --savings {input.savings:q}"
        " --scores {input.scores:q}"
        " --out-panel {output.panel:q}"
        " --out-accuracy {output.accuracy:q}"
        " --log {log:q}"


rule run_month_ends:
    input:
        series="results/studies/series.csv",
    output:
        ratios="results/studies/month_ends.csv",
    log:
        "logs/run_month_ends.log",
    benchmark:
        "logs/times/run_month_ends.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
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
        python=python_command,
        script=script_path("run_month_ends.py"),
        code=code_hash("run_month_ends.py"),
        policy_code=extra_policies_hash,
    message:
        "Comparing averages with month ends"
    shell:
        "{params.python} {params.script:q}"
        " --series {input.series:q}"
        " --out-ratios {output.ratios:q}"
        " --config {params.config:q} --log {log:q}"


rule run_pricings:
    input:
        daily="results/studies/daily_quotes.csv",
    output:
        ratios="results/studies/pricings.csv",
        coverage="results/studies/pricing_coverage.csv",
    log:
        "logs/run_pricings.log",
    benchmark:
        "logs/times/run_pricings.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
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
        python=python_command,
        script=script_path("run_pricings.py"),
        code=code_hash("run_pricings.py"),
        policy_code=extra_policies_hash,
    message:
        "Back-testing the pricings"
    shell:
        "{params.python} {params.script:q}"
        " --daily {input.daily:q}"
        " --out-ratios {output.ratios:q}"
        " --out-coverage {output.coverage:q}"
        " --config {params.config:q} --log {log:q}"


rule run_spot_pricings:
    input:
        quotes="results/studies/spot_quotes.csv",
    output:
        ratios="results/studies/spot_pricings.csv",
    log:
        "logs/run_spot_pricings.log",
    benchmark:
        "logs/times/run_spot_pricings.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("studies.spot_span", "horizon", "holding_rate"),
        python=python_command,
        script=script_path("run_spot_pricings.py"),
        code=code_hash("run_spot_pricings.py"),
    message:
        "Back-testing the pricings on EIA's spot prices"
    shell:
        "{params.python} {params.script:q}"
        " --quotes {input.quotes:q}"
        " --out-ratios {output.ratios:q}"
        " --config {params.config:q} --log {log:q}"


rule plot_panel:
    input:
        ratios="results/studies/panel.csv",
        quotes="results/studies/month_ends.csv",
    output:
        panel=[
            "figures/studies/panel.pdf",
            report(
                "figures/studies/panel.png",
                caption="../report/panel.rst",
                category="Studies",
            ),
        ],
        month_ends=[
            "figures/studies/month_ends.pdf",
            report(
                "figures/studies/month_ends.png",
                caption="../report/month_ends.rst",
                category="Studies",
            ),
        ],
    log:
        "logs/plot_panel.log",
    benchmark:
        "logs/times/plot_panel.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("plot_panel.py"),
        code=code_hash("plot_panel.py"),
    message:
        "Drawing the panel"
    shell:
        "{params.python} {params.script:q}"
        " --ratios {input.ratios:q}"
        " --quotes {input.quotes:q}"
        " --out-panel {output.panel:q}"
        " --out-month-ends {output.month_ends:q}"
        " --log {log:q}"


rule plot_pricings:
    input:
        ratios="results/studies/pricings.csv",
    output:
        pricings=[
            "figures/studies/pricings.pdf",
            report(
                "figures/studies/pricings.png",
                caption="../report/pricings.rst",
                category="Studies",
            ),
        ],
    log:
        "logs/plot_pricings.log",
    benchmark:
        "logs/times/plot_pricings.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("plot_pricings.py"),
        code=code_hash("plot_pricings.py"),
    message:
        "Drawing the pricings"
    shell:
        "{params.python} {params.script:q}"
        " --ratios {input.ratios:q}"
        " --out-pricings {output.pricings:q}"
        " --log {log:q}"
