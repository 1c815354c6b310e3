"""Draw the specification curve."""

from forwardbuy.plots.specification_curve import specification_curve
from forwardbuy.plots.style import save
from forwardbuy.tables import read_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    claims = read_table(snakemake.input.claims, as_text=True)
    save(specification_curve(read_table(snakemake.input.ranking), claims), snakemake.output)
