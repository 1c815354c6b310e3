"""Run the evaluation window under the in-sample and the real-time fit."""

from forwardbuy.analysis.look_ahead import compare_fits
from forwardbuy.simulation.demand import demand_array
from forwardbuy.tables import read_each, read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    solutions = read_each(params.fits, snakemake.input.solutions)
    demands = demand_array(read_table(snakemake.input.demands))
    write_table(
        compare_fits(solutions, demands, params.risk_weights, params.demand), snakemake.output[0]
    )
