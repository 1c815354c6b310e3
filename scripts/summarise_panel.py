"""Join the panel's parts, and add means and intervals."""

from forwardbuy.studies.panel import summarise_by
from forwardbuy.tables import read_tables, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    savings, accuracy = read_tables(snakemake.input.savings), read_tables(snakemake.input.accuracy)
    write_table(summarise_by(savings, ["group", "span"]), snakemake.output.panel)
    write_table(accuracy.sort_values(list(accuracy)), snakemake.output.accuracy)
