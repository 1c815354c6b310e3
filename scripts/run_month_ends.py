"""Compare monthly averages with month-end quotes."""

from forwardbuy.studies.month_ends import run_month_ends
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    write_table(
        run_month_ends(read_table(snakemake.input[0]), snakemake.params), snakemake.output[0]
    )
