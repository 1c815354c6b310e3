"""Run every policy over one window, for more replicates than CSV suits."""

from functools import partial

from forwardbuy.analysis.summary import summarise
from forwardbuy.parquet import writing_parts
from forwardbuy.simulation.demand import draw_demands
from forwardbuy.simulation.experiment import Experiment
from forwardbuy.simulation.large import costs_by_policy
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, window = snakemake.params, snakemake.wildcards.window
    solutions = read_table(snakemake.input.solutions)
    experiment = Experiment.from_solutions(solutions, window, params.risk_weights, params.demand)
    stream = f"{snakemake.wildcards.commodity}/{window}"
    draw = partial(draw_demands, params.seed, stream, len(experiment.months), demand=params.demand)
    parts = costs_by_policy(experiment, draw, params.replicates, params.chunk_size)
    write_table(summarise(writing_parts(parts, snakemake.output.costs)), snakemake.output.summary)
