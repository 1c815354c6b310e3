"""Repeat one commodity's experiment over the seeds, under one further reading."""

from dataclasses import replace
from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month
from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.experiment.fits import window_outlooks
from forwardbuy.replication.experiment.parameters import holding_cost_of
from forwardbuy.replication.experiment.solutions import golabi_outlooks
from forwardbuy.replication.studies.readings import experiments_under
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import FURTHER_GOLABI_WINDOW, FURTHER_PART
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(repeats=FURTHER_PART)
def run(
    reading: Annotated[str, "one of the further readings"],
    commodity: CommodityName,
    prices: Annotated[DataFrame, PRICES],
    config: Config,
) -> Tables:
    windows = config.commodities[commodity].windows
    if reading == "nominal_prices":
        prices = prices.assign(real=prices["nominal"])
    repetition = Repetition.from_config(config)
    if reading in ("separate_draws", "golabi_window"):
        repetition = replace(repetition, draws="independent")
    real = by_month(prices, "real")
    outlooks = window_outlooks(real, windows, config.fit, config.forecast, config.horizon)
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    golabi_window = FURTHER_GOLABI_WINDOW if reading == "golabi_window" else config.golabi_window
    for_golabi = golabi_outlooks(outlooks, real, golabi_window)
    experiments = experiments_under(
        reading, outlooks, cost, config.golabi_nesting, repetition.weights, for_golabi
    )
    measured = repetition.measures(experiments, commodity)
    return {"repeats": measured.assign(reading=reading, commodity=commodity)}


if __name__ == "__main__":
    main(run)
