"""The walkthrough agrees with a sound run, and with no other."""

import json
import os
import runpy
import shutil
import subprocess
import sys
import tempfile

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from conftest import ROOT

WALKTHROUGH = ROOT / "examples" / "walkthrough.py"
MANIFEST = "results/manifest.json"
FIGURE = "figures/fig07_wti_weight_costs.csv"
AGREES = "Figure 7's points agree"
EVALUATION = "window == 'evaluation'"
WEIGHTS = "results/wti/risk_weights.csv"
REVISED = "policy == 'revised' and risk_weight == 5"
# A file, a column, and the rows of which the first is changed.
COMPARED = [
    ("results/wti/prices.csv", "real", "month == '2002-03'"),
    ("results/wti/in_sample/coefficients.csv", "estimate", EVALUATION),
    ("results/wti/in_sample/forecasts.csv", "mean", EVALUATION),
    ("results/wti/in_sample/covariances.csv", "covariance", EVALUATION),
    ("results/wti/evaluation/demands.csv", "demand", "replicate == 8"),
    ("results/wti/evaluation/ledger.csv", "order", REVISED),
    ("results/wti/evaluation/ledger.csv", "order", "policy == 'golabi'"),
    ("results/wti/in_sample/solutions.csv", "waiting_index", EVALUATION),
    ("results/wti/in_sample/solutions.csv", "critical_price", EVALUATION),
    ("results/wti/evaluation/costs.csv", "total_cost", f"{REVISED} and replicate == 8"),
    ("results/wti/evaluation/summary.csv", "cost_ratio", REVISED),
    ("results/wti/in_sample/coefficients.csv", "estimate", "window == 'tuning'"),
    ("results/wti/tuning/demands.csv", "demand", "replicate == 8"),
    ("results/wti/tuning/costs.csv", "total_cost", f"{REVISED} and replicate == 8"),
    (WEIGHTS, "risk_weight", "choice == 'cross_validated' and policy == 'original'"),
    (WEIGHTS, "risk_weight", "choice == 'cross_validated' and policy == 'revised'"),
    (WEIGHTS, "risk_weight", "choice == 'published' and policy == 'revised'"),
    (FIGURE, "cost_ratio", REVISED),
    (FIGURE, "purchase_share", "policy == 'golabi'"),
    ("results/wti/statistics/normality.csv", "w", "choice == 'published'"),
    ("results/wti/statistics/anova.csv", "f", "choice == 'published' and test == 'one_way'"),
]


@pytest.fixture
def run(built, tmp_path):
    shutil.copytree(built / "results", tmp_path / "results")
    (tmp_path / "figures").mkdir()
    shutil.copy(built / FIGURE, tmp_path / FIGURE)
    return tmp_path


@pytest.fixture
def temporary_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("temporary")


@pytest.fixture
def walk(run, temporary_folder, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(temporary_folder))
    monkeypatch.setattr(sys, "argv", [str(WALKTHROUGH), str(run)])
    return lambda: runpy.run_path(str(WALKTHROUGH), run_name="__main__")


def add_to_first(path, column, rows, amount):
    table = pd.read_csv(path)
    table.loc[table.query(rows).index[0], column] += amount
    table.to_csv(path, index=False)


def change_manifest(run, change):
    manifest = json.loads((run / MANIFEST).read_text())
    change(manifest)
    (run / MANIFEST).write_text(json.dumps(manifest))


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_agrees_with_a_run_with_no_forwardbuy_and_no_screen(run, temporary_folder):
    (run / "forwardbuy.py").write_text("raise ImportError")
    script = shutil.copy(WALKTHROUGH, run)  # Its folder comes first on the path.
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    environment["TMPDIR"] = str(temporary_folder)
    before = files_in(run)
    result = subprocess.run(
        [sys.executable, script], cwd=run, env=environment, capture_output=True, text=True
    )
    assert (result.returncode, result.stderr) == (0, "")
    assert AGREES in result.stdout
    assert all(f"agrees   {path}" in result.stdout for path, _, _ in COMPARED)
    assert files_in(run) == before
    [picture] = temporary_folder.glob("*.png")
    assert str(picture) in result.stdout
    assert plt.imread(picture).std() > 0


def test_the_picture_shows_the_runs_points(run, walk):
    panels = walk()["figure"].axes
    points = pd.read_csv(run / FIGURE).set_index("policy")
    for panel, column in zip(panels, ["cost_ratio", "purchase_share"], strict=True):
        *levels, revised = (line.get_ydata() for line in panel.lines)
        expected = points.loc[["no_forward", "golabi", "original"], column]
        assert [level[0] for level in levels] == pytest.approx(expected.tolist())
        assert list(revised) == pytest.approx(points.loc[["revised"], column].tolist())


def test_a_second_picture_does_not_replace_the_first(walk, temporary_folder):
    walk()
    [first] = temporary_folder.iterdir()
    first.write_text("edited")
    walk()
    assert first.read_text() == "edited"
    assert len(files_in(temporary_folder)) == 2


def test_its_cells_run_in_a_kernel_that_starts_in_its_folder(run, monkeypatch, capsys):
    (run / "examples").mkdir()
    monkeypatch.chdir(run / "examples")
    monkeypatch.setattr(sys, "argv", ["ipykernel_launcher.py", "-f", "kernel.json"])
    names = {"__name__": "__main__"}
    for cell in WALKTHROUGH.read_text("utf-8").split("\n# %%"):
        exec(cell if cell.startswith('"""') else f"#{cell}", names)
    assert AGREES in capsys.readouterr().out
    assert plt.fignum_exists(names["figure"].number)  # A notebook shows what a cell leaves open.
    plt.close(names["figure"])


@pytest.mark.parametrize(("path", "column", "rows"), COMPARED)
def test_a_changed_number_is_caught(run, walk, path, column, rows):
    add_to_first(run / path, column, rows, 0.1 if column == "total_cost" else 0.002)
    with pytest.raises(SystemExit, match=f"DIFFERS  {path}"):
        walk()


@pytest.mark.parametrize("series", ["wti", "deflator"])
@pytest.mark.parametrize(
    ("amount", "message"),
    [(0.01, "DIFFERS  results/wti/prices.csv"), (float("nan"), "no real price")],
)
def test_a_changed_quote_is_caught(run, walk, series, amount, message):
    add_to_first(run / f"results/sources/{series}.csv", "price", "month == '2002-03'", amount)
    with pytest.raises(SystemExit, match=f"(?s){message}.*2002-03"):
        walk()


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table.head(0),
        lambda table: table.query(f"not ({REVISED})"),
        lambda table: pd.concat([table, table.query(REVISED).assign(risk_weight=7)]),
        lambda table: table.assign(cost_ratio="high"),
        lambda table: table.assign(risk_weight="five"),
    ],
    ids=["no point", "a point less", "a point more", "text for a number", "text for a key"],
)
def test_the_figure_must_have_exactly_its_points(run, walk, change):
    change(pd.read_csv(run / FIGURE)).to_csv(run / FIGURE, index=False)
    with pytest.raises(SystemExit, match=f"DIFFERS  {FIGURE}"):
        walk()


def test_the_figure_shows_the_original_policy_at_the_chosen_weight(run, walk):
    add_to_first(run / FIGURE, "risk_weight", "policy == 'original'", 1)
    with pytest.raises(SystemExit, match=f"DIFFERS  {FIGURE}"):
        walk()


def test_only_an_older_run_may_lack_the_figures_table(run, walk, capsys):
    (run / FIGURE).unlink()
    with pytest.raises(SystemExit, match=f"Cannot read .*{FIGURE}"):
        walk()
    change_manifest(run, lambda manifest: manifest.update(format=2))
    walk()
    assert AGREES in capsys.readouterr().out


def test_a_missing_run_is_named(run, walk):
    (run / MANIFEST).unlink()
    with pytest.raises(SystemExit, match="No finished run in"):
        walk()


def test_a_damaged_config_is_named(run, walk):
    change_manifest(run, lambda manifest: manifest["config"].pop("demand"))
    with pytest.raises(SystemExit, match="missing or damaged"):
        walk()


@pytest.mark.parametrize(
    ("keys", "need"),
    [
        ({"fit": "real_time"}, 'fit: "in_sample"'),
        ({"golabi_window": 24}, "golabi_window: null"),
        ({"demand": {"low": 100, "high": 100}}, "a demand that varies"),
        ({"csv_replicates": 4}, "replicates, in CSV"),
    ],
)
def test_a_config_that_it_does_not_cover_is_named(run, walk, keys, need):
    change_manifest(run, lambda manifest: manifest["config"].update(keys))
    with pytest.raises(SystemExit, match=f"not covered.*{need}"):
        walk()


def test_a_run_without_oil_is_not_covered(run, walk):
    change_manifest(run, lambda manifest: manifest["inputs"].pop())
    with pytest.raises(SystemExit, match=r"not covered.*prices of wti"):
        walk()
