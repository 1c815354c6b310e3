"""Draw Figures 1 to 3."""

from forwardbuy.plots.diagrams import monthly_loop, original_algorithm, revised_algorithm
from forwardbuy.plots.style import save
from forwardbuy.workflow.job import logged

with logged(snakemake):
    save(original_algorithm(), snakemake.output.original)
    save(monthly_loop(), snakemake.output.loop)
    save(revised_algorithm(), snakemake.output.revised)
