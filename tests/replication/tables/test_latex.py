"""A result table as LaTeX."""

import pandas as pd
import pytest

from forwardbuy import ForwardbuyError, ForwardbuyWarning
from forwardbuy.files.csv_tables import write_table
from forwardbuy.replication.reports.latex import MOST_ROWS, latex_table


def body(path, **columns):
    write_table(pd.DataFrame(columns), path)
    return latex_table(path).partition("\\midrule\n")[2].partition("\\bottomrule")[0].splitlines()


def test_each_column_has_digits_that_suit_it(tmp_path):
    assert body(
        tmp_path / "table.csv",
        k=[None, 0.0001, 1000],
        cost=[839466.607, 813558.13, float("inf")],
        ratio=[100, 96.913698, -0.277417],
        p=[0.8511983, 1.41773e-19, 0],
    ) == [
        r" & $839{,}467$ & $100.00$ & $0.85120$ \\",
        r"$0.0001$ & $813{,}558$ & $96.91$ & $1.4 \times 10^{-19}$ \\",
        r"$1000$ & $\infty$ & $-0.28$ & $0.00000$ \\",
    ]


def test_numbers_far_apart_and_tiny_ones_stay_readable(tmp_path):
    assert body(tmp_path / "table.csv", f=[53.0611, 10326.04], p=[2.01234e-30, 1.92281e-26]) == [
        r"$53.1$ & $2.0 \times 10^{-30}$ \\",
        r"$10{,}326.0$ & $1.9 \times 10^{-26}$ \\",
    ]


def test_text_stays_text(tmp_path):
    assert body(tmp_path / "table.csv", text=["[a] 5% & $_#", "\\input{b}\n~^", "=1--2"]) == [
        r"{[}a] 5\% \& \$\_\# \\",
        r"\textbackslash{}input\{b\} \textasciitilde{}\textasciicircum{} \\",
        r"=1-{}-2 \\",
    ]


@pytest.mark.parametrize(("rows", "words"), [(0, "no rows"), (MOST_ROWS + 1, "101 rows.*most 100")])
def test_an_empty_or_a_large_table_is_refused(tmp_path, rows, words):
    with pytest.raises(ForwardbuyError, match=words):
        body(tmp_path / "table.csv", row=range(rows))


def test_letters_that_pdflatex_lacks_name_the_engine(tmp_path):
    table = tmp_path / "table.csv"
    write_table(pd.DataFrame({"label": ["Café, 5 €"]}), table)
    assert "LuaLaTeX" not in latex_table(table)
    write_table(pd.DataFrame({"label": ["원유", "λ"]}), table)
    with pytest.warns(ForwardbuyWarning, match="LuaLaTeX"):
        assert latex_table(table).splitlines()[2].startswith("% pdfLaTeX lacks")
