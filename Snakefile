# Replicate Park (2013): `snakemake --cores 8`. docs/workflow.md describes each rule.

import atexit
import sys

from snakemake.utils import min_version

min_version("9.11.3")  # Before it, our filter on the terminal has no effect.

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


# The config, and the names that all rules share.
include: "workflow/rules/support/common.smk"
include: "workflow/rules/support/targets.smk"
# The paper's own chain, from the downloads to Figure 13.
include: "workflow/rules/paper/1_prices.smk"
include: "workflow/rules/paper/2_model.smk"
include: "workflow/rules/paper/3_experiment.smk"
include: "workflow/rules/paper/4_figures.smk"
# Our tests of it, and the report.
include: "workflow/rules/evidence/claims.smk"
include: "workflow/rules/evidence/savings.smk"
include: "workflow/rules/evidence/audit.smk"
include: "workflow/rules/evidence/engines.smk"
include: "workflow/rules/evidence/extra_policies.smk"
include: "workflow/rules/evidence/figures.smk"
include: "workflow/rules/evidence/report.smk"
# What the targets `studies` and `sweep` add.
include: "workflow/rules/studies/readings.smk"
include: "workflow/rules/studies/studies.smk"
include: "workflow/rules/studies/figures.smk"
include: "workflow/rules/studies/report.smk"
include: "workflow/rules/studies/sweep_cells.smk"
include: "workflow/rules/studies/sweep.smk"
# What serves them all. The stamp comes last, since it looks at every rule before it.
include: "workflow/rules/support/missing_prices.smk"
include: "workflow/rules/support/copies.smk"
include: "workflow/rules/support/manifests.smk"
include: "workflow/rules/support/stamp.smk"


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

EARLIER_WRITERS = {}  # So that the closing words can tell what this run has made.


onstart:
    keep_brief(logger)
    EARLIER_WRITERS.update(last_writers(Path()))


onsuccess:
    atexit.unregister(recall_failed_downloads)
    logger.warning(closing_words(SETTINGS, EARLIER_WRITERS))
