"""The paper's figures: their numbers against independent answers, and their labels on the page."""

import io
import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib.text import Text
from scipy import stats

from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.analysis.summary import summarise
from forwardbuy.replication.config.excerpt import ConfigKeys, read_excerpt
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.evidence.claims import FINGERPRINTS
from forwardbuy.replication.figures import diagrams
from forwardbuy.replication.figures.cost_histograms import draw_histograms, histogram_numbers
from forwardbuy.replication.figures.policy_costs import cost_numbers, draw_costs
from forwardbuy.replication.figures.price_history import draw_prices, price_numbers
from forwardbuy.replication.figures.reported import reported_numbers
from forwardbuy.replication.figures.weight_costs import draw_weight_costs, weight_costs_numbers
from forwardbuy.replication.figures.weight_variance import (
    draw_weight_variance,
    weight_variance_numbers,
)
from forwardbuy.replication.figures.wrapping import text_width, wrapped
from forwardbuy.replication.tables import paper_figures
from forwardbuy.replication.tables.reader import in_key_order
from forwardbuy.style import FONT, house_style, page_settings

CLAIMS = pd.read_csv(WORKFLOW_ROOT / "config/claims.csv", dtype=str)
# Not the paper's values, so that a figure that had those built in would fail.
REPORTED = {
    "ratio_golabi": 98.76,
    "cheapest_weight": 10,
    "least_variance_weight": 0,
    "w_golabi": 0.912,
    "w_revised": 0.934,
}
WINDOWS = ConfigKeys(
    study_start="2000-03", tuning=["2000-06", "2001-12"], evaluation=["2002-01", "2004-12"]
)


class Run:
    """Costs that are a known multiple of demand, and a user's policy that is never shown."""

    def __init__(self, replicates=150, grid=(0, 1, 5, 10), spread=1, is_shared=True, slope=1):
        random = np.random.default_rng(7)
        shared = random.normal(size=replicates)
        rows = [("no_forward", np.nan), ("golabi", np.nan)]
        rows += [("original", k) for k in sorted({*grid, 1})]
        rows += [("revised", k) for k in sorted({*grid, 5})]
        self.totals, costs = {}, []
        for place, (policy, k) in enumerate([*rows, ("mine", 7)]):
            own = random.normal(size=replicates)
            draws = shared + slope * own / 10 if is_shared else own
            total = (1 - slope * place / 100) * (8e5 + spread * 2e4 * draws)
            self.totals[policy, None if np.isnan(k) else k] = total
            held = slope * place * 1e3
            columns = {"purchase_cost": total - held, "holding_cost": held, "total_cost": total}
            keys = {"policy": policy, "risk_weight": k, "replicate": range(1, replicates + 1)}
            costs.append(pd.DataFrame(keys | columns))
        self.costs, self.replicates = pd.concat(costs), replicates
        self.summary = summarise(self.costs)
        fixed = {"no_forward": np.nan, "golabi": np.nan, "original": 1, "revised": 5, "mine": 7}
        choices = {"published": fixed, "cross_validated": fixed | {"revised": grid[-1]}}
        self.weights = pd.DataFrame(
            [(choice, *pair) for choice, chosen in choices.items() for pair in chosen.items()],
            columns=["choice", "policy", "risk_weight"],
        )
        w = 0.9 + self.weights["risk_weight"].fillna(0).clip(upper=50) / 1000
        has_test = spread and replicates > 3
        self.normality = self.weights[["choice", "policy"]].assign(
            w=w if has_test else np.nan, p_value=0.5 if has_test else np.nan
        )

    def means(self, commodity="wti"):
        return cost_numbers(self.summary, self.weights, commodity, REPORTED)

    def histograms(self):
        return histogram_numbers(self.costs, self.weights, self.normality, "tin", REPORTED)

    def ratios(self):
        return weight_costs_numbers(self.summary, self.weights, REPORTED)

    def variances(self, replicates=None):
        count = replicates or self.replicates
        return weight_variance_numbers(self.summary, self.weights, self.costs, count, REPORTED)

    def totals_of(self, row):
        return self.totals[row.policy, None if np.isnan(row.risk_weight) else row.risk_weight]


def prices():
    months = pd.period_range("2000-01", "2004-12", freq="M").astype(str)
    return price_numbers(pd.DataFrame({"month": months, "nominal": 5.0, "real": 5.0}), WINDOWS)


def shown_texts(figure):
    """Return the texts that are drawn, which leaves out the ticks beyond an axis's ends."""
    drawn, draw = [], Text.draw

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            drawn.append(text)

    with pytest.MonkeyPatch.context() as patch:
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        patch.setattr(Text, "draw", record)
        figure.draw_without_rendering()
    return list(dict.fromkeys(drawn))


def words_in(figure):
    return "\n".join(text.get_text() for text in figure.findobj(Text))


def test_the_prices_start_with_the_study_and_know_their_windows():
    numbers = prices()
    assert numbers["month"].iloc[0] == "2000-03"
    assert (len(numbers), numbers["in_tuning"].sum(), numbers["in_evaluation"].sum()) == (
        58,
        19,
        36,
    )


def test_a_policy_has_one_row_for_each_distinct_weight():
    run = Run()
    numbers = run.means()
    assert numbers[["policy", "risk_weight", "chosen_as"]].to_numpy().tolist()[2:] == [
        ["original", 1, "published, cross-validated"],
        ["revised", 5, "published"],
        ["revised", 10, "cross-validated"],
    ]
    baseline = run.totals["no_forward", None].mean()
    for row in numbers.itertuples():
        assert row.total_percent == pytest.approx(100 * run.totals_of(row).mean() / baseline)
        assert row.purchase_percent + row.holding_percent == pytest.approx(row.total_percent)
    assert numbers.set_index("policy")["paper_percent"].dropna().to_dict() == {"golabi": 98.76}
    assert len(Run(grid=[5]).means()) == 4


def test_only_the_papers_own_weights_on_oil_are_called_published():
    run = Run()
    for commodity in ("aluminium", "copper"):
        assert "published" not in words_in(draw_costs(run.means(commodity), "USD")).lower()
    run.weights["risk_weight"] = run.weights["risk_weight"].replace(5, 0)
    assert list(run.means()["chosen_as"])[3:] == ["configured", "cross-validated"]


def test_the_histograms_count_every_replicate_once():
    run = Run()
    numbers = run.histograms()
    for row in numbers.itertuples():
        totals = run.totals_of(row)
        is_last = row.high == numbers["high"].max()
        assert row.replicates == sum((totals >= row.low) & ((totals < row.high) | is_last))
        assert (row.mean, row.deviation) == pytest.approx((totals.mean(), totals.std(ddof=1)))
    assert numbers["replicates"].sum() == 5 * 150
    tests = numbers[numbers["bin"] == 1]
    assert list(tests["w"]) == pytest.approx([0.9, 0.9, 0.901, 0.905, 0.91])
    assert list(tests["paper_w"].fillna(0)) == [0, 0.912, 0, 0.934, 0]


def test_the_costs_over_k_carry_parks_values():
    run = Run()
    numbers, baseline = run.ratios(), run.totals["no_forward", None].mean()
    assert list(numbers["risk_weight"].dropna()) == [1, 0, 1, 5, 10]
    for row in numbers.itertuples():
        assert row.cost_ratio == pytest.approx(100 * run.totals_of(row).mean() / baseline)
    total = draw_weight_costs(numbers).axes[0]
    lines = {line.get_label(): line for line in total.lines}
    assert set(lines["Park's Golabi: 98.76"].get_ydata()) == {98.76}
    assert lines["Where Park reports the minimum"].get_xydata().tolist() == [
        [3, numbers["cost_ratio"].iloc[-1]]
    ]
    unmarked = weight_costs_numbers(run.summary, run.weights, {})
    assert "Park" not in words_in(draw_weight_costs(unmarked))


def test_a_broken_axis_is_mentioned_only_where_there_is_one():
    numbers = Run().ratios()
    assert "broken" not in words_in(draw_weight_costs(numbers))
    numbers.loc[numbers.index[-1], "cost_ratio"] = 200
    panels = draw_weight_costs(numbers).axes
    assert [axes.get_yscale() for axes in panels] == ["function", "linear"]
    assert ["broken" in axes.get_title("left") for axes in panels] == [True, False]


@pytest.mark.parametrize("is_shared", [True, False])
def test_the_margins_agree_with_a_bootstrap(is_shared):
    run = Run(replicates=400, is_shared=is_shared)
    numbers, baseline = run.variances(), run.totals["no_forward", None]
    picks = np.random.default_rng(1).integers(400, size=(2000, 400))
    measures = {"variance": np.var, "variation": lambda x, axis: 100 * stats.variation(x, axis)}
    for name, measure in measures.items():
        for row in numbers.itertuples():
            resampled = measure(run.totals_of(row)[picks], axis=1)
            if row.policy != "no_forward":
                resampled -= measure(baseline[picks], axis=1)
            assert getattr(row, f"{name}_margin") == pytest.approx(1.96 * resampled.std(), rel=0.06)
    assert list(numbers[numbers["paper_least_variance"]]["risk_weight"]) == [0]
    assert not numbers["paper_least_variation"].any()


def test_a_large_run_has_the_margin_of_all_its_replicates():
    baseline = Run(replicates=5000).variances(replicates=1_000_000).iloc[0]
    # For normal costs, the variance's standard error is sqrt(2 / n) of it.
    expected = 1.96 * np.sqrt(2 / 1_000_000) * baseline["variance"]
    assert baseline["variance_margin"] == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("change", "note"), [({"replicates": 29}, "under 30"), ({"spread": 0}, "fixed")]
)
def test_the_figure_says_why_it_has_no_margins(change, note):
    numbers = Run(**change).variances()
    assert numbers[["variance_margin", "variation_margin"]].isna().all(axis=None)
    assert note in words_in(draw_weight_variance(numbers, "USD"))


def reported(commodity="wti", sources=None, file=None, **changes):
    defaults = yaml.safe_load((WORKFLOW_ROOT / "config/config.yaml").read_bytes())
    config = resolve_config(defaults).model_dump(mode="json") | changes
    config["commodities"]["wti"]["file"] = file
    del config["repeats"]
    return reported_numbers(CLAIMS, commodity, read_excerpt(json.dumps(config)), sources)


def test_parks_numbers_are_those_that_he_states_for_the_commodity():
    assert reported()["ratio_golabi"] == 99.48
    assert "least_variation_weight" not in reported()  # The claim is inferred.
    assert reported("aluminium")["least_variance_weight"] == 50
    assert "ratio_golabi" not in reported("aluminium")
    assert reported("copper") == {}


def test_parks_numbers_go_with_his_setting():
    assert reported(horizon=3) == {}
    assert reported(fit="real_time") == reported()
    assert set(reported()) - set(reported(replicates=1000)) == {
        f"w_{policy}" for policy in ("no_forward", "golabi", "original", "revised")
    }
    assert {"ratio_golabi", "cheapest_weight"} & set(reported(risk_weights=[5])) == {"ratio_golabi"}
    sources = pd.DataFrame({"series": ["wti"], "fingerprint": [FINGERPRINTS["wti"]]})
    assert reported(file="oil.csv", sources=sources) == reported()
    assert reported(file="oil.csv", sources=sources.assign(fingerprint="0")) == {}


LONG = "Cold-rolled stainless steel coil, grade 304, delivered in $ to the works at Gwangyang"


def figures_of(run, label="Oil", unit="USD per barrel"):
    tables = [
        (prices(), paper_figures.PRICE_HISTORY),
        (run.means("tin"), paper_figures.MEAN_COSTS),
        (run.histograms(), paper_figures.HISTOGRAMS),
        (run.ratios(), paper_figures.WEIGHT_COSTS),
        (run.variances(), paper_figures.WEIGHT_VARIANCE),
    ]
    # Through the file, since a figure must follow from its CSV alone.
    history, means, histograms, ratios, variances = (
        pd.read_csv(io.StringIO(in_key_order(table, declared, "a figure").to_csv(index=False)))
        for table, declared in tables
    )
    yield draw_prices(history, label, unit, "2009-01")
    yield draw_costs(means, unit)
    yield draw_histograms(histograms, unit)
    yield draw_weight_costs(ratios)
    yield draw_weight_variance(variances, unit)


def assert_legible(figure):
    texts = shown_texts(figure)
    assert min(text.get_size() for text in texts) >= 7
    boxes = [(text.get_text(), Text.get_window_extent(text).padded(-0.5)) for text in texts]
    for words, box in boxes:
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max), words
    for (words, box), (other_words, other) in combinations(boxes, 2):
        assert not box.overlaps(other), (words, other_words)


@pytest.mark.parametrize("width_mm", [165.1, 85])
def test_every_label_is_whole_and_clear_of_the_others(width_mm):
    run = Run(grid=(0, 0.0001, 0.01, 0.1, 1, 5, 10, 50, 100, 1000))
    with house_style(page_settings(width_mm, FONT, 9)):
        drawings = diagrams.original_algorithm, diagrams.monthly_loop, diagrams.revised_algorithm
        for figure in [
            *(draw() for draw in drawings),
            *figures_of(run, LONG, "US$ per long ton of finished coil"),
        ]:
            assert figure.get_figwidth() == pytest.approx(width_mm / 25.4)
            assert_legible(figure)
            if width_mm == 85:
                assert len({round(axes.get_position().x0, 3) for axes in figure.axes}) == 1


@pytest.mark.parametrize(
    "change", [{"replicates": 2, "grid": [5]}, {"spread": 0, "slope": 0}, {"grid": [5], "slope": 0}]
)
def test_a_degenerate_run_is_still_legible(change):
    with house_style(page_settings(85, FONT, 9)):
        for figure in figures_of(Run(**change)):
            assert_legible(figure)


@pytest.mark.parametrize(
    "text",
    ["광양제철소인도냉간압연스테인리스강판" * 4, r"Take $a + b + c$ for \$5 or \$6 each. " * 3],
)
def test_wrapping_loses_nothing_and_splits_no_formula(text):
    with house_style():
        lines = wrapped(text, 2.5).splitlines()
        assert len(lines) > 1 and all(text_width(line) <= 2.5 for line in lines)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(line.replace(r"\$", "").count("$") % 2 == 0 for line in lines)
