# The report, the manifest, and the pictures in the docs.

from forwardbuy.replication.workflow.code import workflow_fingerprint

TYPST = ROOT / "paper" / "source"
DOCUMENT_PARTS = sorted([*TYPST.glob("*.typ"), *ROOT.glob("workflow/report/*.rst")])


rule typeset_report:
    input:
        source=TYPST / "replication.typ",
        parts=DOCUMENT_PARTS,
        tables=all_tables,
        figures=all_figures([".pdf"]),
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
        config=config_keys(*STUDY_KEYS),
        python=python_command,
        script=script_path("typeset_report.py"),
        code=code_hash("typeset_report.py"),
    message:
        "Typesetting the report"
    shell:
        "{params.python} {params.script:q}"
        " --source {input.source:q}"
        " --parts {input.parts:q}"
        " --tables {input.tables:q}"
        " --figures {input.figures:q}"
        " --out-document {output.document:q}"
        " --config {params.config:q} --log {log:q}"


rule write_manifest:
    input:
        tables=all_tables,
        figures=all_figures([".pdf", ".png"]),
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
        config=config_keys(*STUDY_KEYS),
        python=python_command,
        script=script_path("write_manifest.py"),
        code=code_hash("write_manifest.py"),
        workflow_code=workflow_fingerprint(ROOT),
        policy_code=extra_policies_hash,
        snakemake=versions()["snakemake"],
    message:
        "Writing the manifest"
    shell:
        "{params.python} {params.script:q}"
        " --snakemake {params.snakemake:q}"
        " --tables {input.tables:q}"
        " --figures {input.figures:q}"
        " --document {input.document:q}"
        " --out-manifest {output.manifest:q}"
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
        python=python_command,
        script=script_path("refresh_gallery.py"),
        code=code_hash("refresh_gallery.py"),
    message:
        "Refreshing the pictures in the docs"
    shell:
        "{params.python} {params.script:q}"
        " --figures {input.figures:q}"
        " --log {log:q}"


rule typeset_studies:
    input:
        source=TYPST / "studies.typ",
        parts=[*DOCUMENT_PARTS, ROOT / "config/claims.csv"],
        sources="results/sources/sources.csv",
        tables=study_tables,
        figures=study_figures,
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
        config=config_keys(*STUDY_KEYS),
        python=python_command,
        script=script_path("typeset_studies.py"),
        code=code_hash("typeset_studies.py"),
    message:
        "Typesetting the studies"
    shell:
        "{params.python} {params.script:q}"
        " --source {input.source:q}"
        " --parts {input.parts:q}"
        " --sources {input.sources:q}"
        " --tables {input.tables:q}"
        " --figures {input.figures:q}"
        " --out-document {output.document:q}"
        " --config {params.config:q} --log {log:q}"


rule write_studies_manifest:
    input:
        tables=study_tables,
        figures=study_figures,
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
        config=config_keys(*STUDY_KEYS),
        python=python_command,
        script=script_path("write_manifest.py"),
        code=code_hash("write_manifest.py"),
        workflow_code=workflow_fingerprint(ROOT),
        policy_code=extra_policies_hash,
        snakemake=versions()["snakemake"],
    message:
        "Writing the studies' manifest"
    shell:
        "{params.python} {params.script:q}"
        " --snakemake {params.snakemake:q}"
        " --tables {input.tables:q}"
        " --figures {input.figures:q}"
        " --document {input.document:q}"
        " --out-manifest {output.manifest:q}"
        " --config {params.config:q} --log {log:q}"
