"""Back-test the three pricings on daily quotes."""

from forwardbuy.buying.terms import Terms
from forwardbuy.loading import load_extra_policies
from forwardbuy.replication.studies.pricings import run_pricings
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.studies import DAILY_QUOTES, PRICING_COVERAGE, PRICINGS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    config = job.config
    trial = Trial.from_config(config, load_extra_policies(config.extra_policies))
    terms = Terms(horizon=config.horizon, holding_rate=config.holding_rate)
    spans = {"design": config.studies.design, "later": config.studies.later}
    return run_pricings(job.read("daily"), trial.policies, terms, spans)


SCRIPT = Script(
    run,
    inputs={"daily": DAILY_QUOTES},
    outputs={"ratios": PRICINGS, "coverage": PRICING_COVERAGE},
)

if __name__ == "__main__":
    SCRIPT.main()
