"""Solve a sample of decisions again as printed, and add up the ledgers."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.evidence.ledger_checks import ledger_balances, resolve_decisions
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.tables.evidence import BALANCES, DECISIONS
from forwardbuy.replication.tables.experiment import (
    COSTS,
    COVARIANCES,
    FORECASTS,
    LEDGER,
    SOLUTIONS,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(decisions=DECISIONS, balances=BALANCES)
def run(
    commodity: CommodityName,
    solutions: Annotated[DataFrame, SOLUTIONS],
    forecasts: Annotated[DataFrame, FORECASTS],
    covariances: Annotated[DataFrame, COVARIANCES],
    ledger: Annotated[DataFrame, LEDGER],
    costs: Annotated[DataFrame, COSTS],
    config: Config,
) -> Tables:
    weights = RiskWeights.from_config(config)
    experiment = Experiment.from_solutions(solutions, "evaluation", weights)
    outlook = Outlook.from_tables(forecasts, covariances, "evaluation")
    decisions = resolve_decisions(
        ledger, experiment, outlook, weights, config.audit.decisions, config.seed
    )
    balances = ledger_balances(ledger, costs, experiment.holding_cost)
    return {"decisions": decisions, "balances": balances}


if __name__ == "__main__":
    main(run)
