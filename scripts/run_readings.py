"""Run one commodity under one fit and every other choice of reading."""

from forwardbuy.studies.readings import run_readings
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    wildcards, prices = snakemake.wildcards, read_table(snakemake.input[0])
    write_table(
        run_readings(prices, wildcards.commodity, wildcards.fit, snakemake.params),
        snakemake.output[0],
    )
