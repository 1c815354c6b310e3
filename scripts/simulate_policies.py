"""Run every policy and risk weight over one window."""

from forwardbuy.analysis.summary import summarise
from forwardbuy.simulation.demand import demand_array
from forwardbuy.simulation.experiment import Experiment
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, window = snakemake.params, snakemake.wildcards.window
    solutions = read_table(snakemake.input.solutions)
    demands = demand_array(read_table(snakemake.input.demands))
    experiment = Experiment.from_solutions(solutions, window, params.risk_weights, params.demand)
    costs = experiment.costs(demands)
    write_table(costs, snakemake.output.costs)
    write_table(summarise(costs), snakemake.output.summary)
    write_table(experiment.ledger(demands, params.ledger_replicates), snakemake.output.ledger)
