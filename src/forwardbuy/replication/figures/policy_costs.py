"""Figures 5, 6, 10 and 11: the four policies' costs, at both choices of risk weight."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forwardbuy.replication.analysis.summary import CHOICES, POLICIES, at_choice
from forwardbuy.replication.figures.drawing import choice_label, money_unit, panels, policy_label
from forwardbuy.style import GREY, house_style, policy_styles

_STYLES = policy_styles(POLICIES)


@house_style()
def cost_comparison(summary: pd.DataFrame, weights: pd.DataFrame, unit: str) -> Figure:
    """Draw mean costs as dots, which need no zero on the axis, so that 1% is easy to see."""
    figure, grid = panels(2, 3, 4.0, sharex="col", sharey="row", gridspec_kw={"wspace": 0.08})
    weights = weights[weights["policy"].isin(POLICIES)]
    baseline = summary.loc[summary["policy"] == "no_forward", "total_cost"].iloc[0]
    divisor, money = money_unit(unit, baseline)
    for row, choice in zip(grid, CHOICES, strict=True):
        chosen = at_choice(summary, weights, choice)
        for axes, kind in zip(row, ("total", "purchase", "holding"), strict=True):
            reference = 0 if kind == "holding" else 100
            axes.axvline(reference, color=GREY, lw=0.6)
            for place, (policy, cost) in enumerate(chosen[["policy", f"{kind}_cost"]].to_numpy()):
                style, share = _STYLES[policy], 100 * cost / baseline
                axes.plot(share, place, style["marker"], color=style["color"], ms=5.5)
                amount = f"{cost / divisor:,.{1 if baseline / divisor > 100 else 2}f}"
                # Beside the panel, where no dot or line can run into them.
                beside = {"transform": axes.get_yaxis_transform(), "va": "center", "size": 7.5}
                axes.text(1.03, place, f"{share:.2f}%\n({amount})", linespacing=1, **beside)
            axes.set(title=f"{kind.capitalize()} cost", ylim=(3.5, -0.5))
            axes.margins(x=0.1)
            axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            axes.grid(axis="y")
            axes.tick_params(axis="y", length=0)
        labels = map(policy_label, chosen["policy"], chosen["risk_weight"])
        row[0].set_yticks(range(4), list(labels), size=9)
        row[0].set_ylabel(f"{choice_label(choice, weights)}\nweights", weight="bold")
    figure.align_ylabels()
    figure.supxlabel(
        f"Mean cost, % of the total with no forward buying (in brackets: real {money})", size=9
    )
    return figure


@house_style()
def cost_histograms(
    costs: pd.DataFrame, weights: pd.DataFrame, normality: pd.DataFrame, unit: str
) -> Figure:
    """Draw total cost over the replicates, with the fitted normal curve and Shapiro-Wilk's W."""
    figure, grid = panels(2, 4, 3.7, sharex=True, sharey=True)
    weights = weights[weights["policy"].isin(POLICIES)]
    chosen = {choice: at_choice(costs, weights, choice) for choice in CHOICES}
    pooled = pd.concat(chosen)["total_cost"]
    divisor, money = money_unit(unit, pooled.mean())
    edges = np.histogram_bin_edges(pooled / divisor, 20)
    along = np.linspace(edges[0], edges[-1], 200)
    tests = normality.set_index(["choice", "policy"])
    for row, (choice, table) in zip(grid, chosen.items(), strict=True):
        for axes, (policy, rows) in zip(row, table.groupby("policy", sort=False), strict=True):
            totals = rows["total_cost"] / divisor
            axes.hist(totals, edges, color=_STYLES[policy]["color"], ec="white", lw=0.3)
            axes.set_title(policy_label(policy, rows["risk_weight"].iloc[0]))
            test = tests.loc[choice, policy]
            if not np.isnan(test["w"]):
                density = np.exp(-(((along - totals.mean()) / totals.std()) ** 2) / 2)
                area = len(totals) * (edges[1] - edges[0]) / np.sqrt(2 * np.pi) / totals.std()
                axes.plot(along, area * density, color="black", lw=0.7)
                text = f"$W$ = {test['w']:.3f}, $p$ = {test['p_value']:.2f}"
                axes.text(0.04, 0.98, text, transform=axes.transAxes, va="top", size=8)
            axes.margins(y=0.2)
            axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        row[0].set_ylabel(f"{choice_label(choice, weights)} weights\nReplicates")
    figure.supxlabel(f"Total cost (real {money})", size=9)
    return figure
