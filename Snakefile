# Replicate Park (2013): `snakemake --cores 8`. docs/workflow.md describes each rule.

from snakemake.utils import min_version

min_version("9.10")


configfile: Path(workflow.basedir) / "config" / "config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/prices.smk"
include: "workflow/rules/model.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/figures.smk"


rule all:
    default_target: True
    input:
        default_targets,


onsuccess:
    print_closing_notice()
