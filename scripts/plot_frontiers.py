"""Draw cost against risk, and against skill."""

from forwardbuy.plots.frontiers import risk_frontiers, skill_curves
from forwardbuy.plots.style import save
from forwardbuy.tables import read_each
from forwardbuy.workflow.job import logged

with logged(snakemake):
    labels, inputs = snakemake.params.labels, snakemake.input
    save(risk_frontiers(read_each(labels, inputs.price_risk)), snakemake.output.price_risk)
    save(skill_curves(read_each(labels, inputs.skill)), snakemake.output.skill)
