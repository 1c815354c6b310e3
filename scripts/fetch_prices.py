"""Get every series, from a saved file, a download or the snapshot."""

from forwardbuy.prices.fetching.sources import fetch_all
from forwardbuy.tables import write_table
from forwardbuy.workflow.config import resolve_config
from forwardbuy.workflow.freshness import record_fetch
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    # Not a parameter, or the run after a refresh would fetch again.
    options = params.options | {"refresh": resolve_config(snakemake.config)["refresh"]}
    tables, sources, settled = fetch_all(params.sources, options)
    for table, path in zip(tables.values(), snakemake.output.series, strict=True):
        write_table(table, path)
    write_table(sources, snakemake.output.sources)
    record_fetch(params.options["store"], params.token, settled)
