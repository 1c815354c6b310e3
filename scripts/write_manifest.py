"""Record the run's inputs, config, versions and outputs."""

from forwardbuy.workflow.job import logged
from forwardbuy.workflow.manifest import write_manifest

with logged(snakemake):
    sources = "results/sources/sources.csv"
    write_manifest(sources, snakemake.input, snakemake.params.settings, snakemake.output[0])
