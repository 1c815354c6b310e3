"""Stop the run if the audit found a difference above the tolerance."""

from forwardbuy.analysis.audit import audit_summary
from forwardbuy.tables import read_each, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    tables = {key: read_each(params.names, paths) for key, paths in snakemake.input.items()}
    write_table(audit_summary(**tables, tolerance=params.tolerance), snakemake.output[0])
