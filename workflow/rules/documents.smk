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
        document=reported("paper/replication.pdf", "replication", "Verdict"),
    log:
        "logs/typeset_report.log",
    params:
        step("typeset_report", *STUDY_KEYS),
    run:
        run_step(rule, wildcards, input, output, log)


rule write_manifest:
    input:
        tables=all_tables,
        figures=all_figures([".pdf", ".png"]),
        document="paper/replication.pdf",
    output:
        manifest="results/manifest.json",
    log:
        "logs/write_manifest.log",
    params:
        step("write_manifest", *STUDY_KEYS),
    run:
        run_step(rule, wildcards, input, output, log)


rule refresh_gallery:
    input:
        figures=all_figures([".png"]),
    log:
        "logs/refresh_gallery.log",
    params:
        step("refresh_gallery"),
    run:
        run_step(rule, wildcards, input, output, log)


rule typeset_studies:
    input:
        source=TYPST / "studies.typ",
        parts=[*DOCUMENT_PARTS, CLAIMS],
        sources=fetched_sources,
        tables=study_tables,
        figures=study_figures,
    output:
        document=reported("paper/studies.pdf", "studies", "Studies"),
    log:
        "logs/typeset_studies.log",
    params:
        step("typeset_studies", *STUDY_KEYS),
    run:
        run_step(rule, wildcards, input, output, log)


rule find_stale:
    output:
        touch(STALE_MARKER),
