"""Give each of the paper's claims our value and a verdict."""

from forwardbuy.analysis.claims import judge_claims
from forwardbuy.analysis.measures import Outcome, measure
from forwardbuy.tables import read_each, read_table, write_table
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, inputs = snakemake.params, snakemake.input
    costs, tuning, repeats = (
        read_each(params.names, inputs[key]) for key in ("costs", "tuning", "repeats")
    )
    choice = params.published_risk_weights, params.tie_break
    ours = {
        name: measure(Outcome.from_tables(costs[name], tuning[name], *choice)) for name in costs
    }
    claims = read_table(inputs.claims, as_text=True)
    write_table(judge_claims(claims, ours, repeats, params.risk_weights), snakemake.output[0])
