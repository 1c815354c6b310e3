"""The options that `plan` and `backtest` share."""

import click

from forwardbuy.cli.file_options import file_options, json_option, options
from forwardbuy.policy.names import BUILT_IN, DEFAULT_POLICY

buying_options = options(
    click.argument("file", metavar="PRICES", required=False),
    click.option(
        "--example",
        is_flag=True,
        help="Use the bundled crude oil prices, or with --series, a fuel's.",
    ),
    click.option(
        "--items",
        metavar="FILE",
        help="A list with a row for each item, as CSV or a workbook. The options are its defaults.",
    ),
    click.option(
        "--demand",
        metavar="N|LIST|FILE",
        help="Monthly demand: one number, a list such as 80,120,95, or a file.",
    ),
    click.option("--on-hand", type=float, metavar="N", help="Stock at the start of the month."),
    click.option(
        "--policy",
        metavar="NAME",
        default=DEFAULT_POLICY,
        show_default=True,
        help=f"One of {', '.join(BUILT_IN)}; no_forward buys as needed. Or your own, as "
        "FILE.py:NAME or package.module:NAME.",
    ),
    *(
        click.option(name, type=kind, metavar="N", help=text)
        for name, kind, text in (
            ("--horizon", int, "Months ahead that an order may cover.  [default: 6]"),
            (
                "--holding-rate",
                float,
                "Yearly cost of keeping stock, as a fraction of its value.  [default: 0.10]",
            ),
            ("--holding-cost", float, "Or the cost of keeping one unit for a month."),
            (
                "--risk",
                float,
                "The percentage of a month's bill that you would pay to be rid of a typical "
                "swing of 10% in it. 0 minds only the expected cost.",
            ),
            ("--risk-weight", float, "Or the paper's k, which depends on your units."),
            ("--lead-time", int, "Whole months from order to delivery.  [default: 0]"),
            ("--storage-limit", float, "The most stock that you can carry into the next month."),
            ("--minimum-order", float, "The smallest order other than none."),
            ("--order-multiple", float, "Order only whole multiples of this."),
            ("--maximum-order", float, "The largest order in one month."),
            ("--safety-stock", float, "The least stock to carry into the next month."),
        )
    ),
    click.option(
        "--pricing",
        type=click.Choice(["average", "spot", "previous-month"]),
        default="average",
        show_default=True,
        help="What an order pays: the month's average, the order day's quote, or last month's "
        "average. The last two need daily or weekly quotes.",
    ),
    click.option(
        "--order-day",
        type=int,
        metavar="N",
        help="The day of the month of each order.  [default: 20; today, the last quote's]",
    ),
    click.option("--deflator", metavar="FILE", help="A price index, to take inflation out."),
    click.option("--accept-prices", is_flag=True, help="Go on although a price looks absurd."),
    click.option(
        "--bridge-gaps",
        type=int,
        default=0,
        metavar="N",
        help="Fill gaps of up to N months with the price before.",
    ),
    file_options,
    json_option,
)
