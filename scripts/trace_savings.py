"""Split the revised policy's gain over the original, and follow each policy's saving by month."""

from dataclasses import replace

from forwardbuy.model.arrays import stacked
from forwardbuy.replication.analysis.savings import split_gap, timeline
from forwardbuy.replication.experiment.demand import demand_array
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.tables.experiment import DEMANDS, REALLOCATION, SOLUTIONS, TIMELINE
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    demands, weights = demand_array(job.read("demands")), RiskWeights.from_config(job.config)
    crossed = replace(weights, grid=list(weights.published.values()))
    experiments = {
        fit: Experiment.from_solutions(job.read(fit), "evaluation", crossed)
        for fit in ("in_sample", "real_time")
    }
    return {
        name: stacked(
            {
                fit: analyse(experiment, demands, weights.published)
                for fit, experiment in experiments.items()
            },
            "fit",
        )
        for name, analyse in (("reallocation", split_gap), ("timeline", timeline))
    }


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"in_sample": SOLUTIONS, "real_time": SOLUTIONS, "demands": DEMANDS},
    outputs={"reallocation": REALLOCATION, "timeline": TIMELINE},
)

if __name__ == "__main__":
    SCRIPT.main()
