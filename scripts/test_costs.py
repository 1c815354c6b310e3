"""Test the policies' total costs for normality and for differences."""

from forwardbuy.analysis.significance import significance_tables
from forwardbuy.tables import read_table, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    tables = significance_tables(
        read_table(snakemake.input.costs), read_table(snakemake.input.weights)
    )
    write_tables(tables, snakemake.output)
