"""`forwardbuy replicate`."""

from pathlib import Path

import click

from forwardbuy.replication.workflow.launch import run_workflow


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--cores", default=8, type=click.IntRange(1), show_default=True, help="Jobs at once.")
@click.argument("arguments", metavar="[SNAKEMAKE ARGUMENTS]...", nargs=-1, type=click.UNPROCESSED)
def replicate(folder: Path, cores: int, arguments: tuple[str, ...]) -> None:
    """Replicate Park (2013) in DIR, ending with DIR/paper/replication.pdf.

    It writes results/, figures/, paper/, logs/ and data/raw/ there, and refuses a folder in which
    you already have any of the first four. Paths in the config are relative to DIR.

    \b
    Examples:
      forwardbuy replicate park
      forwardbuy replicate park studies
      forwardbuy replicate park --config fit=real_time
    """
    raise SystemExit(run_workflow(folder, cores, arguments))
