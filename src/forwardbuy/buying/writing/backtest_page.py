"""A back-test as one self-contained HTML page."""

import base64

import jinja2
from matplotlib.colors import to_hex

from forwardbuy import __version__
from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.terms.terms import Terms
from forwardbuy.buying.writing.backtest_charts import CHARTS, backtest_chart, chart_styles
from forwardbuy.buying.writing.backtest_words import (
    foresight_words,
    policy_words,
    pricing_words,
    settings_words,
)
from forwardbuy.buying.writing.wording import BACKTEST_CAVEAT, summary_rows
from forwardbuy.model.catalogue import Policy, as_policy, with_built_in
from forwardbuy.model.names import BASELINE, FORESIGHT


def backtest_page(
    result: Backtest,
    name: str,
    terms: Terms,
    notices: list[str],
    policy: Policy | str,
    on_hand: float,
) -> str:
    """Return the page. Each chart comes in two widths, so that a phone can read its labels."""

    def encoded(column: str, width: float) -> str:
        return base64.b64encode(
            backtest_chart(result.ledger, result.policy, column, width)
        ).decode()

    words = {each.name: policy_words(each) for each in with_built_in(as_policy(policy))}
    demand = result.ledger["demand"][result.ledger["policy"] == BASELINE]
    return (
        jinja2.Environment(
            loader=jinja2.PackageLoader("forwardbuy.buying", "writing"), autoescape=True
        )
        .get_template("backtest_page.html")
        .render(
            name=name,
            result=result,
            rows=summary_rows(result),
            charts=[
                (title, encoded(column, 6.5), encoded(column, 3.2))
                for column, title in CHARTS.items()
            ],
            settings=settings_words(demand, on_hand, terms) | pricing_words(result),
            policies=words | {FORESIGHT: foresight_words(terms)},
            colours={
                key: to_hex(style["color"]) for key, style in chart_styles(result.ledger).items()
            },
            notices=notices,
            caveat=BACKTEST_CAVEAT,
            version=__version__,
        )
    )
