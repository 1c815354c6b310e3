"""Back-test the recommended policy on all EIA's spot prices, over several order days."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.buying.terms import Terms
from forwardbuy.replication.studies.spot_pricings import run_spot_pricings
from forwardbuy.replication.tables.studies import SPOT_PRICINGS, SPOT_QUOTES
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(ratios=SPOT_PRICINGS)
def run(quotes: Annotated[DataFrame, SPOT_QUOTES], config: Config) -> Tables:
    terms = Terms(horizon=config.horizon, holding_rate=config.holding_rate)
    return {"ratios": run_spot_pricings(quotes, terms, config.studies.spot_span)}


if __name__ == "__main__":
    main(run)
