"""Run the paper's policy in real time from other starts of the history, at each base of h."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month, real_price_table
from forwardbuy.replication.evidence.history import history_table, outlooks_by_start
from forwardbuy.replication.experiment.demand import demands_from
from forwardbuy.replication.experiment.earlier_months import history_starts
from forwardbuy.replication.experiment.fits import plain_model, window_months
from forwardbuy.replication.experiment.parameters import RiskWeights, holding_cost_of
from forwardbuy.replication.tables.evidence import HISTORY, HOLDING_BASES
from forwardbuy.replication.tables.experiment import DEMANDS, POLICY_DEMANDS, SERIES
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(history=HISTORY)
def run(
    commodity: CommodityName,
    quotes: Annotated[DataFrame, SERIES],
    deflator: Annotated[DataFrame, SERIES],
    demands: Annotated[DataFrame, DEMANDS],
    own_demands: Annotated[DataFrame | None, POLICY_DEMANDS],
    config: Config,
) -> Tables:
    windows, scale = config.commodities[commodity].windows, config.commodities[commodity].scale
    nominal, index = by_month(quotes, "price"), by_month(deflator, "price")
    starts = history_starts(nominal, index, windows, config.accept_prices)
    prices = real_price_table(
        nominal, index, config.deflator.base_month, scale, starts[0], windows.evaluation[1]
    )
    months, model = window_months(windows, "evaluation"), plain_model(config.forecast)
    outlooks = outlooks_by_start(by_month(prices, "real"), starts, months, model, config.horizon)
    costs = {
        base: holding_cost_of(prices, config.holding_rate, base, windows) for base in HOLDING_BASES
    }
    paths, weights = demands_from(demands, own_demands), RiskWeights.from_config(config)
    return {"history": history_table(outlooks, costs, paths, weights)}


if __name__ == "__main__":
    main(run)
