"""Typeset a document."""

from forwardbuy.workflow.documents import typeset
from forwardbuy.workflow.job import logged

with logged(snakemake):
    inputs = snakemake.input
    results = [*inputs.tables, *inputs.figures]
    typeset(inputs.source, inputs.parts, results, snakemake.params.facts, snakemake.output[0])
