"""Draw Figure 8 or 13."""

from forwardbuy.plots.risk_weights import weight_variance
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    save(weight_variance(**tables, unit=snakemake.params.unit), snakemake.output)
