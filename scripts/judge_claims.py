"""Give each of the paper's claims our value and a verdict."""

from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.analysis.claims import (
    departure_table,
    departures,
    judge_under_both,
    spread_of_normality,
)
from forwardbuy.replication.analysis.seeds import CostGrid, measure
from forwardbuy.replication.experiment.demand import DRAWS
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.tables.evidence import CLAIMS, DEPARTURES, DRAW_SPREADS, SEEDS
from forwardbuy.replication.tables.experiment import COSTS, SOURCES, SUMMARY
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    weights, tuning = RiskWeights.from_config(job.config), job.by_commodity("tuning")
    ours = {
        name: measure(CostGrid.from_tables(costs, tuning[name], weights, job.config.tie_break))
        for name, costs in job.by_commodity("costs").items()
    }
    claims = read_table(job.files("claims")[0], as_text=True)
    departed = departures(
        job.config, dict(job.read("sources")[["series", "fingerprint"]].to_numpy())
    )
    repeats = {draws: job.by_commodity(draws) for draws in DRAWS}
    verdicts = judge_under_both(claims, ours, repeats, departed, job.config.demand_draws)
    return {
        "verdicts": verdicts,
        "departures": departure_table(departed, verdicts),
        "draws": spread_of_normality(verdicts, repeats),
    }


SCRIPT = Script(
    run,
    inputs={
        "claims": "the paper's claims, as config/claims.csv",
        "sources": SOURCES,
        "costs": COSTS,
        "tuning": SUMMARY,
        "shared": SEEDS,
        "independent": SEEDS,
    },
    outputs={"verdicts": CLAIMS, "departures": DEPARTURES, "draws": DRAW_SPREADS},
)

if __name__ == "__main__":
    SCRIPT.main()
