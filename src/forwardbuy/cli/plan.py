"""`forwardbuy plan`."""

from pathlib import Path
from typing import Any

import click

from forwardbuy.cli.buying import buying_options


@click.command()
@click.option(
    "--price",
    type=float,
    metavar="N",
    help="The whole market's price today, which moves the forecast too. For a "
    "price open only to you, use --quote.  [default: the last price]",
)
@click.option(
    "--quote", type=float, metavar="N", help="A price open to you for today's order only."
)
@click.option(
    "--price-change",
    "price_changes",
    metavar="YYYY-MM=+5%",
    multiple=True,
    help="An announced change, from that month on. May be repeated.",
)
@click.option("--month", metavar="YYYY-MM", help="Plan as of this month, ignoring later prices.")
@click.option("--forecast", metavar="FILE|LIST", help="Your own prices for the coming months.")
@click.option("--open-orders", metavar="LIST|FILE", help="Deliveries due, from this month on.")
@click.option("--earmarked", metavar="LIST", help="For original: stock reserved for later months.")
@click.option("--out", metavar="FILE", help="Also write the plan as .xlsx, .html or .csv.")
@buying_options
def plan(**given: Any) -> None:
    """Say how much to order this month, and why.

    \b
    Examples:
      forwardbuy plan --example --demand 100 --on-hand 40
      forwardbuy plan steel.xlsx --demand 80,120,95,110 --on-hand 30 --quote 712
      forwardbuy plan steel.xlsx --demand 100 --on-hand 30 --price-change 2027-01=+5%
      forwardbuy plan steel.xlsx --demand plan.csv --on-hand 30 --lead-time 2 \\
          --open-orders 60,120 --storage-limit 300 --order-multiple 20
      forwardbuy plan prices.xlsx --items items.xlsx --out plan.xlsx
    """
    from forwardbuy.buying.explaining.purchase_list import order_rows, orders_table
    from forwardbuy.buying.writing.wording import plan_text
    from forwardbuy.buying import lists as items
    from forwardbuy.buying.writing import json_output as output
    from forwardbuy.buying.reading.sources import Inputs, Sources, named_files
    from forwardbuy.buying.questions import plan_for

    if given["demand"] is None and not (given["example"] or given["items"]):
        raise click.UsageError("Say how much you use each month, with --demand.")
    if given["out"] and not given["out"].lower().endswith((".xlsx", ".html", ".htm", ".csv")):
        raise click.UsageError("End the name for --out in .xlsx, .html or .csv.")
    output.check_destinations([given["out"]], named_files(given))
    if given["items"]:
        results, notices = items.for_each_item(given, plan_for)
    else:
        results, notices = [plan_for(Inputs(Sources(given), given))], []
    if given["out"]:
        from forwardbuy.buying.writing.plan_files import write_plans

        write_plans(results, given["out"], Path(given["file"] or "the bundled fuels").name, notices)
    if given["as_json"]:
        click.echo(output.json_text(output.plans_json(results, notices, bool(given["items"]))))
    elif given["items"]:
        items.show_items(order_rows(orders_table(results)), results)
    elif results[0].plan:
        click.echo(plan_text(results[0].plan))
    items.stop_if_failed(results)
