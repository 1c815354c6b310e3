# The two reports, their manifests, and the pictures in the docs.
#
# In:  the tables and figures that targets.smk lists, and paper/source/
# Out: paper/*.pdf, each run's manifest.json, and docs/figures/


from forwardbuy.replication.workflow.code import workflow_fingerprint

TYPST = ROOT / "paper" / "source"
DOCUMENT_PARTS = sorted([*TYPST.glob("*.typ"), *ROOT.glob("workflow/report/*.rst")])


rule typeset_report:
    input:
        RECORDS_BEGUN,
        tables=all_tables,
        figures=for_reports(all_figures([".pdf"])),
    output:
        document=report(
            "paper/replication.pdf",
            caption="../report/replication.rst",
            category="Verdict",
        ),
    log:
        "logs/typeset_report.log",
    benchmark:
        "logs/times/typeset_report.tsv"
    conda:
        "../../envs/jobs.yaml"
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


rule write_manifest:
    input:
        RECORDS_BEGUN,
        tables=all_tables,
        figures=all_figures(FIGURE_FORMATS),
        document="paper/replication.pdf",
    output:
        manifest="results/manifest.json",
    log:
        "logs/write_manifest.log",
    benchmark:
        "logs/times/write_manifest.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("write_manifest.py"),
        config=config_keys(*RECORDED_KEYS),
        workflow_code=workflow_fingerprint(ROOT),
        policy_code=extra_policies_hash,
        snakemake=versions()["snakemake"],
    message:
        "Writing the manifest"
    shell:
        "{params.command} --snakemake {params.snakemake:q}"
        " --config {params.config:q} --log {log:q}"


rule refresh_gallery:
    input:
        figures=all_figures([".png"]),
    log:
        "logs/refresh_gallery.log",
    benchmark:
        "logs/times/refresh_gallery.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("refresh_gallery.py"),
    message:
        "Refreshing the pictures in the docs"
    shell:
        "{params.command} --log {log:q}"


rule typeset_studies:
    input:
        RECORDS_BEGUN,
        sources="results/sources/sources.csv",
        tables=study_tables,
        figures=for_reports(study_figures([".pdf"])),
    output:
        document=report(
            "paper/studies.pdf", caption="../report/studies.rst", category="Studies"
        ),
    log:
        "logs/typeset_studies.log",
    benchmark:
        "logs/times/typeset_studies.tsv"
    conda:
        "../../envs/jobs.yaml"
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


rule write_studies_manifest:
    input:
        RECORDS_BEGUN,
        tables=study_tables,
        figures=study_figures(FIGURE_FORMATS),
        document="paper/studies.pdf",
    output:
        manifest="results/studies/manifest.json",
    log:
        "logs/write_studies_manifest.log",
    benchmark:
        "logs/times/write_studies_manifest.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        **run_script("write_manifest.py"),
        config=config_keys(*RECORDED_KEYS),
        workflow_code=workflow_fingerprint(ROOT),
        policy_code=extra_policies_hash,
        snakemake=versions()["snakemake"],
    message:
        "Writing the studies' manifest"
    shell:
        "{params.command} --snakemake {params.snakemake:q}"
        " --config {params.config:q} --log {log:q}"
