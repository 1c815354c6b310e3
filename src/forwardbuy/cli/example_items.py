"""`forwardbuy example-items`."""

import shlex
from pathlib import Path

import click

from forwardbuy.errors import ForwardbuyError


@click.command("example-items")
@click.argument("file", default="items.xlsx")
def example_items(file: str) -> None:
    """Write a filled-in list of items to FILE, as .xlsx or .csv, to run or to start from."""
    from forwardbuy.buying.reading import example
    from forwardbuy.buying.writing.destinations import check_format, write_sheet

    check_format("example-items", file, ".xlsx", ".csv")
    if Path(file).exists():
        raise ForwardbuyError(f"{file} already exists. Choose another name.")
    write_sheet("Items", example.example_items(), file)
    click.echo(
        f"Wrote {file}. Try: forwardbuy plan --example --items {shlex.quote(file)} --out plan.xlsx"
    )
