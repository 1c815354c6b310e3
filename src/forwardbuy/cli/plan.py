"""`forwardbuy plan`."""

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
    """
    from forwardbuy.buying import planning, wording
    from forwardbuy.buying.deals import parse_changes
    from forwardbuy.cli.files import Inputs
    from forwardbuy.cli.output import json_text, records

    if given["demand"] is None and not given["example"]:
        raise click.UsageError("Say how much you use each month, with --demand.")
    inputs = Inputs(given)
    prices, month, monthly = inputs.monthly.prices, given["month"], inputs.monthly
    if given["on_hand"] is None:
        inputs.tell(["No --on-hand was given, so the stock is taken as 0."])
    if month is None and given["example"]:  # Nobody needs telling that an example is old.
        month = prices.index[-1] + int(given["price"] is not None)
    if monthly.quotes is not None and given["price"] is None:
        inputs.tell(
            ["The last month's average stands for today's price; --price gives a newer one."]
        )
    result = planning.plan(
        prices,
        100.0 if given["demand"] is None else inputs.amounts("demand"),
        given["on_hand"] or 0.0,
        price=given["price"],
        month=month,
        open_orders=inputs.amounts("open_orders"),
        forecast=inputs.amounts("forecast"),
        earmarked=inputs.amounts("earmarked"),
        policy=inputs.policy,
        terms=inputs.terms,
        deflator=inputs.deflator(),
        quote=given["quote"],
        price_changes=parse_changes(given["price_changes"]),
        accept_prices=given["accept_prices"],
        bridge_gaps=given["bridge_gaps"],
    )
    inputs.tell(result.notices)
    tables = {"schedule": records(result.schedule), "sensitivity": records(result.sensitivity)}
    whole = (
        vars(result) | tables | {"costs": result.costs.to_dict("index"), "notices": inputs.notices}
    )
    click.echo(json_text(whole) if given["as_json"] else wording.plan_text(result))
