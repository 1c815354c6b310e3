# The report on the studies.
#
# In:  the studies' tables and figures, and paper/source/
# Out: paper/studies.pdf


rule typeset_studies:
    input:
        RECORDS_BEGUN,
        sources="results/sources/sources.csv",
        tables=study_tables,
        figures=for_reports(study_figures([".pdf"])),
    output:
        document=report(
            "paper/studies.pdf", caption="../../report/studies.rst", category="Studies"
        ),
    log:
        "logs/typeset_studies.log",
    benchmark:
        "logs/times/typeset_studies.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script(
            "typeset_studies.py",
            source=[TYPST / "studies.typ"],
            parts=[*DOCUMENT_PARTS, CLAIMS],
        ),
        config=config_keys(*STUDY_KEYS),
    message:
        "Typesetting the studies"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
