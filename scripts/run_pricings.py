"""Back-test the three pricings on daily quotes."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.buying.terms import Terms
from forwardbuy.loading import load_extra_policies
from forwardbuy.replication.studies.pricings import run_pricings
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.studies import DAILY_QUOTES, PRICING_COVERAGE, PRICINGS
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(ratios=PRICINGS, coverage=PRICING_COVERAGE)
def run(daily: Annotated[DataFrame, DAILY_QUOTES], config: Config) -> Tables:
    trial = Trial.from_config(config, load_extra_policies(config.extra_policies))
    terms = Terms(horizon=config.horizon, holding_rate=config.holding_rate)
    spans = {"design": config.studies.design, "later": config.studies.later}
    return run_pricings(daily, trial.policies, terms, spans)


if __name__ == "__main__":
    main(run)
