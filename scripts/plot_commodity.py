"""Draw one commodity's five figures, which are Figures 4 to 8 or 9 to 13, and its timeline."""

from forwardbuy.replication.figures.policy_costs import cost_comparison, cost_histograms
from forwardbuy.replication.figures.price_history import price_history
from forwardbuy.replication.figures.risk_weights import weight_costs, weight_variance
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.figures.timeline import saving_timeline
from forwardbuy.replication.tables.experiment import (
    COSTS,
    NORMALITY,
    PRICES,
    RISK_WEIGHTS,
    SUMMARY,
    TIMELINE,
)
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.layout import FIGURE_KINDS
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    label, unit, windows = job.commodity.label, job.commodity.unit, job.commodity.windows
    summary, weights = job.read("summary"), job.read("weights")
    base_month = job.config.deflator.base_month
    figures = {
        "prices": price_history(job.read("prices"), label, unit, windows, base_month),
        "costs": cost_comparison(summary, weights, unit),
        "histograms": cost_histograms(job.read("costs"), weights, job.read("normality"), unit),
        "weight_costs": weight_costs(summary, weights),
        "weight_variance": weight_variance(summary, weights, unit),
        "timeline": saving_timeline(job.read("timeline"), unit),
    }
    for name, figure in figures.items():
        save(figure, job.files(name))


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={
        "prices": PRICES,
        "summary": SUMMARY,
        "costs": COSTS,
        "weights": RISK_WEIGHTS,
        "normality": NORMALITY,
        "timeline": TIMELINE,
    },
    outputs=dict.fromkeys([*FIGURE_KINDS, "timeline"], "a figure, as .pdf, .png or both"),
)

if __name__ == "__main__":
    SCRIPT.main()
