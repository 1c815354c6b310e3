"""Measure cost against price risk."""

from forwardbuy.prices.months import by_month
from forwardbuy.studies.price_risk import run_price_risk
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, prices = snakemake.params, by_month(read_table(snakemake.input[0]), "real")
    write_table(run_price_risk(prices, params.windows, params), snakemake.output[0])
