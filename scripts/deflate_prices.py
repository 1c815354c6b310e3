"""Turn nominal prices into real ones."""

from forwardbuy.model.prices import by_month, real_price_table
from forwardbuy.replication.tables.experiment import PRICES, SERIES
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    quotes, index = (by_month(job.read(name), "price") for name in ("quotes", "deflator"))
    base_month, windows = job.config.deflator.base_month, job.commodity.windows
    span = windows.history_start, windows.evaluation[1]
    return {"prices": real_price_table(quotes, index, base_month, job.commodity.scale, *span)}


SCRIPT = Script(
    run,
    wildcards={"commodity": "its name in the config"},
    inputs={"quotes": SERIES, "deflator": SERIES},
    outputs={"prices": PRICES},
)

if __name__ == "__main__":
    SCRIPT.main()
