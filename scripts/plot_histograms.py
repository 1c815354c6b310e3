"""Draw Figure 6 or 11."""

from forwardbuy.plots.policy_costs import cost_histograms
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    save(cost_histograms(**tables, unit=snakemake.params.unit), snakemake.output)
