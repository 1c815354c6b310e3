"""Draw the cross-validation curves of every commodity."""

from forwardbuy.plots.risk_weights import cross_validation
from forwardbuy.plots.style import save
from forwardbuy.tables import read_each
from forwardbuy.workflow.job import logged

with logged(snakemake):
    tables = {
        name: read_each(snakemake.params.labels, paths) for name, paths in snakemake.input.items()
    }
    save(cross_validation(**tables), snakemake.output)
