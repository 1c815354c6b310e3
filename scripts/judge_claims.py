"""Give each of the paper's claims our value and a verdict."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.claims import (
    departure_table,
    departures,
    judge_under_both,
    spread_of_normality,
)
from forwardbuy.replication.evidence.seeds import CostGrid, measure
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.tables.evidence import CLAIMS, DEPARTURES, DRAW_SPREADS, SEEDS
from forwardbuy.replication.tables.experiment import COSTS, SOURCES, SUMMARY
from forwardbuy.replication.workflow.script import (
    ByCommodity,
    Config,
    PaperClaims,
    Tables,
    main,
    writes,
)


@writes(verdicts=CLAIMS, departures=DEPARTURES, draws=DRAW_SPREADS)
def run(
    claims: PaperClaims,
    sources: Annotated[DataFrame, SOURCES],
    costs: Annotated[ByCommodity, COSTS],
    tuning: Annotated[ByCommodity, SUMMARY],
    shared: Annotated[ByCommodity, SEEDS],
    independent: Annotated[ByCommodity, SEEDS],
    config: Config,
) -> Tables:
    weights = RiskWeights.from_config(config)
    ours = {
        name: measure(CostGrid.from_tables(table, tuning[name], weights, config.tie_break))
        for name, table in costs.items()
    }
    departed = departures(config, dict(sources[["series", "fingerprint"]].to_numpy()))
    repeats = {"shared": shared, "independent": independent}
    verdicts = judge_under_both(claims, ours, repeats, departed, config.demand_draws)
    return {
        "verdicts": verdicts,
        "departures": departure_table(departed, verdicts),
        "draws": spread_of_normality(verdicts, repeats),
    }


if __name__ == "__main__":
    main(run)
