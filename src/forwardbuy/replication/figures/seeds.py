"""The paper's values among ours, over the seeds of the demands."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.commodities import one_table
from forwardbuy.replication.figures.drawing import (
    is_narrow,
    panels,
    policy_label,
    weight_axis,
    weight_places,
)
from forwardbuy.style import GREY, SKY, VERMILION, house_style, plain

_Mark = dict[str, Any]

_COLUMNS = ["measure", "mark", "place", "value", "low", "high", "seeds"]
_F, _WEIGHT = "anova_f", "least_variance_weight"
_F_BARS = 35
# Below this, F is 0 but for rounding: all policies cost the same. A log scale cannot show that.
_LEAST_F = 1e-12


def seeds_numbers(
    repeats: Mapping[str, pd.DataFrame],
    papers: Mapping[str, Mapping[str, float]],
    risk_weights: Sequence[float],
) -> pd.DataFrame:
    """Return a row for each bar, interval and value of the paper's. `papers` is by commodity."""
    tables = {}
    for commodity, seeds in repeats.items():
        paper = papers[commodity]
        marks = list(_weight_bars(seeds[_WEIGHT], risk_weights))
        if seeds[_F].notna().all():  # Costs that do not vary have no tests.
            marks += [*_f_bars(seeds[_F], paper.get(_F, np.nan)), *_w_intervals(seeds)]
        measures = {mark["measure"] for mark in marks}
        if paper.get(_WEIGHT) not in {*risk_weights, *seeds[_WEIGHT]}:
            measures.remove(_WEIGHT)  # The axis has no place for the paper's k.
        marks += [
            {"measure": measure, "mark": "paper", "value": value}
            for measure, value in paper.items()
            if measure in measures
        ]
        tables[commodity] = pd.DataFrame([{"place": 1} | mark for mark in marks], columns=_COLUMNS)
    return one_table(tables)


def _f_bars(values: pd.Series, paper: float) -> Iterator[_Mark]:
    is_zero = values < _LEAST_F
    if is_zero.any():
        yield {"measure": _F, "mark": "zero", "value": 0.0, "seeds": is_zero.sum()}
    if is_zero.all():
        return
    values = values[~is_zero]
    least, most = np.nanmin([values.min(), paper]) / 1.3, np.nanmax([values.max(), paper]) * 1.3
    counts, edges = np.histogram(values, np.geomspace(least, most, _F_BARS + 1))
    for place, (count, (low, high)) in enumerate(zip(counts, pairwise(edges), strict=True), 1):
        bar = {"place": place, "low": low, "high": high, "seeds": count}
        yield {"measure": _F, "mark": "bar", **bar}


def _w_intervals(seeds: pd.DataFrame) -> Iterator[_Mark]:
    for measure in (f"w_{policy}" for policy in POLICIES):
        low, median, high = seeds[measure].quantile([0.025, 0.5, 0.975])
        yield {"measure": measure, "mark": "interval", "value": median, "low": low, "high": high}


def _weight_bars(values: pd.Series, risk_weights: Sequence[float]) -> Iterator[_Mark]:
    for weight, place in weight_places([*risk_weights, *values]).items():
        bar = {"place": place + 1, "value": weight, "seeds": (values == weight).sum()}
        yield {"measure": _WEIGHT, "mark": "bar", **bar}


@house_style()
def draw_seeds(numbers: pd.DataFrame, labels: Mapping[str, str]) -> Figure:
    """Draw F, W and the k of least variance, in a row for each commodity."""
    commodities = numbers["commodity"].unique()
    count = len(commodities)
    heights = 0.5 + 2.0 * count, 0.3 + 4.1 * count
    figure, grid = panels(count, 3, *heights, width_ratios=[1, 0.9, 1.25])
    for (f_axes, w_axes, k_axes), commodity in zip(grid, commodities, strict=True):
        marks = numbers[numbers["commodity"] == commodity]
        f_axes.set_title(plain(labels[commodity]))
        _draw_f(f_axes, marks[marks["measure"] == _F])
        _draw_w(w_axes, marks)
        _draw_weights(k_axes, marks[marks["measure"] == _WEIGHT])
    entries = [
        Patch(color=SKY, label="Ours, over the seeds"),
        Line2D([], [], color=VERMILION, marker="v", label="The paper's value"),
    ]
    figure.legend(handles=entries, loc="outside lower center", ncols=2)
    return figure


def _label(first: str, second: str) -> str:
    """Join the parts of an axis's label, which needs two lines under a third of the page."""
    return f"{first} {second}" if is_narrow() else f"{first}\n{second}"


def _draw_f(axes: Axes, marks: pd.DataFrame) -> None:
    axes.set(xlabel="One-way ANOVA's $F$ (log scale)", ylabel="Seeds")
    for zeros in marks.loc[marks["mark"] == "zero", "seeds"]:
        note = f"$F$ = 0 on {zeros:.0f} of {marks['seeds'].sum():.0f} seeds"
        axes.text(0.5, 0.97, note, transform=axes.transAxes, ha="center", va="top", size="small")
    bars = marks[marks["mark"] == "bar"]
    if bars.empty:
        axes.set(xticks=[], yticks=[])
        return
    edges = [*bars["low"], bars["high"].iloc[-1]]
    axes.stairs(bars["seeds"], edges, fill=True, color=SKY)
    for paper in marks.loc[marks["mark"] == "paper", "value"]:
        axes.axvline(paper, color=VERMILION, marker="v", markevery=[1])
    axes.set_xscale("log")
    is_wide = edges[-1] > 5 * edges[0]
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if is_wide else (1, 2, 3, 5, 7)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def _draw_w(axes: Axes, marks: pd.DataFrame) -> None:
    for place, policy in enumerate(POLICIES):
        for mark in marks[marks["measure"] == f"w_{policy}"].itertuples():
            if mark.mark == "paper":
                axes.plot(mark.value, place, "v", color=VERMILION, ms=5, zorder=3)
            else:
                axes.hlines(place, mark.low, mark.high, color=SKY, lw=5)
                axes.plot(mark.value, place, "|", color=GREY, ms=5)
    names = [policy_label(policy).removesuffix(" buying") for policy in POLICIES]
    axes.set_yticks(range(len(POLICIES)), names)
    axes.set(xlabel=_label("Shapiro-Wilk's $W$", "(median and central 95%)"), ylim=(3.5, -0.5))


def _draw_weights(axes: Axes, marks: pd.DataFrame) -> None:
    bars = marks[marks["mark"] == "bar"]
    places = weight_places(bars["value"])
    axes.bar(bars["value"].map(places), bars["seeds"], color=SKY)
    for paper in marks.loc[marks["mark"] == "paper", "value"]:
        axes.axvline(places[paper], color=VERMILION)
    weight_axis(axes, places)
    if not is_narrow():
        axes.tick_params(axis="x", rotation=90)
    axes.set_xlabel(_label("$k$ at which the revised", "policy's variance is lowest"))
    axes.set_ylabel("Seeds")
