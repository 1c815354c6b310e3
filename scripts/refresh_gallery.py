"""Refresh the small pictures that the docs show."""

from forwardbuy.plots.thumbnails import write_thumbnails
from forwardbuy.workflow.job import logged

with logged(snakemake):
    write_thumbnails(snakemake.input, snakemake.params.folder)
