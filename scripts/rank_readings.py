"""Rank the readings by their distance from the published numbers."""

from forwardbuy.studies.readings import rank_readings
from forwardbuy.tables import read_table, read_tables, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    readings = read_tables(snakemake.input.readings)
    claims = read_table(snakemake.input.claims, as_text=True)
    write_table(rank_readings(readings, claims, snakemake.params.risk_weights), snakemake.output[0])
