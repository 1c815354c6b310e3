"""Gather the headline results in one small table."""

from forwardbuy.replication.analysis.summary import collect_headlines
from forwardbuy.replication.tables.evidence import CLAIMS, HEADLINES
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    tables = job.read("claims"), job.by_commodity("fits"), job.by_commodity("weights")
    return {"headlines": collect_headlines(*tables)}


SCRIPT = Script(
    run,
    inputs={"claims": CLAIMS, "fits": FITS, "weights": RISK_WEIGHTS},
    outputs={"headlines": HEADLINES},
)

if __name__ == "__main__":
    SCRIPT.main()
