"""Draw Figure 7 or 12."""

from forwardbuy.plots.risk_weights import weight_costs
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    save(weight_costs(**tables), snakemake.output)
