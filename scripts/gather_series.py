"""Gather and deflate the series of the studies."""

from forwardbuy.prices.months import by_month
from forwardbuy.studies.series import gather_series
from forwardbuy.tables import read_each, read_table, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, inputs = snakemake.params, snakemake.input
    quotes = {
        name: by_month(table, "price")
        for name, table in read_each(params.names, inputs.quotes).items()
    }
    index = by_month(read_table(inputs.deflator), "price")
    write_tables(gather_series(quotes, index, inputs.fuels, params), snakemake.output)
