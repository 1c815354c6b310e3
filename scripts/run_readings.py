"""Run one commodity under one fit and every other choice of reading."""

from dataclasses import replace
from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.seeds import Repetition
from forwardbuy.replication.studies.readings import run_readings
from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.tables.studies import READING_PART
from forwardbuy.replication.workflow.script import (
    CommodityName,
    Config,
    FitName,
    Tables,
    main,
    writes,
)


@writes(readings=READING_PART)
def run(
    commodity: CommodityName,
    fit: FitName,
    prices: Annotated[DataFrame, PRICES],
    config: Config,
) -> Tables:
    measured = run_readings(
        prices,
        commodity,
        fit,
        windows=config.commodities[commodity].windows,
        scale=config.commodities[commodity].scale,
        forecast=config.forecast,
        horizon=config.horizon,
        holding_rate=config.holding_rate,
        repetition=replace(
            Repetition.from_config(config), seeds=range(config.seed, config.seed + 1)
        ),
    )
    return {"readings": measured}


if __name__ == "__main__":
    main(run)
