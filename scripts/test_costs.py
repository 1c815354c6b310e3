"""Test the policies' total costs for normality and for differences."""

from forwardbuy.replication.analysis.significance import significance_tables
from forwardbuy.replication.tables.experiment import (
    ANOVA,
    COMPARISONS,
    COSTS,
    NORMALITY,
    RISK_WEIGHTS,
)
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    return significance_tables(
        job.read("costs"), job.read("weights"), job.config.demand_draws == "shared"
    )


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"costs": COSTS, "weights": RISK_WEIGHTS},
    outputs={"normality": NORMALITY, "anova": ANOVA, "comparisons": COMPARISONS},
)

if __name__ == "__main__":
    SCRIPT.main()
