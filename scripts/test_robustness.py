"""Run the paper's policy at other holding costs, and on the months after the evaluation window."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.evidence.robustness import (
    after_publication,
    base_prices,
    break_even_table,
    holding_table,
)
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.fits import plain_model
from forwardbuy.replication.experiment.later_years import LaterYears
from forwardbuy.replication.experiment.parameters import RiskWeights, holding_cost_of
from forwardbuy.replication.tables.evidence import AFTER_PUBLICATION, BREAK_EVEN, HOLDING
from forwardbuy.replication.tables.experiment import (
    COVARIANCES,
    DEMANDS,
    FORECASTS,
    POLICY_DEMANDS,
    PRICES,
    SERIES,
)
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(holding=HOLDING, break_even=BREAK_EVEN, after_publication=AFTER_PUBLICATION)
def run(
    commodity: CommodityName,
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    prices: Annotated[DataFrame, PRICES],
    in_sample_forecasts: Annotated[DataFrame, FORECASTS],
    in_sample_covariances: Annotated[DataFrame, COVARIANCES],
    real_time_forecasts: Annotated[DataFrame, FORECASTS],
    real_time_covariances: Annotated[DataFrame, COVARIANCES],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    windows = config.commodities[commodity].windows
    weights, means = RiskWeights.from_config(config), base_prices(prices, windows)
    outlooks = {
        "in_sample": Outlook.from_tables(in_sample_forecasts, in_sample_covariances, "evaluation"),
        "real_time": Outlook.from_tables(real_time_forecasts, real_time_covariances, "evaluation"),
    }
    paths = demands_from(demands, own_demands)
    holding = holding_table(outlooks, means, config.holding_rate, paths, weights)

    later = LaterYears.from_sources(quotes, deflator, commodity, config)
    later_outlook = later.outlook(plain_model(config.forecast), config.horizon)
    cost = holding_cost_of(prices, config.holding_rate, config.holding_base, windows)
    return {
        "holding": holding,
        "break_even": break_even_table(holding, means),
        "after_publication": after_publication(later_outlook, cost, weights),
    }


if __name__ == "__main__":
    main(run)
