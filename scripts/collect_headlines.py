"""Gather the headline results in one small table."""

from forwardbuy.analysis.headlines import collect_headlines
from forwardbuy.tables import read_each, read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    inputs, names = snakemake.input, snakemake.params.names
    claims = read_table(inputs.claims, as_text=True)
    headlines = collect_headlines(
        claims, read_each(names, inputs.fits), read_each(names, inputs.weights)
    )
    write_table(headlines, snakemake.output[0])
