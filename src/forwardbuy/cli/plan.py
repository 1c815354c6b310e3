"""`forwardbuy plan`."""

from pathlib import Path
from typing import Any

import click

from forwardbuy.buying.options import PLAN
from forwardbuy.cli.buying import buying_options, require_prices
from forwardbuy.cli.file_options import StrictCommand, show_notices
from forwardbuy.errors import ForwardbuyError


@click.command(cls=StrictCommand)
@click.option("--out", metavar="FILE", help="Also write the plan as .xlsx, .html or .csv.")
@click.option("--budget", type=float, metavar="N", help="The most cash for all of today's orders.")
@buying_options(PLAN)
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
    from forwardbuy.buying import lists
    from forwardbuy.buying.questions import plan_for
    from forwardbuy.buying.reading.sources import Inputs, Sources, named_files
    from forwardbuy.buying.writing import destinations, json_output
    from forwardbuy.buying.writing.item_lines import orders_text
    from forwardbuy.buying.writing.wording import plan_text

    if given["demand"] is None and not (given["example"] or given["items"]):
        raise click.UsageError("Say how much you use each month, with --demand.")
    if given["out"] and not given["out"].lower().endswith((".xlsx", ".html", ".htm", ".csv")):
        raise click.UsageError("End the name for --out in .xlsx, .html or .csv.")
    if given["budget"] is not None and not given["items"]:
        raise click.UsageError("--budget is for a list. Give one with --items, even of one row.")
    require_prices(given)
    destinations.check_destinations([given["out"]], named_files(given))
    if given["items"]:
        results, notices = lists.for_each_item(given, plan_for)
    else:
        inputs = Inputs(Sources(given), given, show_notices)
        results, notices = [plan_for(inputs)], []
    budget = None
    if given["budget"] is not None:
        from forwardbuy.buying.budgeting import within_budget

        try:
            results, budget = within_budget(results, given["budget"])
        except ForwardbuyError:
            show_notices(notices)  # One of them may explain the failure.
            raise
    if given["out"]:
        from forwardbuy.buying.writing.plan_files import plans_table, write_plans

        source = Path(given["file"] or "the bundled fuels").name
        columns = plans_table(results, budget).columns
        show_notices(destinations.keep_other_file(given["out"], columns))
        write_plans(results, given["out"], source, notices, budget)
    if given["as_json"]:
        content = json_output.plans_json(results, notices, bool(given["items"]), budget)
        click.echo(json_output.json_text(content))
    elif given["items"]:
        click.echo(orders_text(results, budget))
    elif results[0].plan:
        click.echo(plan_text(results[0].plan))
    show_notices(notices)
    lists.stop_if_failed(results)
