# Replicate Park (2013): `snakemake --cores 8`. docs/workflow.md describes each rule.

from snakemake.utils import min_version

min_version("9.10")


configfile: Path(workflow.basedir) / "config" / "config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/prices.smk"
include: "workflow/rules/model.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/evidence.smk"
include: "workflow/rules/reallocation.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/readings.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/documents.smk"


rule all:
    default_target: True
    input:
        all_tables,
        all_figures([".pdf", ".png"]),
        "paper/replication.pdf",
        "results/manifest.json",
        if_stale,


rule studies:
    input:
        study_tables,
        "paper/studies.pdf",
        if_stale,


onstart:
    start()


onsuccess:
    finish()
