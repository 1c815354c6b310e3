"""Run the experiment on other forecasts, and at the limits of the revised policy."""

from forwardbuy.model.forecasts import Outlook
from forwardbuy.replication.analysis.probes import probe_forecasts
from forwardbuy.replication.analysis.seeds import Repetition
from forwardbuy.replication.experiment.demand import demand_array
from forwardbuy.replication.experiment.parameters import WINDOWS
from forwardbuy.replication.tables.evidence import LIMITS, PROBES
from forwardbuy.replication.tables.experiment import COVARIANCES, DEMANDS, FORECASTS, SOLUTIONS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    tables = job.read("forecasts"), job.read("covariances")
    return probe_forecasts(
        {window: Outlook.from_tables(*tables, window) for window in WINDOWS},
        job.read("solutions"),
        demand_array(job.read("demands")),
        Repetition.from_config(job.config),
        job.wildcards["commodity"],
        job.config.golabi_nesting,
        job.config.golabi_window,
    )


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={
        "solutions": SOLUTIONS,
        "forecasts": FORECASTS,
        "covariances": COVARIANCES,
        "demands": DEMANDS,
    },
    outputs={"probes": PROBES, "limits": LIMITS},
)

if __name__ == "__main__":
    SCRIPT.main()
