"""Repeat the experiment under many seeds."""

from forwardbuy.analysis.seeds import repeat_over_seeds
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    solutions = read_table(snakemake.input.solutions)
    repeats = repeat_over_seeds(solutions, snakemake.wildcards.commodity, snakemake.params)
    write_table(repeats, snakemake.output[0])
