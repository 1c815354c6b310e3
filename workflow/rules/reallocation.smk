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
        "logs/{commodity}/trace_savings.log",
    params:
        step("trace_savings", *WEIGHTS),
    run:
        run_step(rule, wildcards, input, output, log)


rule plot_timeline:
    input:
        timeline="results/{commodity}/timeline.csv",
    output:
        figure=figure("timeline_{commodity}", "timeline", "Evidence"),
    log:
        "logs/{commodity}/plot_timeline.log",
    params:
        step("plot_timeline", *own("unit")),
    run:
        run_step(rule, wildcards, input, output, log)
