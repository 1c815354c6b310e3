"""Draw the user's policies beside the paper's four."""

from forwardbuy.replication.figures.evidence import extra_policy_costs
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    save(extra_policy_costs(job.by_label("fits"), job.by_label("weights")), job.files("figure"))


SCRIPT = Script(
    run,
    inputs={"fits": FITS, "weights": RISK_WEIGHTS},
    outputs={"figure": "a figure, as .pdf, .png or both"},
)

if __name__ == "__main__":
    SCRIPT.main()
