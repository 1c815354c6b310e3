"""A sweep's cells equal separate runs, and a sweep that cannot be run is refused by name."""

import json
import runpy
import shutil

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from script_runs import SERIES, script
from snakemake.utils import update_config
from workflow_runs import SMALL, Project, differing, planned_jobs

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning
from forwardbuy.files.csv_tables import read_table, write_table
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.config.sweep import combinations_of
from forwardbuy.replication.figures.sweep import draw_sweep
from forwardbuy.replication.runs.finished import has_sweep, other_files
from forwardbuy.replication.tables.catalogue import read_result
from forwardbuy.replication.workflow.layout import SWEEP_PLACES


def small(*changes):
    config = yaml.safe_load((ROOT / "config/config.yaml").read_text())
    for change in (SMALL, *changes):
        update_config(config, change)
    return config


def cell_of(combination):
    config = read_excerpt(json.dumps(combination.cell_config("wti")))
    cell = combination.cell("wti")
    return script("run_sweep_cell", commodity="wti", cell=cell, config=config, **SERIES)["summary"]


def separate_run(config):
    """Both summaries, from the scripts of the default run."""
    given = {"commodity": "wti", "config": config}
    priced = given | script("deflate_prices", **given, **SERIES)
    fitted = script("fit_forecasts", **priced, fit=config.fit)
    outlook = {name: fitted[name] for name in ("forecasts", "covariances")}
    solved = script("solve_programs", **priced, **outlook, fit=config.fit)
    extra = script("solve_extra_policies", **priced)["solutions"] if config.extra_policies else None
    drawn = script("draw_demands", **given, extra=extra)
    for window in ("tuning", "evaluation"):
        demands = {"demands": drawn[window], "own_demands": drawn.get(f"own_{window}")}
        tables = script(
            "simulate_policies", **given, **solved, **demands, window=window, extra=extra
        )
        yield window, tables["summary"]


@pytest.mark.parametrize(
    ("sweep", "change"),
    [
        ({"forecast.lags": [3]}, {"forecast": {"lags": 3}}),
        ({"forecast": [{"method": "direct"}]}, {"forecast": {"method": "direct"}}),
        (
            {"fit": ["real_time"], "windows.history_start": ["1986-01"]},
            {"fit": "real_time", "windows": {"history_start": "1986-01"}},
        ),
        (
            {"windows": [{"history_start": "1994-01", "tuning": ["1995-01", "2000-12"]}]},
            {"windows": {"history_start": "1994-01", "tuning": ["1995-01", "2000-12"]}},
        ),
        ({"holding_base": ["nominal"]}, {"holding_base": "nominal"}),
        ({"seed": ["7"], "golabi_window": [12]}, {"seed": 7, "golabi_window": 12}),
        (
            {"demand_draws": ["independent"], "extra_policies": [["recommended"]]},
            {"demand_draws": "independent", "extra_policies": ["recommended"]},
        ),
        ({"commodities.wti.scale": [10]}, {"commodities": {"wti": {"scale": 10}}}),
    ],
    ids=lambda keys: " ".join(keys),
)
def test_a_cell_equals_a_separate_run(sweep, change):
    (combination,) = combinations_of(small({"sweep": sweep}))
    cell = cell_of(combination)
    for window, summary in separate_run(resolve_config(small(change))):
        ours = cell.loc[cell["window"] == window, summary.columns].reset_index(drop=True)
        pd.testing.assert_frame_equal(ours, summary, check_exact=True)


@pytest.mark.parametrize("fit", ["in_sample", "tuning_only", "real_time"])
def test_a_cell_splits_each_saving_and_has_intervals_only_without_hindsight(fit):
    changes = {"extra_policies": ["recommended"], "windows": {"tuning": ["1998-01", "2000-12"]}}
    (combination,) = combinations_of(small(changes, {"sweep": {"fit": [fit]}}))
    cell = cell_of(combination)
    assert (cell["carry"] + cell["timing"]).tolist() == pytest.approx(
        100 - cell["cost_ratio"], abs=1e-9
    )
    seen = {"in_sample": ["tuning", "evaluation"], "tuning_only": ["tuning"], "real_time": []}[fit]
    has_hindsight = cell["window"].isin(seen) & (cell["policy"] != "recommended")
    assert cell[["low", "timing_low"]].isna().eq(has_hindsight, axis=0).all(axis=None)


def test_a_cells_interval_is_that_of_history_csv():
    (combination,) = combinations_of(small({"sweep": {"fit": ["real_time"]}}))
    cell = cell_of(combination).query("window == 'evaluation' and policy == 'revised' and is_fixed")
    given = {"commodity": "wti", "config": resolve_config(small())}
    demands = script("draw_demands", **given, extra=None)["evaluation"]
    history = script("vary_history", **given, **SERIES, demands=demands, own_demands=None)[
        "history"
    ]
    row = history.query("history_start == '1992-01' and holding_base == 'study'")
    columns = ["cost_ratio", "low", "high", "carry", "timing", "timing_low"]
    assert cell[columns].to_numpy() == pytest.approx(row[columns].to_numpy(), abs=1e-6)


def test_a_key_that_a_commoditys_own_windows_override_gets_a_notice():
    starts = {"windows.history_start": ["1986-01", "1990-01"], "horizon": [2, 3]}
    own = {"commodities": {"wti": {"windows": {"history_start": "1992-01"}}}}
    combinations = combinations_of(small(own, {"fit": "real_time", "sweep": starts}))
    cells = pd.concat(map(cell_of, combinations)).drop_duplicates()
    listed = [{"values": each.values, "cells": {"wti": each.cell("wti")}} for each in combinations]
    with pytest.warns(ForwardbuyWarning) as notices:
        script("join_sweep", cells=cells, config=read_excerpt(json.dumps({"combinations": listed})))
    (notice,) = notices
    assert "windows.history_start changes NOTHING for wti" in str(notice.message)


def test_a_large_cell_has_all_its_replicates():
    sweep = {"sweep": {"demand_draws": ["independent"]}}
    (whole,) = combinations_of(small(sweep))
    (in_chunks,) = combinations_of(small(sweep, {"csv_replicates": 2, "chunk_size": 3}))
    pd.testing.assert_frame_equal(cell_of(in_chunks), cell_of(whole), rtol=1e-10)


def test_a_cell_keeps_its_name_whatever_else_is_swept(config):
    def cells(sweep, commodity):
        return [each.cell(commodity) for each in combinations_of(config | {"sweep": sweep})]

    before = cells({"forecast.lags": [3, 6]}, "wti")
    after = cells({"golabi_window": [None], "forecast.lags": ["2", "3", "6"]}, "wti")
    assert after[1:] == before and len(set(after)) == 3
    of_oil = {"commodities.wti.scale": [1, 2]}
    assert [len(set(cells(of_oil, name))) for name in ("wti", "aluminium")] == [2, 1]


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"forecast.lag": [3]}, "forecast.lag is an unknown key; did you mean forecast.lags"),
        ({"lags": [3]}, "did you mean forecast.lags"),
        (
            {"commodities.tin.scale": [1]},
            "commodities.tin.scale is for none of this config's commodities",
        ),
        ({"figures.width_mm": [85]}, "figures.width_mm cannot be swept"),
        ({"commodities.wti.file": ["a.csv"]}, "commodities.wti.file cannot be swept"),
        ({"fit": "real_time"}, "fit needs a list"),
        ({"fit": []}, "fit needs a list"),
        ({"forecast": {"lags": [3]}}, "as in forecast.lags"),
        ({"seed": [1, 2, "2"]}, "seed lists 2 twice"),
        (yaml.safe_load("seed: [008, 009, 010, 011]"), "seed lists 8 twice, as 008 and as 8"),
        ({"holding_rate": [0.1, "1e-1"], "seed": [1, 2]}, "holding_rate lists 0.1 twice"),
        ({"demand": [{"low": 1}], "demand.low": [2]}, "demand.low is a part of demand"),
        ({"fit": ["rolling", "soon"]}, "(?s)fit = soon cannot be run.*'in_sample'"),
        (
            {"fit": ["in_sample", "rolling"], "windows.history_start": ["1992-01", "1994-01"]},
            "(?s)fit = rolling, windows.history_start = 1994-01 cannot be run.*14 months",
        ),
        ({"seed": list(range(67)), "horizon": [1, 2, 3]}, "67 of seed × 3 of horizon.*402 cells"),
        (["fit"], "sweep: should be a valid dictionary"),
    ],
)
def test_mistakes_are_refused_by_name(config, sweep, message):
    with pytest.raises(ForwardbuyError, match=message):
        combinations_of(config | {"sweep": sweep})


def test_the_table_and_the_figure_keep_values_as_written_and_name_missing_prices(tmp_path):
    sweep = {
        "windows.history_start": ["1992-01", "1980-01"],
        "published_risk_weights.revised": [10, "0.50"],
    }
    combinations = combinations_of(small({"sweep": sweep}))
    with pytest.warns(ForwardbuyWarning, match=r"wti is left out.*1980-01\.\.1985-12"):
        cells = pd.concat(map(cell_of, combinations), ignore_index=True)
    listed = [{"values": c.values, "cells": {"wti": c.cell("wti")}} for c in combinations]
    config = read_excerpt(json.dumps({"combinations": listed, "commodities": {}}))
    with pytest.warns(ForwardbuyWarning, match="NO rows for wti at windows.history_start = 1980"):
        table = script("join_sweep", cells=cells, config=config)["sweep"]
    write_table(table, tmp_path / "results/sweep.csv")
    saved = read_table(tmp_path / "results/sweep.csv", as_text=True)
    assert list(saved)[:5] == [*sweep, "commodity", "window", "policy"]
    assert saved[list(sweep)].drop_duplicates().to_numpy().tolist() == [
        ["1992-01", "10"],
        ["1992-01", "0.50"],
    ]
    pd.testing.assert_frame_equal(read_result("results/sweep.csv", tmp_path), table)

    numbers = script("plot_sweep", cells=cells, out_figure=[], config=config)["numbers"]
    revised = numbers[numbers["policy"] == "revised"]
    assert revised["risk_weight"].tolist() == [10, 0.5]
    (axes,) = draw_sweep(numbers, {"wti": "Oil"}).axes
    (line,) = (line for line in axes.lines if line.get_label() == "Revised")
    assert line.get_xdata().tolist() == revised["cost_ratio"].tolist()
    assert {"10", "0.50", "1992-01"} <= {text.get_text() for text in axes.texts}


def test_the_check_passes_only_if_a_cell_has_prices(tmp_path):
    check, note = runpy.run_path(str(ROOT / "scripts/check_sweep.py"))["run"], tmp_path / "note"
    with pytest.raises(ForwardbuyError, match="No cell of the sweep has prices"):
        check(pd.DataFrame({"cell": []}), [note])
    assert not note.exists()
    check(pd.DataFrame({"cell": ["a"]}), [note])
    assert note.exists()


def test_missing_prices_are_an_error_if_all_series_are_required():
    changes = {"sweep": {"windows.history_start": ["1980-01"]}, "require_all_series": True}
    with pytest.raises(ForwardbuyError, match=r"no value for 1980-01\.\.1985-12"):
        cell_of(*combinations_of(small(changes)))


def test_a_typo_in_a_month_that_only_a_cell_uses_stops_it(monkeypatch):
    quotes = SERIES["quotes"].copy()
    quotes.loc[quotes["month"] == "1988-05", "price"] *= 100
    monkeypatch.setitem(SERIES, "quotes", quotes)
    with pytest.raises(ForwardbuyError, match=r"wti looks like a typo.*1988-05"):
        cell_of(*combinations_of(small({"sweep": {"windows.history_start": ["1986-01"]}})))


def test_a_cell_names_a_change_of_the_deflators_base(monkeypatch):
    index = SERIES["deflator"].copy()
    index.loc[index["month"] < "1988-05", "price"] *= 1.25
    monkeypatch.setitem(SERIES, "deflator", index)
    with pytest.warns(ForwardbuyWarning, match="deflator falls 19% in 1988-05"):
        cell_of(*combinations_of(small({"sweep": {"windows.history_start": ["1986-01"]}})))


def test_a_sweeps_files_are_not_called_stale(tmp_path):
    for path in ("results/sweep.csv", "results/sweep-cells/wti/0.csv", "results/sweeps.csv"):
        write_table(pd.DataFrame(), tmp_path / path)
    assert has_sweep(tmp_path) and not has_sweep(tmp_path / "results")
    assert other_files(tmp_path, ()) == ["results/sweeps.csv"]


def test_a_sweep_under_another_config_writes_nothing_that_a_run_owns(built, tmp_path):
    project = built.copy(tmp_path)
    (saved := tmp_path / "saved").mkdir()
    shutil.copy(ROOT / "data/snapshot/MCOILWTICO.csv", saved)
    rows = [f"{month}-01,100" for month in pd.period_range("2002-01", "2003-12", freq="M")]
    (saved / "tin.csv").write_text("\n".join(["DATE,PTINUSDM", *rows]))
    other = SMALL | {
        "raw_files": str(saved),
        "commodities": {"aluminium": None, "tin": {"fred": "PTINUSDM", "unit": "USD per kg"}},
        "windows": SMALL["windows"] | {"history_start": "1990-01"},
        "sweep": {"horizon": [3]},
    }

    def files():
        paths = [*project.folder.glob("data/raw/**/*"), project / ".snakemake/records_begun"]
        return project.outputs() | {
            str(path): path.read_bytes() for path in paths if path.is_file()
        }

    before = files()
    output = project.run("sweep", "figures/sweep.svg", "results/sweep.tex", config=other)
    assert [path for path in differing(before, files()) if not path.startswith(SWEEP_PLACES)] == []
    assert project.would_run(config=SMALL) == set()
    assert set(read_result("results/sweep.csv", project.folder)["commodity"]) == {"wti"}
    assert "Notice on the sweep's tin" in output and "The sweep wrote" in output
    assert "earlier run" not in output and "Verdict" not in output


def test_only_new_cells_run_and_a_finished_run_is_left_alone(built, tmp_path):
    project = built.copy(tmp_path)
    project.run("results/sweep.csv", config=SMALL | {"sweep": {"seed": [1]}})
    output = project.run("all", "sweep", "--dry-run", config=SMALL | {"sweep": {"seed": [2, 1]}})
    assert planned_jobs(output) == {
        "run_sweep_cell": 1,
        "check_sweep": 1,
        "join_sweep": 1,
        "plot_sweep": 1,
        "sweep": 1,
    }


@pytest.mark.slow
def test_a_sweep_without_prices_keeps_the_last_table(built, tmp_path):
    project = built.copy(tmp_path)
    project.run("results/sweep.csv", config=SMALL | {"sweep": {"seed": [1]}})
    before = (project / "results/sweep.csv").read_bytes()
    too_early = SMALL | {"sweep": {"windows.history_start": ["1980-01"]}}
    assert "No cell of the sweep has prices" in project.run(
        "sweep", config=too_early, succeeds=False
    )
    assert (project / "results/sweep.csv").read_bytes() == before


def test_nothing_to_sweep_is_refused(tmp_path):
    output = Project.clone(tmp_path).run("sweep", succeeds=False)
    assert "There is nothing to sweep" in output and "Traceback" not in output
