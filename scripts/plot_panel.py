"""Draw the panel and the month-end study."""

from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.figures.studies import month_end_ratios, panel_ratios
from forwardbuy.replication.tables.studies import MONTH_ENDS, PANEL
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> None:
    save(panel_ratios(job.read("ratios")), job.files("panel"))
    save(month_end_ratios(job.read("quotes")), job.files("month_ends"))


SCRIPT = Script(
    run,
    inputs={"ratios": PANEL, "quotes": MONTH_ENDS},
    outputs={
        "panel": "a figure, as .pdf, .png or both",
        "month_ends": "a figure, as .pdf, .png or both",
    },
)

if __name__ == "__main__":
    SCRIPT.main()
