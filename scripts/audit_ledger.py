"""Solve a sample of decisions again as printed, and add up the ledgers."""

from forwardbuy.analysis.audit import ledger_balances, resolve_decisions
from forwardbuy.forecast.outlook import Outlook
from forwardbuy.simulation.experiment import Experiment
from forwardbuy.tables import read_each, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, window = snakemake.params, "evaluation"
    inputs = read_each(snakemake.input.keys(), snakemake.input)
    experiment = Experiment.from_solutions(
        inputs["solutions"], window, params.risk_weights, params.demand
    )
    outlook = Outlook.from_tables(inputs["forecasts"], inputs["covariances"], window)
    tables = {
        "decisions": resolve_decisions(inputs["ledger"], experiment, outlook, params),
        "balances": ledger_balances(inputs["ledger"], inputs["costs"], experiment.holding_cost),
    }
    write_tables(tables, snakemake.output)
