"""Draw the demand paths that all policies share."""

import pandas as pd

from forwardbuy.simulation.demand import demand_table, draw_demands
from forwardbuy.tables import write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    for window, path in snakemake.output.items():
        months = pd.period_range(*params.windows[window], freq="M")
        stream = f"{snakemake.wildcards.commodity}/{window}"
        demands = draw_demands(
            params.seed, stream, len(months), range(params.replicates), params.demand
        )
        write_table(demand_table(demands, months), path)
