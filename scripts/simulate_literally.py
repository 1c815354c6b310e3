"""Run one risk weight over one window, solving IM(i,j) and SM(i,j) for every replicate."""

from forwardbuy.forecast.outlook import Outlook
from forwardbuy.simulation.demand import demand_array
from forwardbuy.simulation.experiment import Experiment
from forwardbuy.simulation.literal_experiment import literal_part
from forwardbuy.tables import read_table, write_tables
from forwardbuy.workflow.job import logged

with logged(snakemake):
    params, window = snakemake.params, snakemake.wildcards.window
    inputs = {name: read_table(path) for name, path in snakemake.input.items()}
    weights = [float(snakemake.wildcards.weight)]
    tables = literal_part(
        Experiment.from_solutions(inputs["solutions"], window, weights, params.demand),
        Outlook.from_tables(inputs["forecasts"], inputs["covariances"], window),
        demand_array(inputs["demands"]),
        params.demand,
        params.ledger_replicates,
    )
    write_tables(tables, snakemake.output)
