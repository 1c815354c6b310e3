"""Repeat the experiment under many seeds, with the config's draws of demand or with the others."""

from dataclasses import replace
from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.experiment.window import by_window
from forwardbuy.replication.tables.evidence import SEEDS
from forwardbuy.replication.tables.experiment import SOLUTIONS
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(repeats=SEEDS)
def run(
    commodity: CommodityName,
    draws: Annotated[str, "seeds, seeds_shared or seeds_independent"],
    solutions: Annotated[DataFrame, SOLUTIONS],
    config: Config,
) -> Tables:
    kind = draws.removeprefix("seeds").lstrip("_") or config.demand_draws
    repetition = replace(Repetition.from_config(config), draws=kind)
    experiments = by_window(solutions, repetition.weights)
    return {"repeats": repetition.measures(experiments, commodity)}


if __name__ == "__main__":
    main(run)
