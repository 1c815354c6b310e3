"""Back-test the recommended policy on all EIA's spot prices, over several order days."""

from forwardbuy.buying.terms import Terms
from forwardbuy.replication.studies.spot_pricings import run_spot_pricings
from forwardbuy.replication.tables.studies import SPOT_PRICINGS, SPOT_QUOTES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config = job.config
    terms = Terms(horizon=config.horizon, holding_rate=config.holding_rate)
    return {"ratios": run_spot_pricings(job.read("quotes"), terms, config.studies.spot_span)}


SCRIPT = Script(run, inputs={"quotes": SPOT_QUOTES}, outputs={"ratios": SPOT_PRICINGS})

if __name__ == "__main__":
    SCRIPT.main()
