"""Give each of the paper's claims our value and a verdict."""

from forwardbuy.analysis.claims import judge_claims
from forwardbuy.analysis.design import departure_table, departures
from forwardbuy.analysis.measures import CostGrid, measure
from forwardbuy.policy.weights import RiskWeights
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    weights, tuning = RiskWeights.from_config(job.config), job.by_commodity("tuning")
    ours = {
        name: measure(CostGrid.from_tables(costs, tuning[name], weights, job.config.tie_break))
        for name, costs in job.by_commodity("costs").items()
    }
    claims = read_table(job.files("claims")[0], as_text=True)
    sources = job.read("sources")
    found = departures(
        job.config, dict(zip(sources["series"], sources["fingerprint"], strict=True))
    )
    verdicts = judge_claims(claims, ours, job.by_commodity("repeats"), found)
    return {"verdicts": verdicts, "departures": departure_table(found, verdicts)}
