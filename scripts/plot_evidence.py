"""Draw the cross-validation, the two fits, the holding costs, and the paper among the seeds."""

from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.analysis.claims import paper_numbers
from forwardbuy.replication.figures.evidence import holding_costs, look_ahead, seed_spread
from forwardbuy.replication.figures.risk_weights import cross_validation
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.evidence import BREAK_EVEN, HOLDING, SEEDS
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS, SUMMARY
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    curves = cross_validation(job.by_label("tuning"), job.by_label("weights"))
    save(curves, job.files("cross_validation"))
    save(look_ahead(job.by_label("fits")), job.files("look_ahead"))
    base, rate = job.config.holding_base, job.config.holding_rate
    holding = holding_costs(job.by_label("holding"), job.by_label("break_even"), base, rate)
    save(holding, job.files("holding_costs"))
    claims = read_table(job.files("claims")[0], as_text=True)
    papers = [paper_numbers(claims, name) for name in job.by_commodity("repeats")]
    save(seed_spread(job.by_label("repeats"), papers, job.config.risk_weights), job.files("seeds"))


SCRIPT = Script(
    run,
    inputs={
        "tuning": SUMMARY,
        "weights": RISK_WEIGHTS,
        "fits": FITS,
        "holding": HOLDING,
        "break_even": BREAK_EVEN,
        "repeats": SEEDS,
        "claims": "the paper's claims, as config/claims.csv",
    },
    outputs={
        "cross_validation": "a figure, as .pdf, .png or both",
        "look_ahead": "a figure, as .pdf, .png or both",
        "holding_costs": "a figure, as .pdf, .png or both",
        "seeds": "a figure, as .pdf, .png or both",
    },
)

if __name__ == "__main__":
    SCRIPT.main()
