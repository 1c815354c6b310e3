"""What the figures call policies, sums of money and risk weights."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from forwardbuy.replication.analysis.summary import PAPER_WEIGHTS
from forwardbuy.style import plain, policy_styles

RATIO_LABEL = "Total cost (% of no forward buying)"
TWO_LINE_RATIO_LABEL = RATIO_LABEL.replace(" (", "\n(")


def policy_label(policy: str, risk_weight: float = np.nan) -> str:
    """Return a policy's name, with its k if it has one."""
    label = str(policy_styles([policy])[policy]["label"])
    return label if np.isnan(risk_weight) else f"{label}, $k$ = {risk_weight:g}"


def choice_label(choice: str, weights: pd.DataFrame) -> str:
    """Name a choice of k; the fixed one is the paper's only while the config leaves it so."""
    fixed = weights[weights["choice"] == "published"].set_index("policy")["risk_weight"]
    if choice == "published" and any(fixed[name] != k for name, k in PAPER_WEIGHTS.items()):
        return "Configured"
    return choice.replace("_", "-").capitalize()


def money_unit(unit: str, size: float) -> tuple[float, str]:
    """Return a divisor that keeps sums near `size` short, and the name of the divided unit."""
    currency = plain(unit.split(" per ")[0].split("/")[0])
    for divisor, word in ((1e9, "billion "), (1e6, "million "), (1e3, "thousand ")):
        if size >= 10 * divisor:
            return divisor, word + currency
    return 1.0, currency


def weight_places(risk_weights: Iterable[float]) -> dict[float, int]:
    """Return the place of each k on an axis: evenly spaced, because a grid can include zero."""
    return {
        k: place for place, k in enumerate(sorted({k for k in risk_weights if not np.isnan(k)}))
    }


def weight_axis(axes: Axes, places: Mapping[float, int]) -> None:
    """Label a half-page axis of k. Crowded labels stand upright, and then some are left out."""
    labels = [f"{k:g}" for k in places]
    widths = [4 if label == "0.0001" else len(label) for label in labels]
    step = -(-len(places) // 16)
    shown = ["$10^{-4}$" if label == "0.0001" else label for label in labels[::step]]
    axes.set_xticks(range(0, len(places), step), shown)
    axes.set_xticks(range(len(places)), minor=True)
    # About 40 characters fit side by side.
    if max(map(sum, pairwise(widths)), default=0) / 2 * len(places) > 40 or step > 1:
        axes.tick_params(axis="x", rotation=90)
    axes.set_xlabel("Risk weight $k$ (grid points, evenly spaced)")
    axes.grid(axis="y")
