"""Draw the panel and the month-end study."""

from forwardbuy.plots.panel import month_end_ratios, panel_ratios
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    save(panel_ratios(read_table(snakemake.input.panel)), snakemake.output.panel)
    save(month_end_ratios(read_table(snakemake.input.month_ends)), snakemake.output.month_ends)
