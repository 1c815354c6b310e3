"""Repeat the evaluation over the seeds, with Golabi's rule on several windows of recent prices."""

from forwardbuy.model.prices import by_month
from forwardbuy.replication.analysis.probes import TRIED_WINDOWS, vary_golabi_window
from forwardbuy.replication.analysis.seeds import Repetition
from forwardbuy.replication.tables.evidence import GOLABI_WINDOWS
from forwardbuy.replication.tables.experiment import PRICES, SOLUTIONS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    prices = by_month(job.read("prices"), "real")
    # As for the config's key, a window must be full in the first month of tuning.
    longest = len(prices[: job.commodity.windows.tuning[0]])
    repeats = vary_golabi_window(
        job.read("solutions"),
        prices,
        [window for window in TRIED_WINDOWS if window <= longest],
        job.config.golabi_nesting,
        Repetition.from_config(job.config),
        job.wildcards["commodity"],
    )
    return {"repeats": repeats}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"prices": PRICES, "solutions": SOLUTIONS},
    outputs={"repeats": GOLABI_WINDOWS},
)

if __name__ == "__main__":
    SCRIPT.main()
