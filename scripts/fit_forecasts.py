"""Fit the autoregression, and forecast every month of both windows."""

from forwardbuy.forecast.diagnostics import fit_tables
from forwardbuy.prices.months import by_month
from forwardbuy.tables import read_table, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    prices = by_month(read_table(snakemake.input[0]), "real")
    tables = fit_tables(
        prices, params.windows, snakemake.wildcards.fit, params.forecast, params.horizon
    )
    write_tables(tables, snakemake.output)
