"""`forwardbuy deposit`."""

import os
from pathlib import Path

import click


@click.command()
@click.argument("folder", metavar="[DIR]", type=click.Path(path_type=Path), default=".")
@click.option(
    "--out",
    metavar="FILE.zip",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The zip to write.",
)
@click.option(
    "--without-raw",
    is_flag=True,
    help="Leave out the providers' files whose terms restrict passing them on.",
)
@click.option("--force", is_flag=True, help="Replace FILE.zip if it exists.")
def deposit(folder: Path, out: Path, without_raw: bool, force: bool) -> None:
    """Pack a finished run as a replication package.

    The zip holds the code, config, data and results of the run in DIR, and a README for a
    journal's data editor. The run must pass its audit.
    """
    # Set before numpy is imported: its threads would only compete with the audit's processes.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    from forwardbuy.replication.deposit.packing import write_deposit

    for line in write_deposit(folder, out, without_raw=without_raw, force=force):
        click.echo(line)
