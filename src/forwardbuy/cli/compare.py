"""`forwardbuy compare`."""

from pathlib import Path

import click


@click.command()
@click.argument("first", metavar="A", type=click.Path(path_type=Path))
@click.argument("second", metavar="B", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the comparison as JSON.")
def compare(first: Path, second: Path, as_json: bool) -> None:
    """Say whether two finished runs agree. Each is a folder, or a deposit's zip.

    It changes nothing, and exits with 0, or with 1 if a table differs by more than rounding.
    """
    from forwardbuy.replication.compare.comparing import compare_runs
    from forwardbuy.replication.compare.report import comparison_json, comparison_text

    comparison = compare_runs(first, second)
    click.echo(comparison_json(comparison) if as_json else comparison_text(comparison))
    raise SystemExit(0 if comparison.agrees else 1)
