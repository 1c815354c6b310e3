"""Tables of results are read by their keys, and refused by file and key."""

from itertools import chain, product

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import table_text, write_table
from forwardbuy.replication.tables.catalogue import (
    TABLES,
    declaration_of,
    read_result,
    results_page,
)
from forwardbuy.replication.tables.declaration import policy_order
from forwardbuy.replication.tables.differences import Difference
from forwardbuy.replication.tables.reader import in_key_order, writing_parts

COSTS = "results/wti/evaluation/costs.csv"
DEMANDS = "results/wti/tuning/demands.csv"
COVARIANCES = "results/wti/in_sample/covariances.csv"
SOLUTIONS = "results/wti/rolling/solutions.csv"
EXTRA = "results/wti/extra_policies/solutions.csv"
TERMS = "results/wti/in_sample/coefficients.csv"
SAVINGS = "results/studies/panel/0_savings.csv"
HEADLINES = "results/headlines.csv"
INPUTS = "results/studies/inputs.csv"
MONTHS = ["2000-11", "2000-12", "2001-01"]
WINDOWS = ["tuning", "evaluation"]


def grid(numbers, **axes):
    table = pd.DataFrame(product(*axes.values()), columns=list(axes))
    random = np.random.default_rng(0)
    return table.assign(**{name: random.random(len(table)) for name in numbers.split()})


def example(path):
    """A small table, in key order."""
    leads = {"window": WINDOWS, "month": MONTHS, "lead": [1, 2]}
    weights = {"no_forward": [np.nan], "revised": [5.0, 10.0], "NA": [np.nan], "mine": [0.5]}
    costs = [
        grid("purchase_cost holding_cost total_cost", policy=[name], risk_weight=k, replicate=paths)
        for name, k in weights.items()
        for paths in [range(1, 12)]
    ]
    solved = grid("price holding_cost waiting_index critical_price", **leads)
    solved.loc[[0, 4, 5], "waiting_index"] = np.inf, np.nan, np.nan
    extra = "price holding_cost waiting_price waiting_index"
    sample = {"window": WINDOWS, "sample_first": MONTHS[:1], "sample_last": MONTHS[2:]}
    terms = ["constant", *(f"lag_{lag}" for lag in range(1, 11))]
    panel = {"group": ["imf"], "span": ["later"], "series": ["1", "nan"], "month": MONTHS}
    values = ["", "1", "=1+1", "-1e-05", "'tis"]
    return {
        COSTS: pd.concat(costs, ignore_index=True),
        DEMANDS: grid("demand", replicate=[1, 2, 3], month=MONTHS),
        COVARIANCES: grid("covariance", **leads, other_lead=[1, 2]),
        SOLUTIONS: solved,
        EXTRA: grid(extra, policy=["mine", "yours"], **leads, rule=["own"]),
        TERMS: grid("estimate standard_error", **sample, term=terms),
        SAVINGS: grid("bill golabi revised mine perfect_foresight", **panel),
        HEADLINES: grid("", commodity=["wti"], result=list("abcde")).assign(value=values),
        INPUTS: grid("", group=["imf", "daily"]).assign(
            found=[True, False], origin="a.xls", fingerprint="", notice=""
        ),
    }[path]


@pytest.mark.parametrize(
    "path", [COSTS, DEMANDS, COVARIANCES, SOLUTIONS, EXTRA, TERMS, SAVINGS, HEADLINES, INPUTS]
)
def test_order_does_not_matter(path, tmp_path):
    table = example(path)
    shuffled = table.sample(frac=1, random_state=1)[table.columns[::-1]]
    write_table(shuffled, tmp_path / path)
    pd.testing.assert_frame_equal(read_result(path, tmp_path), table, check_exact=True)
    pd.testing.assert_frame_equal(
        in_key_order(shuffled, declaration_of(path), path), table, check_exact=True
    )


@pytest.mark.parametrize("path", [COSTS, INPUTS])
def test_saved_by_a_spreadsheet(path, tmp_path):
    table = example(path)
    write_table(table, tmp_path / path)
    text = table_text(table).replace(".0,", ",").replace("True", "TRUE") + ",,\n\n"
    (tmp_path / path).write_bytes(text.replace("\n", ",\r\n").encode("utf-8-sig"))
    pd.testing.assert_frame_equal(read_result(path, tmp_path), table, check_exact=True)


def without(rows):
    return lambda table: table.query(f"not ({rows})")


def setting(row, column, value):
    def change(table):
        table = table.astype({column: object})
        table.loc[row, column] = value
        return table

    return change


SEVENTH = "policy revised, risk_weight 5, replicate 7"
REFUSALS = [
    (COSTS, lambda table: table.drop(index=17), f"{SEVENTH} is missing"),
    (COSTS, lambda table: table.iloc[:-1], "policy mine, risk_weight 0.5, replicate 11 is missing"),
    (COSTS, without("replicate == 1"), "policy no_forward, replicate 1 is missing"),
    (COSTS, lambda table: pd.concat([table, table[17:18]]), f"{SEVENTH}, the row is repeated"),
    (COSTS, setting(17, "total_cost", -1), f"{SEVENTH}, total_cost is -1"),
    (COSTS, setting(17, "total_cost", np.nan), f"{SEVENTH}, total_cost is empty"),
    (COSTS, setting(17, "total_cost", np.inf), f"{SEVENTH}, total_cost is inf"),
    (COSTS, setting(17, "total_cost", "dear"), f"{SEVENTH}, total_cost is dear"),
    (COSTS, setting(17, "replicate", 7.5), "risk_weight 5, replicate 7.5, replicate is 7.5"),
    (COSTS, setting(17, "risk_weight", np.nan), "revised, replicate 7, this policy needs"),
    (COSTS, setting(0, "risk_weight", 1), "no_forward, risk_weight 1, replicate 1, this policy"),
    (COSTS, lambda table: table.drop(columns="holding_cost"), "column holding_cost is missing"),
    (COSTS, lambda table: table.assign(note=1), "column note is unknown"),
    (COSTS, lambda table: table[:0], "no rows"),
    (DEMANDS, without("month == '2000-12'"), "replicate 1, month 2000-12 is missing"),
    (DEMANDS, setting(3, "month", "Nov-00"), "replicate 2, month Nov-00, month is"),
    (DEMANDS, setting(3, "demand", -5), "replicate 2, month 2000-11, demand is -5"),
    (COVARIANCES, without("other_lead == 2"), "2000-11, lead 1, other_lead 2 is missing"),
    (COVARIANCES, without("window == 'tuning'"), "window tuning, lead 1 is missing"),
    (COVARIANCES, setting(0, "window", "test"), "window is test and must be tuning or evaluation"),
    (SOLUTIONS, setting(2, "waiting_index", np.nan), "2000-12, lead 1, waiting_index is empty"),
    (EXTRA, lambda table: table[:-2], "yours, window evaluation, month 2001-01, lead 1 is missing"),
    (TERMS, without("term == 'lag_2'"), "sample_last 2001-01, term lag_2 is missing"),
    (SAVINGS, lambda table: table.drop(index=4), "series nan, month 2000-12 is missing"),
]


@pytest.mark.parametrize(("path", "change", "words"), REFUSALS, ids=[case[2] for case in REFUSALS])
def test_refusals(path, change, words, tmp_path):
    table = change(example(path))
    write_table(table, tmp_path / path)
    with pytest.raises(ForwardbuyError, match=f"{path}: .*{words}.*Move the file aside and run"):
        read_result(path, tmp_path)
    with pytest.raises(ForwardbuyError, match=f"{path}: .*{words}"):
        in_key_order(table, declaration_of(path), path)


@pytest.mark.parametrize("content", [None, b"", b"\xff\xfe\x00", b"month,nominal,real\n1,2,3,4\n"])
def test_files_that_are_no_table(content, tmp_path):
    path = "results/wti/prices.csv"
    (tmp_path / path).parent.mkdir(parents=True)
    if content is not None:
        (tmp_path / path).write_bytes(content)
    with pytest.raises(ForwardbuyError, match=f"{path}.*the workflow again"):
        read_result(path, tmp_path)


@pytest.mark.parametrize(
    ("path", "header"),
    [
        ("results/sources/prices.csv", "month price"),
        ("results/studies/month_ends.csv", "setting policy cost_ratio"),
        ("results/audit.csv", "commodity check cases largest_difference tolerance"),
    ],
)
def test_tables_without_rows(path, header, tmp_path):
    write_table(
        in_key_order(pd.DataFrame(columns=header.split()), declaration_of(path), path),
        tmp_path / path,
    )
    table = read_result(path, tmp_path)
    assert (len(table), list(table)) == (0, header.split())


def first_fault(saved, right, declared):
    return Difference(saved, right, declared).first_fault()


def test_the_first_fault_is_named():
    costs, solutions = declaration_of(COSTS), declaration_of(SOLUTIONS)
    table = example(COSTS)
    rounded = table.assign(total_cost=table["total_cost"] * (1 + 1e-12))
    assert first_fault(rounded, table, costs) is None
    assert first_fault(example(SOLUTIONS), example(SOLUTIONS), solutions) is None
    rounded.loc[[17, 30], "holding_cost"] = 2.0
    assert first_fault(rounded, table, costs) == (
        f"at {SEVENTH}, holding_cost is 2 and should be {table['holding_cost'][17]}"
    )
    fewer = table.drop(index=17)
    assert first_fault(fewer, table, costs) == f"the row for {SEVENTH} is missing"
    assert first_fault(table, fewer, costs) == f"the row for {SEVENTH} is not expected"
    assert "no_forward, replicate 1 is missing" in first_fault(table[:0], table, costs)
    assert first_fault(rounded.drop(index=20), table, costs).startswith(f"at {SEVENTH}")
    assert first_fault(rounded.drop(index=3), table, costs).endswith("replicate 4 is missing")
    narrower = table.drop(columns="total_cost")
    assert first_fault(narrower, table, costs) == "the column total_cost is missing"
    assert first_fault(table[:0], narrower[:0], costs) is None


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.path)
def test_keys_are_columns_that_never_changed_and_grids_name_columns(table):
    for key in table.keys:
        assert table.columns[key].added_in <= table.added_in
        assert not table.columns[key].changed_in
    for grid in table.grids:
        assert set(chain(grid.per, *grid.columns_by_axis)) <= table.columns.keys()


def test_policy_order():
    names = ["no_forward", "golabi", "revised", "recommended", "a", "z", "perfect_foresight"]
    assert policy_order(names[::-1] * 2) == names


def test_claims_keep_the_configs_order():
    claims = pd.read_csv(ROOT / "config" / "claims.csv", dtype=str)
    names = declaration_of("results/claims.csv").columns_for([])
    verdicts = {name: "not run" for name in names if name.startswith("verdict")}
    table = claims.reindex(columns=list(names)).assign(ours="", depends_on_draws=False, **verdicts)
    found = in_key_order(table[::-1], declaration_of("results/claims.csv"), "claims")
    assert found[["claim", "paper"]].equals(claims[["claim", "paper"]])


def test_page_is_generated():
    page = (ROOT / "results" / "README.md").read_text(encoding="utf-8")
    assert page == results_page(), "Run python -m forwardbuy.replication.tables.catalogue"
    assert all(f"`{table.path}`" in page for table in TABLES)


def test_parquet_appears_whole_or_not_at_all(tmp_path):
    file, table = tmp_path / "new" / "costs.parquet", example(DEMANDS)
    for _ in writing_parts([table[:4], table[4:]], file):
        assert not file.exists()
    interrupted = writing_parts([table[:1], table[1:2]], file)
    next(interrupted)
    interrupted.close()
    assert list(file.parent.iterdir()) == [file]
    pd.testing.assert_frame_equal(pd.read_parquet(file), table)
