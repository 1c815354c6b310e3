"""Turn nominal prices into real ones."""

from forwardbuy.prices.deflation import real_price_table
from forwardbuy.prices.months import by_month
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    quotes = by_month(read_table(snakemake.input.quotes), "price")
    index = by_month(read_table(snakemake.input.deflator), "price")
    prices = real_price_table(quotes, index, params.base_month, params.scale, params.windows)
    write_table(prices, snakemake.output[0])
