"""Choose each policy's risk weight on the tuning window."""

from forwardbuy.analysis.summary import choose_weights
from forwardbuy.tables import read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    summary = read_table(snakemake.input[0])
    write_table(
        choose_weights(summary, params.published_risk_weights, params.tie_break),
        snakemake.output[0],
    )
