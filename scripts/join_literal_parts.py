"""Join the literal engine's parts into the tables that the fast engine writes."""

from forwardbuy.analysis.summary import summarise
from forwardbuy.simulation.literal_experiment import join_parts
from forwardbuy.tables import read_tables, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    tables = {name: join_parts(read_tables(paths)) for name, paths in snakemake.input.items()}
    tables["summary"] = summarise(tables["costs"])
    write_tables(tables, snakemake.output)
