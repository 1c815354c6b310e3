"""A run's or a sweep's main result, in a few lines for the terminal that are true of any config."""

from collections.abc import Mapping
from pathlib import Path

from forwardbuy.replication.workflow.layout import read_rows


def outcome(saving: float) -> str:
    """Say what a saving in per cent means, as in "saves 3.1%"."""
    size = f"{abs(saving):.1f}"
    if float(size) == 0:
        return "breaks even"
    return f"saves {size}%" if saving > 0 else f"costs {size}% more"


def run_findings(results: Path, labels: Mapping[str, str], risk_weight: float) -> list[str]:
    """Return what `revised` saves on each commodity, in sample and in real time."""
    headlines = {
        (row["commodity"], row["result"]): row["value"]
        for row in read_rows(results / "headlines.csv")
    }
    lines = [f"The revised policy at k = {risk_weight:g}, against buying as needed:"]
    for name, label in labels.items():
        in_sample, real_time = (
            row
            for row in read_rows(results / name / "attribution.csv")
            if (row["span"], row["policy"]) == ("evaluation", "revised")
        )
        as_good = headlines[name, "walks, paths that save as much"]
        lines.append(
            f"  {label}, in sample: {outcome(float(in_sample['saving']))}. "
            f"Random walks that do as well: {as_good} of {headlines[name, 'walks, paths']}."
        )
        saving, margin = float(real_time["saving"]), ""
        if real_time["high"]:
            margin = f", give or take {float(real_time['high']) - saving:.1f} points"
        lines.append(f"  {label}, in real time: {outcome(saving)}{margin}.")
    return lines


def sweep_findings(numbers: Path, labels: Mapping[str, str]) -> list[str]:
    """Return the range of what `revised` saves, from the numbers of the sweep's figure."""
    rows = [row for row in read_rows(numbers) if row["policy"] == "revised"]
    lines = ["Over the sweep, the revised policy against buying as needed:"]
    for name, label in labels.items():
        savings = [100 - float(row["cost_ratio"]) for row in rows if row["commodity"] == name]
        if savings:
            best, worst = outcome(max(savings)), outcome(min(savings))
            words = best if best == worst else f"{best} at best, and {worst} at worst"
            lines.append(f"  {label}: {words}.")
    return lines
