"""Draw the demand paths that all policies share."""

from forwardbuy.forecast.fits import window_months
from forwardbuy.settings import WINDOWS
from forwardbuy.simulation.demand import demand_table, draw_demands
from forwardbuy.workflow.job import Job, Tables


def run(job: Job) -> Tables:
    config, tables = job.config, {}
    replicates = range(min(config.replicates, config.csv_replicates))
    for window in WINDOWS:
        months, stream = (
            window_months(job.commodity.windows, window),
            f"{job.wildcards['commodity']}/{window}",
        )
        demands = draw_demands(config.seed, stream, len(months), replicates, config.demand)
        tables[window] = demand_table(demands, months)
    return tables
