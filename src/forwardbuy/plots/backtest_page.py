"""A back-test as one self-contained HTML page."""

import base64
from importlib.resources import files

import jinja2

from forwardbuy import __version__
from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.terms import Terms
from forwardbuy.buying.wording import BACKTEST_CAVEAT, summary_rows
from forwardbuy.plots.backtest_charts import CHARTS, backtest_chart


def backtest_page(result: Backtest, name: str, terms: Terms, notices: list[str]) -> str:
    """Return the page. Each chart comes in two widths, so that a phone can read its labels."""

    def encoded(column: str, width: float) -> str:
        return base64.b64encode(
            backtest_chart(result.ledger, result.policy, column, width)
        ).decode()

    source = files("forwardbuy.plots").joinpath("backtest_page.html").read_text(encoding="utf-8")
    return (
        jinja2.Environment(autoescape=True)
        .from_string(source)
        .render(
            name=name,
            result=result,
            rows=summary_rows(result),
            charts=[
                (title, encoded(column, 6.5), encoded(column, 3.2))
                for column, title in CHARTS.items()
            ],
            terms={
                key.replace("_", " "): value
                for key, value in vars(terms).items()
                if value is not None
            },
            notices=notices,
            caveat=BACKTEST_CAVEAT,
            version=__version__,
        )
    )
