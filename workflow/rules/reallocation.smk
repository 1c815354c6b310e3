# What reallocation is worth, and when each policy makes its money.


rule trace_savings:
    input:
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
        config=config_keys("risk_weights", "published_risk_weights", "demand"),
        python=python_command,
        script=script_path("trace_savings.py"),
        code=code_hash("trace_savings.py"),
    message:
        "Tracing the savings on {wildcards.commodity}"
    shell:
        "{params.python} {params.script:q}"
        " --commodity {wildcards.commodity:q}"
        " --in-sample {input.in_sample:q}"
        " --real-time {input.real_time:q}"
        " --demands {input.demands:q}"
        " --out-reallocation {output.reallocation:q}"
        " --out-timeline {output.timeline:q}"
        " --config {params.config:q} --log {log:q}"
