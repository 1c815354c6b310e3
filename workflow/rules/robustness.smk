# Whether the result holds at other holding costs, and after the paper's last month.


rule test_robustness:
    input:
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
        prices="results/{commodity}/prices.csv",
        in_sample_forecasts="results/{commodity}/in_sample/forecasts.csv",
        in_sample_covariances="results/{commodity}/in_sample/covariances.csv",
        real_time_forecasts="results/{commodity}/real_time/forecasts.csv",
        real_time_covariances="results/{commodity}/real_time/covariances.csv",
        demands="results/{commodity}/evaluation/demands.csv",
        own_demands=(
            [] if IS_SHARED else "results/{commodity}/evaluation/policy_demands.csv"
        ),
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
        python=python_command,
        script=script_path("test_robustness.py"),
        code=code_hash("test_robustness.py"),
    message:
        "Trying other holding costs and later months on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --quotes {input.quotes:q}"
        " --deflator {input.deflator:q}"
        " --prices {input.prices:q}"
        " --in-sample-forecasts {input.in_sample_forecasts:q}"
        " --in-sample-covariances {input.in_sample_covariances:q}"
        " --real-time-forecasts {input.real_time_forecasts:q}"
        " --real-time-covariances {input.real_time_covariances:q}"
        " --demands {input.demands:q}"
        " --own-demands {input.own_demands:q}"
        " --out-holding {output.holding:q}"
        " --out-break-even {output.break_even:q}"
        " --out-after-publication {output.after_publication:q}"
        " --config {params.config:q} --log {log:q}"
