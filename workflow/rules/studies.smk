# Whether buying ahead pays in real time, and why.

PANEL_PARTS = 4


rule gather_series:
    input:
        unpack(study_quotes),
        fuels=sorted(ROOT.glob("data/snapshot/fuels/*.csv")),
    output:
        series="results/studies/series.csv",
        inputs="results/studies/inputs.csv",
    log:
        "logs/studies/gather_series.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **settings("studies"),
        names=fetched,
        base_month=SETTINGS["deflator"]["base_month"],
        options=FETCH_OPTIONS,
        saved_by_hand=file_stamps([*FETCH_OPTIONS["raw_files"], "data/raw"]),
        code=code("gather_series"),
    script:
        "../../scripts/gather_series.py"


rule run_panel:
    input:
        "results/studies/series.csv",
    output:
        savings="results/studies/panel/{part}_savings.csv",
        accuracy="results/studies/panel/{part}_accuracy.csv",
    log:
        "logs/studies/run_panel_{part}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("studies", "horizon", "holding_rate", "published_risk_weights"),
        parts=PANEL_PARTS,
        code=code("run_panel"),
    script:
        "../../scripts/run_panel.py"


rule summarise_panel:
    input:
        savings=expand(
            "results/studies/panel/{part}_savings.csv", part=range(PANEL_PARTS)
        ),
        accuracy=expand(
            "results/studies/panel/{part}_accuracy.csv", part=range(PANEL_PARTS)
        ),
    output:
        panel="results/studies/panel.csv",
        accuracy="results/studies/accuracy.csv",
    log:
        "logs/studies/summarise_panel.log",
    conda:
        ENVIRONMENT
    params:
        code=code("summarise_panel"),
    script:
        "../../scripts/summarise_panel.py"


rule run_month_ends:
    input:
        "results/studies/series.csv",
    output:
        "results/studies/month_ends.csv",
    log:
        "logs/studies/run_month_ends.log",
    conda:
        ENVIRONMENT
    params:
        **settings("studies", "horizon", "holding_rate", "published_risk_weights"),
        code=code("run_month_ends"),
    script:
        "../../scripts/run_month_ends.py"


rule run_price_risk:
    input:
        "results/{commodity}/prices.csv",
    output:
        "results/studies/price_risk/{commodity}.csv",
    log:
        "logs/studies/run_price_risk_{commodity}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("studies", "horizon", "holding_rate", "seed", "risk_weights"),
        windows=of_commodity("windows"),
        code=code("run_price_risk"),
    script:
        "../../scripts/run_price_risk.py"


rule run_skill:
    input:
        "results/{commodity}/prices.csv",
    output:
        "results/studies/skill/{commodity}.csv",
    log:
        "logs/studies/run_skill_{commodity}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("studies", "horizon", "holding_rate", "seed"),
        windows=of_commodity("windows"),
        code=code("run_skill"),
    script:
        "../../scripts/run_skill.py"


rule run_myopia:
    input:
        "results/{commodity}/prices.csv",
    output:
        "results/studies/myopia/{commodity}.csv",
    log:
        "logs/studies/run_myopia_{commodity}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("studies", "horizon", "holding_rate", "seed"),
        windows=of_commodity("windows"),
        code=code("run_myopia"),
    script:
        "../../scripts/run_myopia.py"


rule plot_panel:
    input:
        panel="results/studies/panel.csv",
        month_ends="results/studies/month_ends.csv",
    output:
        panel=figure("studies/panel", "panel", "Studies"),
        month_ends=figure("studies/month_ends", "month_ends", "Studies"),
    log:
        "logs/studies/plot_panel.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_panel"),
    script:
        "../../scripts/plot_panel.py"


rule plot_frontiers:
    input:
        price_risk=per_commodity("results/studies/price_risk/{commodity}.csv"),
        skill=per_commodity("results/studies/skill/{commodity}.csv"),
    output:
        price_risk=figure("studies/price_risk", "price_risk", "Studies"),
        skill=figure("studies/skill", "skill", "Studies"),
    log:
        "logs/studies/plot_frontiers.log",
    conda:
        ENVIRONMENT
    params:
        labels=fetched_labels,
        code=code("plot_frontiers"),
    script:
        "../../scripts/plot_frontiers.py"
