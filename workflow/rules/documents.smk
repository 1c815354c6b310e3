# The report, the manifest, and the pictures in the docs.

TYPST = ROOT / "paper" / "source"
DOCUMENT_PARTS = sorted([*TYPST.glob("*.typ"), *ROOT.glob("workflow/report/*.rst")])


rule typeset_report:
    input:
        source=TYPST / "replication.typ",
        parts=DOCUMENT_PARTS,
        tables=all_tables,
        figures=all_figures([".pdf"]),
    output:
        reported("paper/replication.pdf", "replication", "Verdict"),
    log:
        "logs/typeset_report.log",
    conda:
        ENVIRONMENT
    params:
        facts=document_facts,
        code=code("typeset"),
    script:
        "../../scripts/typeset.py"


rule write_manifest:
    input:
        tables=all_tables,
        figures=all_figures([".pdf", ".png"]),
        document="paper/replication.pdf",
    output:
        "results/manifest.json",
    log:
        "logs/write_manifest.log",
    conda:
        ENVIRONMENT
    params:
        settings=study_settings(SETTINGS),
        code=code("write_manifest"),
    script:
        "../../scripts/write_manifest.py"


rule refresh_gallery:
    input:
        all_figures([".png"]),
    log:
        "logs/refresh_gallery.log",
    conda:
        ENVIRONMENT
    params:
        folder="docs/figures",
        code=code("refresh_gallery"),
    script:
        "../../scripts/refresh_gallery.py"


rule typeset_studies:
    input:
        source=TYPST / "studies.typ",
        parts=[*DOCUMENT_PARTS, CLAIMS],
        tables=study_tables,
        figures=study_figures,
    output:
        reported("paper/studies.pdf", "studies", "Studies"),
    log:
        "logs/typeset_studies.log",
    conda:
        ENVIRONMENT
    params:
        facts=document_facts,
        code=code("typeset"),
    script:
        "../../scripts/typeset.py"
