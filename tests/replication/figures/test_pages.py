"""On a journal's page, in the files as they are saved, nothing is cut off, covered or crushed."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from PIL import Image

from forwardbuy import ForwardbuyWarning
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.drawing import TALLEST
from forwardbuy.replication.figures.extra_policies import draw_extra_policies
from forwardbuy.replication.figures.fonts import pdf_embedding
from forwardbuy.replication.figures.look_ahead import draw_look_ahead
from forwardbuy.replication.figures.policy_costs import draw_costs
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.figures.sweep import draw_sweep
from forwardbuy.style import FONT, house_style, page_settings

LABELS = {"wti": "WTI crude oil", "aluminium": "Aluminium", "copper": "Copper"}


@pytest.fixture(params=[(165.1, 9), (85, 8), (85, 9)], ids=str, autouse=True)
def page(request):
    width_mm, font_size = request.param
    with house_style(page_settings(width_mm, FONT, font_size)):
        yield


def crossed(**columns):
    table = pd.DataFrame(product(*columns.values()), columns=list(columns))
    return table.assign(cost_ratio=97.0 + table.index % 5)


def mean_costs(golabi=99.26):
    numbers = pd.DataFrame(
        {
            "policy": POLICIES,
            "risk_weight": [np.nan, np.nan, 1, 5],
            "chosen_as": ["no k", "no k", "cross-validated", "Park's for WTI, cross-validated"],
            "paper_percent": [np.nan, 99.48, np.nan, np.nan],
        }
    )
    for kind in ("total", "purchase", "holding"):
        numbers[f"{kind}_percent"] = numbers[f"{kind}_cost"] = [100, golabi, 97.2, 96.9]
    return numbers


def assert_apart(figure):
    """The panels with their labels, and the legend, are on the page and clear of each other."""
    figure.draw_without_rendering()
    boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends)]
    for box in boxes:
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)
    assert not any(box.overlaps(other) for box, other in combinations(boxes, 2))


def test_no_ink_reaches_the_edge_of_a_saved_figure(tmp_path):
    save(draw_costs(mean_costs(), "USD"), [tmp_path / "costs.png"])
    with Image.open(tmp_path / "costs.png") as image:
        is_inked = np.array(image.convert("L")) < 255
    assert is_inked.sum() == is_inked[2:-2, 2:-2].sum()


@pytest.mark.parametrize("golabi", [99.26, 99.48, 104])
def test_parks_value_keeps_clear_of_our_markers(golabi):
    figure = draw_costs(mean_costs(golabi), "USD")
    figure.draw_without_rendering()
    total = figure.axes[0]
    [label] = (text for text in total.texts if text.get_text().startswith("Park"))
    words = Text.get_window_extent(label).padded(3 * figure.dpi / 72)
    ours = [line for line in total.lines if line.get_marker() in "s^Do"]
    [parks] = (line for line in total.lines if line.get_color() == label.get_color())
    assert len(ours) == 4
    for marker in ours:
        assert not words.overlaps(marker.get_window_extent())
        assert parks.get_zorder() < marker.get_zorder()


@pytest.mark.parametrize("draw", [draw_extra_policies, draw_look_ahead])
def test_three_commodities_fit_on_a_page(draw):
    numbers = crossed(
        commodity=LABELS,
        fit=["in_sample", "real_time"],
        policy=[*POLICIES, "recommended", "moving_average", "half_cover"],
        risk_weight=[0, 1, 5],
    ).assign(is_cross_validated=False, is_fixed=False)
    figure = draw(numbers, LABELS)
    assert figure.get_figheight() <= TALLEST
    assert_apart(figure)
    assert min(axes.bbox.height for axes in figure.axes) > 0.6 * figure.dpi


@pytest.mark.parametrize(
    ("commodities", "own_policies"),
    [
        (1, [f"my_own_policy_number_{number}" for number in range(8)]),
        (
            3,
            ["recommended", "a_policy_with_a_name_that_is_far_longer_than_a_column_is_wide"],
        ),
    ],
)
def test_a_sweeps_legend_leaves_its_rows_their_room(commodities, own_policies):
    numbers = crossed(
        horizon=["3", "6"],
        commodity=list(LABELS)[:commodities],
        policy=[*POLICIES[1:], *own_policies],
        risk_weight=[5],
    )
    figure = draw_sweep(numbers, LABELS)
    assert_apart(figure)
    for axes in figure.axes:
        boxes = [Text.get_window_extent(text) for text in axes.texts]
        assert not any(box.overlaps(other) for box, other in combinations(boxes, 2))


def test_a_font_that_is_embedded_as_type_3_gets_a_notice():
    assert pdf_embedding(["/fonts/Plain.TTF"]) == {}
    with pytest.warns(ForwardbuyWarning, match=r"Fancy\.otf .* Type 3"):
        assert pdf_embedding(["/fonts/Plain.ttf", "/fonts/Fancy.otf"]) == {"pdf.fonttype": 3}
