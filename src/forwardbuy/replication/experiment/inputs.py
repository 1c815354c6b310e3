"""The experiment and the demands that a simulating job is given."""

from forwardbuy.replication.experiment.demand import Demands, demands_from
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.window import Experiment
from forwardbuy.replication.workflow.job import Job


def experiment_of(job: Job) -> Experiment:
    """Return the job's window, with the paper's policies and any extra ones."""
    weights, extra = RiskWeights.from_config(job.config), job.read_optional("extra")
    return Experiment.from_solutions(job.read("solutions"), job.wildcards["window"], weights, extra)


def demands_of(job: Job) -> Demands:
    """Return the shared demands, and each policy's own if it has any."""
    return demands_from(job.read("demands"), job.read_optional("own_demands"))
