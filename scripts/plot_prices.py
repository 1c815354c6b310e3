"""Draw Figure 4 or 9."""

from forwardbuy.plots.price_history import price_history
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    save(price_history(read_table(snakemake.input[0]), params, params.base_month), snakemake.output)
