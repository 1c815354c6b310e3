"""Compare the myopic rules with the optimal one."""

from forwardbuy.prices.months import by_month
from forwardbuy.studies.myopia import run_myopia
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, prices = snakemake.params, by_month(read_table(snakemake.input[0]), "real")
    write_table(run_myopia(prices, params.windows, params), snakemake.output[0])
