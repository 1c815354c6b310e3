# The report on the replication, and the pictures in the docs.
#
# In:  the tables and figures that support/targets.smk lists, and paper/source/
# Out: paper/replication.pdf, and docs/figures/ with docs/replication.pdf


rule typeset_report:
    input:
        RECORDS_BEGUN,
        tables=all_tables,
        figures=for_reports(all_figures([".pdf"])),
    output:
        document=report(
            "paper/replication.pdf",
            caption="../../report/replication.rst",
            category="Verdict",
        ),
    log:
        "logs/typeset_report.log",
    benchmark:
        "logs/times/typeset_report.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script(
            "typeset_report.py",
            source=[TYPST / "replication.typ"],
            parts=DOCUMENT_PARTS,
        ),
        config=config_keys(*STUDY_KEYS),
    message:
        "Typesetting the report"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule refresh_gallery:
    input:
        figures=all_figures([".png"]),
        article="paper/replication.pdf",
    log:
        "logs/refresh_gallery.log",
    benchmark:
        "logs/times/refresh_gallery.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("refresh_gallery.py"),
    message:
        "Refreshing the pictures and the article in the docs"
    shell:
        "{params.command} --log {log:q}"
