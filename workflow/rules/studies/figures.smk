# The studies' figures.
#
# In:  results/studies/, and config/claims.csv
# Out: figures/studies/, each as PDF and PNG, with its numbers as CSV


rule plot_readings:
    input:
        RECORDS_BEGUN,
        ranking="results/studies/readings.csv",
    output:
        **figure_with_numbers("figures/studies/readings", "readings.rst", "Studies"),
    log:
        "logs/plot_readings.log",
    benchmark:
        "logs/times/plot_readings.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_readings.py", claims=[CLAIMS]),
        config=config_keys("figures"),
    message:
        "Drawing the readings"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_panel:
    input:
        RECORDS_BEGUN,
        ratios="results/studies/panel.csv",
    output:
        **figure_with_numbers("figures/studies/panel", "panel.rst", "Studies"),
    log:
        "logs/plot_panel.log",
    benchmark:
        "logs/times/plot_panel.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_panel.py"),
        config=config_keys("figures", "extra_policies"),
        policy_code=extra_policies_hash,
    message:
        "Drawing the panel"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_month_ends:
    input:
        RECORDS_BEGUN,
        ratios="results/studies/month_ends.csv",
    output:
        **figure_with_numbers("figures/studies/month_ends", "month_ends.rst", "Studies"),
    log:
        "logs/plot_month_ends.log",
    benchmark:
        "logs/times/plot_month_ends.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_month_ends.py"),
        config=config_keys("figures", "extra_policies"),
        policy_code=extra_policies_hash,
    message:
        "Drawing the month-end quotes"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_pricings:
    input:
        RECORDS_BEGUN,
        ratios="results/studies/pricings.csv",
    output:
        **figure_with_numbers("figures/studies/pricings", "pricings.rst", "Studies"),
    log:
        "logs/plot_pricings.log",
    benchmark:
        "logs/times/plot_pricings.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_pricings.py"),
        config=config_keys("figures"),
    message:
        "Drawing the pricings"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_price_risk:
    input:
        RECORDS_BEGUN,
        risks=for_each_commodity("results/studies/price_risk/{commodity}.csv"),
    output:
        **figure_with_numbers("figures/studies/price_risk", "price_risk.rst", "Studies"),
    log:
        "logs/plot_price_risk.log",
    benchmark:
        "logs/times/plot_price_risk.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_price_risk.py"),
        config=config_keys("figures", "commodities.*.label"),
    message:
        "Drawing cost against price risk"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule plot_skill:
    input:
        RECORDS_BEGUN,
        skills=for_each_commodity("results/studies/skill/{commodity}.csv"),
    output:
        **figure_with_numbers("figures/studies/skill", "skill.rst", "Studies"),
    log:
        "logs/plot_skill.log",
    benchmark:
        "logs/times/plot_skill.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("plot_skill.py"),
        config=config_keys("figures", "commodities.*.label"),
    message:
        "Drawing cost against skill"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
