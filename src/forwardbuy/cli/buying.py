"""The buyer's commands: `prices`, `plan`, `backtest`, `setup` and `example-items`."""

import json
import shlex
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from forwardbuy.buying.notices import NoticeKind
from forwardbuy.buying.options import BACKTEST, OPTIONS, PLAN, Kind, Option
from forwardbuy.cli.setups import setup_option, with_setup
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.options import CHOICES, ReadOptions

Command = Callable[..., Any]

_TYPES: dict[Kind, type] = {Kind.NUMBER: float, Kind.WHOLE_NUMBER: int}


class StrictCommand(click.Command):
    """A command that refuses an option given twice, where click would take the last value."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments, after looking for repeats."""
        _, _, seen = self.make_parser(ctx).parse_args(list(args))
        for option in seen:
            takes_one = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
            if takes_one and seen.count(option) > 1 and not ctx.resilient_parsing:
                raise click.UsageError(
                    f"{option.opts[0]} is given more than once, and takes one value. Keep one.", ctx
                )
        return super().parse_args(ctx, args)


def _joined(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Join options into one decorator."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _choice(name: str, text: str) -> Callable[[Command], Command]:
    kind = click.Choice(CHOICES[name], case_sensitive=False)
    return click.option(f"--{name.replace('_', '-')}", type=kind, help=text)


file_options = _joined(
    click.option("--series", metavar="NAME", help="Code, name or number of the series to read."),
    click.option("--date-column", metavar="HEADING", help="The column that dates the prices."),
    _choice("date_order", "How to read 01/02/2012."),
    _choice("decimal", "The decimal mark, for numbers such as 1,234."),
    _choice("duplicates", "Which value to keep where a date has several."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp949."),
    click.option("--pool", is_flag=True, help="Average all the rows that --series matches."),
    click.option("--weights", metavar="HEADING", help="Weight each month's mean by this column."),
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def show_notices(notices: Iterable[str]) -> None:
    """Print notices apart from the data."""
    for notice in notices:
        click.echo(f"Notice: {notice}", err=True)


def _flag(option: Option) -> Callable[[Command], Command]:
    settings: dict[str, Any] = {"help": option.help, "metavar": option.metavar}
    if option.kind is Kind.SWITCH:
        return click.option(option.flag, option.name, is_flag=True, **settings)
    if option.default is not None:
        settings |= {"default": option.default, "show_default": bool(option.default)}
    value_type = click.Choice(option.choices) if option.choices else _TYPES.get(option.kind, str)
    return click.option(
        option.flag, option.name, type=value_type, multiple=option.kind is Kind.REPEATED, **settings
    )


def buying_options(command: str) -> Callable[[Command], Command]:
    """Return a decorator that gives `plan` or `backtest` its options."""
    return _joined(
        click.argument("file", metavar="PRICES", required=False),
        click.option(
            "--example",
            is_flag=True,
            help="Use the bundled crude oil prices, or with --series, a fuel's.",
        ),
        click.option(
            "--items",
            metavar="FILE",
            help="A list with a row for each item, as CSV or a workbook. The options are its "
            "defaults.",
        ),
        click.option(
            "--column",
            "columns",
            metavar="MEANING=HEADING",
            multiple=True,
            help='What a column of the list or of a file of quantities is, as in due=ETD, "On '
            'hand=Free stock" or ignore=Status. May be repeated.',
        ),
        *(_flag(option) for option in OPTIONS.values() if command in option.commands),
        click.option("--deflator", metavar="FILE", help="A price index, to take inflation out."),
        file_options,
        setup_option,
        json_option,
    )


def require_prices(given: dict[str, Any]) -> None:
    """Refuse a command that names no prices, or two sources of them."""
    if given["example"] == (given["file"] is not None):
        raise click.UsageError("Give either a file of PRICES or --example, or its key in a setup.")


@click.command(cls=StrictCommand)
@click.argument("file", required=False)
@file_options
@setup_option
@click.option("--list", "as_list", is_flag=True, help="List the file's series instead.")
@json_option
def prices(**given: Any) -> None:
    """Print the monthly prices in FILE as CSV, to check how it is read.

    FILE is a CSV, TSV, txt, xls or xlsx file, or a reply of EIA, FRED or the IMF.

    \b
    Examples:
      forwardbuy prices steel.xlsx
      forwardbuy prices external-data.xlsx --series PALUM
      forwardbuy prices orders.csv --series resin --pool --weights Quantity
    """
    from forwardbuy.files.reader import read_file, series_in
    from forwardbuy.model.prices import price_table

    given = with_setup(given)
    if given["file"] is None:
        raise click.UsageError("Give a FILE, or a --setup that has the key `prices`.")
    options, as_json = ReadOptions.among(given), given["as_json"]
    if given["as_list"]:
        names = series_in(given["file"], options)
        lines = (f"{number:>3}  {name}" for number, name in enumerate(names, start=1))
        click.echo(json.dumps({"series": names}) if as_json else "\n".join(lines))
        return
    monthly = read_file(given["file"], options)
    show_notices(monthly.notices)
    table = price_table(monthly.prices)
    if as_json:
        rows = table.to_dict("records")
        click.echo(
            json.dumps({"series": monthly.prices.name, "prices": rows, "notices": monthly.notices})
        )
    else:
        click.echo(table.to_csv(index=False, lineterminator="\n"), nl=False)


@click.command(cls=StrictCommand)
@click.option(
    "--out",
    metavar="FILE",
    multiple=True,
    help="Also write the plan as .xlsx, .html or .csv. May be repeated.",
)
@click.option("--budget", type=float, metavar="N", help="The most cash for all of today's orders.")
@click.option(
    "--stock-date",
    metavar="DAY",
    help="The day of the plan's month on which the stock was counted, as 2027-01-24 or 24. "
    "Demand that is dated before it is met.",
)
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
      forwardbuy plan --setup buying.yaml --out plan.xlsx --out plan.html
    """
    from forwardbuy.buying.inputs.arguments import Inputs, Sources, named_files
    from forwardbuy.buying.inputs.stock_date import parse_stock_date
    from forwardbuy.buying.questions import for_each_item, for_one_item, plan_for, stop_if_failed
    from forwardbuy.buying.writing import destinations, json_output
    from forwardbuy.buying.writing.cash import over_budget_notices
    from forwardbuy.buying.writing.terminal import orders_text
    from forwardbuy.buying.writing.wording import plan_text

    given = with_setup(given)
    if given.get("stock") and given["on_hand"] is not None:
        raise click.UsageError(
            "The setup's `stock` gives what is on hand. Leave out one of the two."
        )
    if given["demand"] is None and not (given["example"] or given["items"]):
        raise click.UsageError("Say how much you use each month, with --demand.")
    if not all(path.lower().endswith((".xlsx", ".html", ".htm", ".csv")) for path in given["out"]):
        raise click.UsageError("End the name for --out in .xlsx, .html or .csv.")
    if given["budget"] is not None and not given["items"]:
        raise click.UsageError("--budget is for a list. Give one with --items, even of one row.")
    if given["stock_date"] is not None:
        parse_stock_date(given["stock_date"])  # Or it would be refused for each row.
    require_prices(given)
    destinations.check_destinations(list(given["out"]), named_files(given))
    if given["items"]:
        results, notices = for_each_item(given, plan_for)
    else:
        inputs = Inputs(Sources(given), given, show_notices)
        results, notices = [for_one_item(inputs, plan_for)], []
    budget = None
    if given["budget"] is not None:
        from forwardbuy.buying.budget import within_budget

        try:
            results, budget = within_budget(results, given["budget"])
        except ForwardbuyError:
            show_notices(notices)  # One of them may explain the failure.
            raise
        notices = [*over_budget_notices(budget, results), *notices]
    for path in given["out"]:
        from forwardbuy.buying.writing.plan_files import plans_table, write_plans

        source = Path(given["file"] or "the bundled fuels").name
        columns = plans_table(results, budget).columns
        # A list that has no order at all must not cost the buyer the last good plan.
        marks: tuple[bytes, ...] = destinations.NEEDS_WORDS if budget else ()
        if any(result.plan for result in results):
            marks = destinations.PLAN_WORDS
        show_notices(destinations.keep_other_file(path, marks, columns))
        write_plans(results, path, source, notices, budget)
    if given["as_json"]:
        content = json_output.plans_json(results, notices, bool(given["items"]), budget)
        click.echo(json_output.json_text(content))
    elif given["items"]:
        click.echo(orders_text(results, notices, budget))
        notices = [text for text in notices if text.kind is not NoticeKind.GUESSED]  # Said once.
    elif results[0].plan:
        click.echo(plan_text(results[0].plan))
    show_notices(text for text in notices if text.kind is not NoticeKind.OVER_BUDGET)
    if over_budget := over_budget_notices(budget, results):
        raise ForwardbuyError(over_budget[0])
    stop_if_failed(results)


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
    from forwardbuy.buying.inputs.arguments import Inputs, Sources, named_files
    from forwardbuy.buying.questions import (
        backtest_for,
        for_each_item,
        for_one_item,
        stop_if_failed,
    )
    from forwardbuy.buying.writing import destinations, json_output
    from forwardbuy.buying.writing.purchase_list import ledger_of
    from forwardbuy.buying.writing.terminal import records_text
    from forwardbuy.buying.writing.wording import backtest_text
    from forwardbuy.files.integrity import write_atomically

    given = with_setup(given)
    destinations.check_format("--ledger", given["ledger"], ".csv", ".xlsx")
    destinations.check_format("--report", given["report"], ".html", ".htm")
    require_prices(given)
    destinations.check_destinations([given["report"], given["ledger"]], named_files(given))
    if given["items"] and given["report"]:
        raise click.UsageError("--report is for one item. With --items, use --ledger or --json.")
    if given["items"]:
        results, notices = for_each_item(given, backtest_for)
    else:
        inputs = Inputs(Sources(given), given, show_notices)
        results, notices = [for_one_item(inputs, backtest_for)], []
    first, marks = results[0].backtest, destinations.BACKTEST_WORDS
    if given["ledger"] and any(result.backtest for result in results):
        ledger = ledger_of(results, bool(given["items"]))
        show_notices(destinations.keep_other_file(given["ledger"], marks, ledger.columns))
        destinations.write_sheet("Ledger", ledger, given["ledger"])
    if given["report"] and first:
        from forwardbuy.buying.writing.backtest_page import backtest_page

        name = f"{results[0].series}, from {inputs.sources.path.name}"
        stock = given["on_hand"] or 0.0
        page = backtest_page(first, name, inputs.terms, inputs.notices, inputs.policy, stock)
        show_notices(destinations.keep_other_file(given["report"], marks))
        write_atomically(given["report"], page.encode(errors="replace"))
    if given["as_json"]:
        content = json_output.backtests_json(results, notices, bool(given["items"]))
        click.echo(json_output.json_text(content))
    elif given["items"]:
        click.echo(records_text(results))
    elif first:
        click.echo(backtest_text(first))
    show_notices(notices)
    stop_if_failed(results)


@click.command(cls=StrictCommand)
@click.argument("file", default="buying.yaml")
@click.option("--prices", metavar="FILE", help="The prices.")
@click.option("--items", metavar="FILE", help="Your list, with a row for each item.")
@click.option("--stock", metavar="FILE", help="A stock report.")
@click.option("--open-orders", metavar="FILE", help="The lines of open purchase orders.")
@click.option("--demand", metavar="FILE", help="The demand to come.")
def setup(file: str, **paths: str | None) -> None:
    """Draft a setup in FILE, which says once what the columns of your exports mean.

    Fill in its empty choices, and then run `forwardbuy plan --setup FILE` each month.

    \b
    Example:
      forwardbuy setup buying.yaml --prices prices.xlsx --items items.csv \\
          --stock stock.xlsx --open-orders orders.csv --demand demand.csv
    """
    from forwardbuy.buying.inputs.guessing.draft import write_draft
    from forwardbuy.buying.writing.destinations import check_format

    keys = ("prices", "items", "stock", "open_orders", "demand")
    given = {key: path for key in keys if (path := paths[key]) is not None}
    if not given:
        raise click.UsageError("Name the files to draft it from, as with --items FILE.")
    check_format("setup", file, ".yaml", ".yml")
    write_draft(file, given)
    click.echo(
        f"Wrote {file}. Check its meanings and fill in the empty ones. Then: "
        f"forwardbuy plan --setup {shlex.quote(file)}"
    )


@click.command("example-items")
@click.argument("file", default="items.xlsx")
def example_items(file: str) -> None:
    """Write a filled-in list of items to FILE, as .xlsx or .csv, to run or to start from."""
    from forwardbuy.buying.inputs import item_list
    from forwardbuy.buying.writing.destinations import check_format, write_sheet

    check_format("example-items", file, ".xlsx", ".csv")
    if Path(file).exists():
        raise ForwardbuyError(f"{file} already exists. Choose another name.")
    write_sheet("Items", item_list.example_items(), file)
    click.echo(
        f"Wrote {file}. Try: forwardbuy plan --example --items {shlex.quote(file)} --out plan.xlsx"
    )
