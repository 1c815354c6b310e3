"""The comparison of a run's headlines with the committed ones."""

import pandas as pd
import pytest

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.evidence.headlines import compare_headlines

COLUMNS = ["commodity", "result", "value"]


def headlines(**ratios):
    rows = [(name, "revised cost ratio, in_sample", ratio) for name, ratio in ratios.items()]
    return pd.DataFrame(rows, columns=COLUMNS)


def compare(table, **origins):
    sources = pd.DataFrame(
        {"deflator": "snapshot", **origins}.items(), columns=["series", "origin"]
    )
    expected = headlines(wti="91", aluminium="92")
    compare_headlines(table, expected, headlines(wti="81", aluminium="82"), sources)


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(),
        headlines(),
        pd.DataFrame([("wti", "anova_f, verdict", "not run")], columns=COLUMNS),
    ],
)
def test_a_table_in_which_nothing_ran_is_refused(table):
    with pytest.raises(ForwardbuyError, match="no commodity that ran"):
        compare(table, wti="missing", aluminium="missing")


def test_each_commodity_is_compared_with_the_table_of_its_origin():
    compare(headlines(wti="91", aluminium="82"), wti="download", aluminium="snapshot")
    compare(headlines(wti="81", aluminium="92"), wti="snapshot", aluminium="file")
    for origin, ratio in (("snapshot", "92"), ("file", "82")):
        with pytest.raises(ForwardbuyError, match="have changed"):
            compare(headlines(wti="91", aluminium=ratio), wti="file", aluminium=origin)


def test_only_a_commodity_without_prices_may_be_absent():
    compare(headlines(wti="91"), wti="file", aluminium="missing")
    with pytest.raises(ForwardbuyError, match="have changed"):
        compare(headlines(wti="91"), wti="file", aluminium="file")


def test_history_is_compared_unless_a_providers_file_begins_in_another_year():
    def with_history(readings, saving, ratio="91"):
        rows = [
            ("wti", "history, readings", readings),
            ("wti", "history, readings that save", saving),
        ]
        return pd.concat([headlines(wti=ratio), pd.DataFrame(rows, columns=COLUMNS)])

    def check(table, origin):
        sources = pd.DataFrame({"series": ["wti"], "origin": origin})
        compare_headlines(table, with_history("21", "13"), with_history("21", "13"), sources)

    check(with_history("12", "4"), "download")
    for table, origin in [
        (with_history("21", "4"), "download"),
        (with_history("12", "4", ratio="90"), "download"),
        (headlines(wti="91"), "download"),
        (with_history("12", "4"), "snapshot"),
    ]:
        with pytest.raises(ForwardbuyError, match="have changed"):
            check(table, origin)
