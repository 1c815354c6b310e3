"""Compare the myopic policies with the optimal one."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month
from forwardbuy.replication.experiment.fits import configured_model, window_months
from forwardbuy.replication.experiment.parameters import holding_cost_of
from forwardbuy.replication.studies.myopia import run_myopia
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import MYOPIA
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(ratios=MYOPIA)
def run(commodity: CommodityName, prices: Annotated[DataFrame, PRICES], config: Config) -> Tables:
    windows = config.commodities[commodity].windows
    ratios = run_myopia(
        by_month(prices, "real")[windows.study_start :].to_numpy(),
        len(window_months(windows, "evaluation")),
        configured_model(config.forecast),
        Trial.from_config(config),
        holding_cost_of(prices, config.holding_rate, config.holding_base, windows),
        4 * config.studies.paths,
        config.seed,
    )
    return {"ratios": ratios}


if __name__ == "__main__":
    main(run)
