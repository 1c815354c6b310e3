"""Draw the paper's values among those of many seeds."""

from forwardbuy.analysis.claims import paper_numbers
from forwardbuy.plots.evidence import seed_spread
from forwardbuy.plots.style import save
from forwardbuy.tables import read_each, read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params = snakemake.params
    claims = read_table(snakemake.input.claims, as_text=True)
    papers = [paper_numbers(claims, name) for name in params.names]
    repeats = read_each(params.labels, snakemake.input.repeats)
    save(seed_spread(repeats, papers, params.risk_weights), snakemake.output)
