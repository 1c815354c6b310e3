"""A list's cell that is shown in per cent means what its writer saw."""

import openpyxl
import pytest

from forwardbuy.buying.inputs.guessing.list_columns import list_table
from forwardbuy.buying.inputs.guessing.list_rows import read_items
from forwardbuy.files.options import ReadOptions


@pytest.mark.parametrize("first_column", [1, 3])
@pytest.mark.parametrize(
    ("shown_as", "risk"), [("0%", 2), ("0.0%", 2), ("0.00%", 2), ('0.00"%"', 0.02), ("0.00", 0.02)]
)
def test_a_risk_is_read_as_it_is_shown(tmp_path, first_column, shown_as, risk):
    book = openpyxl.Workbook()
    for row, values in enumerate([["Item", "Risk", "Holding rate"], ["oil", 0.02, 0.15]], start=2):
        for column, value in enumerate(values, start=first_column):
            book.active.cell(row, column, value).number_format = shown_as
    book.save(path := tmp_path / "items.xlsx")
    [item], _ = read_items(list_table(path, [], ReadOptions()), ReadOptions())
    assert item.options == {"risk": risk, "holding_rate": 0.15}
