"""What a run found, in sentences that the terminal and the report share.

Every number and every comparative word is worked out from the tables, so that each sentence is true
under any config. A cost ratio is in per cent of buying as needed.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from forwardbuy.replication.workflow.layout import read_rows

Rows = list[dict[str, str]]

HELD_FIXED = (
    "None of these figures varies the forecast model, the horizon, the holding rate, the demand, "
    "the deflator or the months evaluated, and only reallocation's varies the risk weight."
)
_LEVEL = 0.05  # of the paper's ANOVA
_ROUNDING = 1e-9  # Cost ratios that are this close are equal.


def verdict_sentence(claims: Rows, departures: Rows) -> str:
    """Count the verdicts on what the paper states. One that the config withheld is no failure."""
    stated = [row for row in claims if row["basis"] == "stated"]
    count = Counter(row["verdict"] for row in stated)
    # Nearly any run matches a Shapiro-Wilk W, so those are counted apart.
    normality = [row for row in stated if row["measure"].startswith("w_")]
    others = [row for row in stated if row not in normality]
    held, failed = count["replicated"], count["not replicated"]
    if count["not judged"]:
        keys = ", ".join(dict.fromkeys(row["key"] for row in departures if row["claims"] != "0"))
        opening = f"none on the paper, since this run departs from its design ({keys})"
    elif held and failed:
        opening = "a partial replication"
    elif held or failed:
        opening = "every claim that was run replicates" if held else "no claim replicates"
    else:
        opening = "no claim could be run"
    groups = {"stated claims on cost and risk": others, "normality statistics": normality}
    counts = [f"of {len(rows)} {name}, {_counted(rows)}" for name, rows in groups.items() if rows]
    return f"{opening}: {'; '.join(counts)}." if counts else f"{opening}."


def _counted(claims: Rows) -> str:
    count = Counter(row["verdict"] for row in claims)
    words = {"replicated": "hold", "not replicated": "fail"}
    parts = [
        f"{count[kind]} {words.get(kind, f'are {kind}')}"
        for kind in (*words, "not judged", "not run")
        if count[kind]
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


@dataclass(frozen=True)
class Findings:
    """A sentence on each question, for one commodity. It is empty if the run has no answer.

    Attributes:
        in_sample: What `revised` does at the published k, with the forecast fitted in sample.
        placebo: How often the same procedure saves on shuffled prices.
        real_time: Its range in real time, over the starts of history and the bases of h.
        causes: How far each of those two choices moves it.
        later: What it does after the evaluation window.
        reallocation: What `revised` gains over `original` at the same k.
    """

    in_sample: str
    placebo: str
    real_time: str
    causes: str
    later: str
    reallocation: str


def read_findings(folder: Path, risk_weight: float) -> Findings:
    """Word the tables in a commodity's folder. `risk_weight` is the published k of `revised`."""

    def rows(table: str) -> Rows:
        path = folder / f"{table}.csv"
        return read_rows(path) if path.exists() else []  # An older run has fewer tables.

    (ratio,) = (
        float(row["cost_ratio"])
        for row in rows("fits")
        if (row["fit"], row["policy"]) == ("in_sample", "revised")
        and float(row["risk_weight"]) == risk_weight
    )
    return Findings(
        in_sample=f"With its forecast fitted on the very months evaluated, the revised policy "
        f"{outcome(ratio)}.",
        placebo=placebo_sentence(rows("placebo"), ratio),
        real_time=real_time_sentence(rows("history")),
        causes=causes_sentence(rows("history")),
        later=later_sentence(rows("after_publication")),
        reallocation=reallocation_sentence(rows("reallocation")),
    )


def outcome(ratio: float) -> str:
    """Say what a cost ratio means, as in "saves 3.09%"."""
    size = f"{abs(ratio - 100):.2f}"
    if float(size) == 0:
        return "breaks even"
    return f"saves {size}%" if ratio < 100 else f"costs {size}% more"


def _saves(row: dict[str, str]) -> bool:
    return float(row["cost_ratio"]) < 100 - _ROUNDING


def _differs_from_zero(row: dict[str, str]) -> bool:
    """Say whether the 95% interval of a row's cost ratio leaves out 100."""
    return float(row["high"]) < 100 - _ROUNDING or float(row["low"]) > 100 + _ROUNDING


def placebo_sentence(paths: Rows, real_ratio: float) -> str:
    """Count the shuffled paths that save, and those that do as well as the real prices."""
    if not paths:
        return ""
    saving = [row for row in paths if _saves(row)]
    as_good = sum(float(row["cost_ratio"]) <= real_ratio + _ROUNDING for row in paths)
    tested = [float(row["anova_p"]) for row in saving if row["anova_p"]]
    significant = sum(p_value < _LEVEL for p_value in tested)
    anova = f" ({significant} with a significant ANOVA)" if tested else ""
    return (
        f"With the monthly price changes shuffled, it saves on {len(saving)} of {len(paths)} "
        f"paths{anova}, and does at least as well as on the real prices on {as_good}."
    )


def real_time_sentence(readings: Rows) -> str:
    """Give the best and the worst reading, how many save, and how many differ from zero."""
    if not readings:
        return ""
    ratios = [float(row["cost_ratio"]) for row in readings]
    best, worst = outcome(min(ratios)), outcome(max(ratios))
    extent = best if best == worst else f"{best} at best and {worst} at worst"
    counts = f"It saves under {sum(map(_saves, readings))} of {len(readings)} readings"
    if all(row["low"] for row in readings):
        clear = sum(map(_differs_from_zero, readings))
        counts += f", and its gain or loss can be told from zero under {clear or 'none'}"
    return f"Fitted in real time, on the past alone, it {extent}. {counts}."


def _widest_range(readings: Rows, held: str) -> float:
    """Return the widest range of cost ratios among readings that agree in the column `held`."""
    groups = defaultdict(list)
    for row in readings:
        groups[row[held]].append(float(row["cost_ratio"]))
    return max(max(ratios) - min(ratios) for ratios in groups.values())


def causes_sentence(readings: Rows) -> str:
    """Say how far the start of history moves the result, and how far the base of h does."""
    if not readings:
        return ""
    starts = sorted({row["history_start"] for row in readings})
    by_start, by_base = (
        f"up to {points:.2f} points" if points >= 0.01 else "under 0.01 points"
        for points in (_widest_range(readings, held) for held in ("holding_base", "history_start"))
    )
    base = "the choice of mean price behind the holding cost"
    if len(starts) == 1:
        return f"All start their history in {starts[0]}; {base} moves the result by {by_base}."
    return (
        f"The start of the history ({starts[0]} to {starts[-1]}) moves the result by {by_start}, "
        f"and {base} by {by_base}."
    )


def later_sentence(policies: Rows) -> str:
    """Say what `revised` does after the evaluation window, under the config's own reading."""
    revised = [row for row in policies if row["policy"] == "revised"]
    if not revised:
        return ""
    (row,) = revised
    if not row["low"]:
        certainty = "over too few months to tell from zero"
    else:
        certainty = f"which {'can' if _differs_from_zero(row) else 'cannot'} be told from zero"
    return (
        f"From {row['first']} to {row['last']}, in real time and under one reading, it "
        f"{outcome(float(row['cost_ratio']))}, {certainty}."
    )


def reallocation_sentence(changes: Rows) -> str:
    """Give the range of `revised` less `original` at one k, over both fits and published k."""
    if not changes:
        return ""
    effects = [round(float(row["reallocation_effect"]), 2) for row in changes]
    least, most = min(effects), max(effects)
    best, worst = (_effect(points) for points in (least, most))
    extent = best if least == most else f"{best} at best and {worst} at worst"
    return f"At equal risk weights, reallocating stock {extent}."


def _effect(points: float) -> str:
    if points == 0:
        return "breaks even"
    return f"{'saves' if points < 0 else 'costs'} {abs(points):.2f} points"
