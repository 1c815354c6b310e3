"""`forwardbuy audit`."""

import os
from pathlib import Path

import click


@click.command()
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@click.option(
    "--policy",
    "policies",
    metavar="FILE.py:NAME",
    multiple=True,
    help="Each of the run's extra_policies, to run its code again too.",
)
@click.option(
    "--studies", is_flag=True, help="Derive the studies' tables too, which takes minutes."
)
def audit(folder: Path, policies: tuple[str, ...], studies: bool) -> None:
    """Derive every table of the finished run in DIR again, and name each file that is wrong.

    It changes nothing, and exits with 0, or with 1 if a file is wrong.
    """
    # Set before numpy is imported: its threads would only compete with the audit's processes.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    from forwardbuy.replication.audit.auditing import audit_run
    from forwardbuy.replication.audit.report import audit_text

    report = audit_run(folder, policies, derives_studies=studies)
    click.echo(audit_text(report))
    raise SystemExit(1 if report.faults else 0)
