"""Choose each policy's risk weight on the tuning window."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.analysis.summary import choose_weights
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import rules_of
from forwardbuy.replication.tables.experiment import EXTRA_SOLUTIONS, RISK_WEIGHTS, SUMMARY
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(weights=RISK_WEIGHTS)
def run(
    commodity: CommodityName,
    summary: Annotated[DataFrame, SUMMARY],
    extra: Annotated[DataFrame | None, EXTRA_SOLUTIONS],
    config: Config,
) -> Tables:
    weights = RiskWeights.from_config(config)
    defaults = {name: weights.default(rule) for name, rule in rules_of(extra).items()}
    return {"weights": choose_weights(summary, defaults, weights.grid, config.tie_break)}


if __name__ == "__main__":
    main(run)
