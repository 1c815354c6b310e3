"""`forwardbuy backtest`."""

import textwrap
from typing import Any

import click

from forwardbuy.buying.options import BACKTEST
from forwardbuy.cli.buying import buying_options, require_prices
from forwardbuy.cli.file_options import StrictCommand, show_notices


@click.command(cls=StrictCommand)
@click.option("--report", metavar="FILE.html", help="Write a page with charts.")
@click.option("--ledger", metavar="FILE", help="Write every policy's months, as .csv or .xlsx.")
@buying_options(BACKTEST)
def backtest(**given: Any) -> None:
    """Say whether buying ahead would have paid on your prices.

    Every policy runs month by month, knowing only the prices so far. --policy chooses the one that
    the verdict and the charts are about. Demand is 100 a month unless you give it.

    \b
    Examples:
      forwardbuy backtest --example --from 2001-01 --to 2012-06
      forwardbuy backtest steel.xlsx --demand 80 --report steel.html --ledger ledger.csv
      forwardbuy backtest prices.xlsx --items items.xlsx
    """
    from forwardbuy.buying import lists
    from forwardbuy.buying.questions import backtest_for
    from forwardbuy.buying.reading.sources import Inputs, Sources, named_files
    from forwardbuy.buying.writing import destinations, json_output, purchase_list, wording
    from forwardbuy.buying.writing.item_lines import records_text
    from forwardbuy.files.integrity import write_atomically

    destinations.check_format("--ledger", given["ledger"], ".csv", ".xlsx")
    destinations.check_format("--report", given["report"], ".html", ".htm")
    require_prices(given)
    destinations.check_destinations([given["report"], given["ledger"]], named_files(given))
    if given["items"] and given["report"]:
        raise click.UsageError("--report is for one item. With --items, use --ledger or --json.")
    if given["items"]:
        results, notices = lists.for_each_item(given, backtest_for)
    else:
        inputs = Inputs(Sources(given), given, show_notices)
        results, notices = [backtest_for(inputs)], []
    first = results[0].backtest
    if given["ledger"] and any(result.backtest for result in results):
        ledger = purchase_list.ledger_of(results, bool(given["items"]))
        show_notices(destinations.keep_other_file(given["ledger"], ledger.columns))
        destinations.write_sheet("Ledger", ledger, given["ledger"])
    if given["report"] and first:
        from forwardbuy.buying.writing.backtest_page import backtest_page

        name, stock = (
            f"{results[0].series}, from {inputs.sources.path.name}",
            given["on_hand"] or 0.0,
        )
        page = backtest_page(first, name, inputs.terms, inputs.notices, inputs.policy, stock)
        show_notices(destinations.keep_other_file(given["report"]))
        write_atomically(given["report"], page.encode(errors="replace"))
    if given["as_json"]:
        click.echo(
            json_output.json_text(
                json_output.backtests_json(results, notices, bool(given["items"]))
            )
        )
    elif given["items"]:
        click.echo(records_text(results))
    elif first:
        verdict, caveat = (textwrap.fill(t, 96) for t in (first.verdict, wording.BACKTEST_CAVEAT))
        click.echo(f"{verdict}\n\n{wording.aligned(wording.summary_rows(first))}\n\n{caveat}")
    show_notices(notices)
    lists.stop_if_failed(results)
