"""Solve one QP for each month and lead, and find Golabi's critical prices."""

from forwardbuy.policy.catalogue import solve_windows
from forwardbuy.prices.deflation import holding_cost
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    cost = holding_cost(tables["prices"], params.holding_rate, params.holding_base, params.windows)
    solutions = solve_windows(
        tables["forecasts"], tables["covariances"], cost, params.golabi_nesting
    )
    write_table(solutions, snakemake.output[0])
