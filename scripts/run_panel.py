"""Run every policy in real time on one part of the panel."""

from forwardbuy.studies.panel import run_panel
from forwardbuy.tables import read_table, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, part = snakemake.params, int(snakemake.wildcards.part)
    write_tables(
        run_panel(read_table(snakemake.input[0]), part, params.parts, params), snakemake.output
    )
