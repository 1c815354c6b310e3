# The grid of readings of the paper.


rule run_readings:
    input:
        "results/{commodity}/prices.csv",
    output:
        "results/studies/readings/{commodity}_{fit}.csv",
    log:
        "logs/studies/run_readings_{commodity}_{fit}.log",
    conda:
        ENVIRONMENT
    params:
        **settings("seed", "repeats", "demand", "risk_weights", "tie_break"),
        **settings("published_risk_weights", "forecast", "horizon", "holding_rate"),
        windows=of_commodity("windows"),
        scale=of_commodity("scale"),
        code=code("run_readings"),
    script:
        "../../scripts/run_readings.py"


rule rank_readings:
    input:
        readings=reading_tables,
        claims=CLAIMS,
    output:
        ranking="results/studies/readings.csv",
    log:
        "logs/studies/rank_readings.log",
    conda:
        ENVIRONMENT
    params:
        **settings("risk_weights"),
        code=code("rank_readings"),
    script:
        "../../scripts/rank_readings.py"


rule plot_readings:
    input:
        ranking="results/studies/readings.csv",
        claims=CLAIMS,
    output:
        figure("studies/readings", "readings", "Studies"),
    log:
        "logs/studies/plot_readings.log",
    conda:
        ENVIRONMENT
    params:
        code=code("plot_readings"),
    script:
        "../../scripts/plot_readings.py"
