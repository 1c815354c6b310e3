# Further copies of any figure, drawn by the script and from the tables that made it,
# and of any small table as LaTeX.
#
# In:  a figure's PDF, and the log of its job; a table
# Out: figures/<stem>.svg, .tiff and .eps; figures/report/<stem>.pdf, at the reports' own size
#      and font; and results/<table>.tex
#
# These rules read no stamp. A copy is made again with its original, be that a run's or a sweep's.

from forwardbuy.replication.workflow.code import workflow_fingerprint


rule redraw_as_svg:
    input:
        figure="figures/{stem}.pdf",
    output:
        redrawn="figures/{stem}.svg",
    log:
        "logs/redraw_as_svg_{stem}.log",
    benchmark:
        "logs/times/redraw_as_svg_{stem}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("redraw_figure.py"),
    message:
        "Drawing {wildcards.stem} as SVG"
    shell:
        "{params.command} --log {log:q}"


rule redraw_as_tiff:
    input:
        figure="figures/{stem}.pdf",
    output:
        redrawn="figures/{stem}.tiff",
    log:
        "logs/redraw_as_tiff_{stem}.log",
    benchmark:
        "logs/times/redraw_as_tiff_{stem}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("redraw_figure.py"),
    message:
        "Drawing {wildcards.stem} as TIFF"
    shell:
        "{params.command} --log {log:q}"


rule redraw_as_eps:
    input:
        figure="figures/{stem}.pdf",
    output:
        redrawn="figures/{stem}.eps",
    log:
        "logs/redraw_as_eps_{stem}.log",
    benchmark:
        "logs/times/redraw_as_eps_{stem}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("redraw_figure.py"),
    message:
        "Drawing {wildcards.stem} as EPS"
    shell:
        "{params.command} --log {log:q}"


rule redraw_for_report:
    input:
        figure="figures/{stem}.pdf",
    output:
        redrawn="figures/report/{stem}.pdf",
    log:
        "logs/redraw_for_report_{stem}.log",
    benchmark:
        "logs/times/redraw_for_report_{stem}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("redraw_figure.py"),
        # An edit may change this copy and leave a narrow figure as it was.
        workflow_code=workflow_fingerprint(ROOT),
    message:
        "Drawing {wildcards.stem} for the report"
    shell:
        "{params.command} --log {log:q}"


rule write_latex:
    input:
        table="results/{result}.csv",
    output:
        latex="results/{result}.tex",
    log:
        "logs/write_latex_{result}.log",
    benchmark:
        "logs/times/write_latex_{result}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("write_latex.py"),
    message:
        "Writing {wildcards.result} as LaTeX"
    shell:
        "{params.command} --log {log:q}"
