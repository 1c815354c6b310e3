# Why buying ahead pays or does not: price risk, the forecast's skill, and myopia.


rule run_price_risk:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        risks="results/studies/price_risk/{commodity}.csv",
    log:
        "logs/run_price_risk_{commodity}.log",
    benchmark:
        "logs/times/run_price_risk_{commodity}.tsv"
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
            "seed",
            "risk_weights",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("run_price_risk.py"),
        code=code_hash("run_price_risk.py"),
    message:
        "Measuring the price risk of {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --prices {input.prices:q}"
        " --out-risks {output.risks:q}"
        " --config {params.config:q} --log {log:q}"


rule run_skill:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        ratios="results/studies/skill/{commodity}.csv",
    log:
        "logs/run_skill_{commodity}.log",
    benchmark:
        "logs/times/run_skill_{commodity}.tsv"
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
            "seed",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("run_skill.py"),
        code=code_hash("run_skill.py"),
    message:
        "Varying the forecast's skill on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --prices {input.prices:q}"
        " --out-ratios {output.ratios:q}"
        " --config {params.config:q} --log {log:q}"


rule run_myopia:
    input:
        prices="results/{commodity}/prices.csv",
    output:
        ratios="results/studies/myopia/{commodity}.csv",
    log:
        "logs/run_myopia_{commodity}.log",
    benchmark:
        "logs/times/run_myopia_{commodity}.tsv"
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
            "seed",
            "holding_base",
            "commodities.{commodity}.windows",
        ),
        python=python_command,
        script=script_path("run_myopia.py"),
        code=code_hash("run_myopia.py"),
    message:
        "Measuring the cost of myopia on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --prices {input.prices:q}"
        " --out-ratios {output.ratios:q}"
        " --config {params.config:q} --log {log:q}"


rule plot_frontiers:
    input:
        risks=for_each_commodity("results/studies/price_risk/{commodity}.csv"),
        skills=for_each_commodity("results/studies/skill/{commodity}.csv"),
    output:
        price_risk=[
            "figures/studies/price_risk.pdf",
            report(
                "figures/studies/price_risk.png",
                caption="../report/price_risk.rst",
                category="Studies",
            ),
        ],
        skill=[
            "figures/studies/skill.pdf",
            report(
                "figures/studies/skill.png",
                caption="../report/skill.rst",
                category="Studies",
            ),
        ],
    log:
        "logs/plot_frontiers.log",
    benchmark:
        "logs/times/plot_frontiers.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("commodities.*.label"),
        python=python_command,
        script=script_path("plot_frontiers.py"),
        code=code_hash("plot_frontiers.py"),
    message:
        "Drawing the frontiers"
    shell:
        "{params.python} {params.script:q}"
        " --risks {input.risks:q}"
        " --skills {input.skills:q}"
        " --out-price-risk {output.price_risk:q}"
        " --out-skill {output.skill:q}"
        " --config {params.config:q} --log {log:q}"
