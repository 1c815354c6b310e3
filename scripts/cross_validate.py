"""Choose each policy's risk weight on the tuning window."""

from forwardbuy.replication.analysis.summary import choose_weights
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import rules_of
from forwardbuy.replication.tables.experiment import EXTRA_SOLUTIONS, RISK_WEIGHTS, SUMMARY
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    weights = RiskWeights.from_config(job.config)
    defaults = {
        name: weights.default(rule) for name, rule in rules_of(job.read_optional("extra")).items()
    }
    return {
        "weights": choose_weights(job.read("summary"), defaults, weights.grid, job.config.tie_break)
    }


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"summary": SUMMARY, "extra": EXTRA_SOLUTIONS},
    outputs={"weights": RISK_WEIGHTS},
)

if __name__ == "__main__":
    SCRIPT.main()
