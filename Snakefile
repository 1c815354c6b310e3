# Replicate Park (2013): `snakemake --cores 8`. docs/workflow.md describes each rule.

import atexit
import sys

from snakemake.utils import min_version

min_version("9.10")

# The library beside this file is the one that runs, whichever is installed.
ROOT = Path(str(workflow.current_basedir))
if not Path(ROOT, "src", "forwardbuy").is_dir():
    sys.exit(
        "forwardbuy's workflow needs a local clone, since its jobs run the library and the "
        "scripts beside its Snakefile. Clone the repository, and give the path of the Snakefile "
        "in the clone, not a git or web address."
    )
sys.path.insert(0, str(ROOT / "src"))


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/targets.smk"
include: "workflow/rules/prices.smk"
include: "workflow/rules/experiment.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/evidence.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/further_figures.smk"
include: "workflow/rules/readings.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/study_figures.smk"
include: "workflow/rules/sweep_cells.smk"
include: "workflow/rules/sweep.smk"
include: "workflow/rules/copies.smk"
include: "workflow/rules/documents.smk"
include: "workflow/rules/stamp.smk"


rule all:
    default_target: True
    input:
        all_tables,
        all_figures(FIGURE_FORMATS),
        "paper/replication.pdf",
        "results/manifest.json",
        walkthrough_in_report(),


rule paper_figures:
    input:
        papers_figures,


rule studies:
    input:
        study_tables,
        study_figures(FIGURE_FORMATS),
        "paper/studies.pdf",
        "results/studies/manifest.json",


rule sweep:
    input:
        "results/sweep.csv",
        figure_files(["sweep"], FIGURE_FORMATS),


# Snakemake calls no handler when there is nothing to be done. The closing words say the same.
atexit.register(recall_failed_downloads, run_folder().resolve())


onstart:
    keep_brief(logger)


onsuccess:
    atexit.unregister(recall_failed_downloads)
    logger.warning(closing_words(SETTINGS))
