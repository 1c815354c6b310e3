"""Draw the two fits side by side."""

from forwardbuy.plots.evidence import look_ahead
from forwardbuy.plots.style import save
from forwardbuy.tables import read_each
from forwardbuy.workflow.job import logged

with logged(snakemake):
    save(look_ahead(read_each(snakemake.params.labels, snakemake.input)), snakemake.output)
