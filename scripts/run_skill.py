"""Dial the forecast's skill from none to perfect."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import window_months
from forwardbuy.replication.studies.skill import run_skill
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import SKILL
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(ratios=SKILL)
def run(commodity: CommodityName, prices: Annotated[DataFrame, PRICES], config: Config) -> Tables:
    windows = config.commodities[commodity].windows
    real = by_month(prices, "real")[window_months(windows, "evaluation")].to_numpy()
    return {"ratios": run_skill(real, Trial.from_config(config), config.studies.paths, config.seed)}


if __name__ == "__main__":
    main(run)
