"""`forwardbuy backtest`."""

import textwrap
from typing import Any

import click

from forwardbuy.cli.buying import buying_options


@click.command()
@click.option("--from", "start", metavar="YYYY-MM", help="First month.  [default: the earliest]")
@click.option("--to", "end", metavar="YYYY-MM", help="Last month.  [default: the latest]")
@click.option("--report", metavar="FILE.html", help="Write a page with charts.")
@click.option("--ledger", metavar="FILE", help="Write every policy's months, as .csv or .xlsx.")
@buying_options
def backtest(**given: Any) -> None:
    """Say whether buying ahead would have paid on your prices.

    Every policy runs month by month, knowing only the prices so far. --policy chooses the one that
    the verdict and the charts are about. Demand is 100 a month unless you give it.

    \b
    Examples:
      forwardbuy backtest --example --from 2001-01 --to 2012-06
      forwardbuy backtest steel.xlsx --demand 80 --report steel.html --ledger ledger.csv
    """
    from forwardbuy.atomic import write_atomically
    from forwardbuy.buying import backtesting, wording
    from forwardbuy.cli.files import Inputs
    from forwardbuy.cli.output import check_destinations, check_format, json_text
    from forwardbuy.tables import write_table

    check_format("--ledger", given["ledger"], ".csv", ".xlsx")
    check_format("--report", given["report"], ".html", ".htm")
    inputs = Inputs(given)
    sources = [
        str(inputs.path),
        given["demand"],
        given["deflator"],
        given["policy"].rpartition(":")[0],
    ]
    check_destinations([given["report"], given["ledger"]], sources)
    result = backtesting.backtest(
        inputs.monthly.prices,
        100.0 if given["demand"] is None else inputs.amounts("demand"),
        on_hand := given["on_hand"] or 0.0,
        start=given["start"],
        end=given["end"],
        policy=inputs.policy,
        terms=inputs.terms,
        deflator=inputs.deflator(),
        progress=True,
        accept_prices=given["accept_prices"],
        bridge_gaps=given["bridge_gaps"],
    )
    inputs.tell(result.notices)
    if (given["ledger"] or "").lower().endswith(".xlsx"):
        from forwardbuy.workbook import write_workbook

        amounts = result.ledger.select_dtypes("number").abs().max()
        formats = {name: "#,##0.00" if most >= 10 else "0.0000" for name, most in amounts.items()}
        write_workbook({"Ledger": result.ledger}, given["ledger"], formats)
    elif given["ledger"]:
        write_table(result.ledger, given["ledger"])
    if given["report"]:
        from forwardbuy.plots.backtest_page import backtest_page

        name = f"{inputs.monthly.prices.name}, from {inputs.path.name}"
        page = backtest_page(result, name, inputs.terms, inputs.notices, inputs.policy, on_hand)
        write_atomically(given["report"], page.encode(errors="replace"))
    if given["as_json"]:
        orders = result.ledger.groupby("policy")["order"].agg(list)
        policies = result.summary.assign(orders=orders).to_dict("index")
        months = result.ledger["month"].unique().tolist()
        whole = {"policy": result.policy, "verdict": result.verdict, "months": months}
        click.echo(json_text(whole | {"policies": policies, "notices": inputs.notices}))
    else:
        table = wording.aligned(wording.summary_rows(result))
        verdict, caveat = (textwrap.fill(t, 96) for t in (result.verdict, wording.BACKTEST_CAVEAT))
        click.echo(f"{verdict}\n\n{table}\n\n{caveat}")
