"""`forwardbuy prices`."""

import json
from typing import Any

import click

from forwardbuy.cli.file_options import StrictCommand, file_options, json_option, show_notices
from forwardbuy.files.options import ReadOptions


@click.command(cls=StrictCommand)
@click.argument("file")
@file_options
@click.option("--list", "as_list", is_flag=True, help="List the file's series instead.")
@json_option
def prices(file: str, as_list: bool, as_json: bool, **chosen: Any) -> None:
    """Print the monthly prices in FILE as CSV, to check how it is read.

    FILE is a CSV, TSV, txt, xls or xlsx file, or a reply of EIA, FRED or the IMF.

    \b
    Examples:
      forwardbuy prices steel.xlsx
      forwardbuy prices external-data.xlsx --series PALUM
      forwardbuy prices orders.csv --series resin --pool --weights Quantity
    """
    from forwardbuy.files.choosing import summaries
    from forwardbuy.files.reader import file_content, find_columns, naming, read_file
    from forwardbuy.model.prices import price_table

    if as_list:
        with naming(file):
            columns = find_columns(file_content(file), chosen["encoding"], chosen["date_column"])
        names = summaries(columns)
        lines = (f"{number:>3}  {name}" for number, name in enumerate(names, start=1))
        click.echo(json.dumps({"series": names}) if as_json else "\n".join(lines))
        return
    monthly = read_file(file, ReadOptions(**chosen))
    show_notices(monthly.notices)
    table = price_table(monthly.prices)
    if as_json:
        rows = table.to_dict("records")
        click.echo(
            json.dumps({"series": monthly.prices.name, "prices": rows, "notices": monthly.notices})
        )
    else:
        click.echo(table.to_csv(index=False, lineterminator="\n"), nl=False)
