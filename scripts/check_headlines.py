"""Compare the headline results with the committed ones."""

from forwardbuy.analysis.headlines import compare_headlines
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    compare_headlines(
        **{key: read_table(path, as_text=True) for key, path in snakemake.input.items()}
    )
