"""Repeat the evaluation over seeds, with Golabi's policy on several windows of recent prices."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.model.prices import by_month
from forwardbuy.replication.evidence.probes import TRIED_WINDOWS, vary_golabi_window
from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.tables.evidence import GOLABI_WINDOWS
from forwardbuy.replication.tables.experiment import PRICES, SOLUTIONS
from forwardbuy.replication.workflow.script import CommodityName, Config, Tables, main, writes


@writes(repeats=GOLABI_WINDOWS)
def run(
    commodity: CommodityName,
    prices: Annotated[DataFrame, PRICES],
    solutions: Annotated[DataFrame, SOLUTIONS],
    config: Config,
) -> Tables:
    real = by_month(prices, "real")
    # As for the config's key, a window must be full in the first month of tuning.
    longest = len(real[: config.commodities[commodity].windows.tuning[0]])
    repeats = vary_golabi_window(
        solutions,
        real,
        [window for window in TRIED_WINDOWS if window <= longest],
        config.golabi_nesting,
        Repetition.from_config(config),
        commodity,
    )
    return {"repeats": repeats}


if __name__ == "__main__":
    main(run)
