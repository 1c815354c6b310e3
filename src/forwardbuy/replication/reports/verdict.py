"""What a run found, in sentences for the terminal. The report shares the verdict and its limits.

Every number and every comparative word is worked out from the tables, so that each sentence is true
under any config. A cost ratio is in per cent of buying as needed.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from forwardbuy.replication.workflow.layout import read_rows

Rows = list[dict[str, str]]

HELD_FIXED = (
    "These results hold fixed the form of the forecast, the horizon, the holding rate, the demand, "
    "the deflator, the months evaluated and, except for reallocation, the risk weight."
)
_LEVEL = 0.05  # of the paper's ANOVA
_ROUNDING = 1e-9  # Cost ratios that are this close are equal.


def verdict_sentence(claims: Rows, departures: Rows) -> str:
    """Count the verdicts on what the paper states. One that the config withheld is no failure."""
    commodities_run = {row["commodity"] for row in claims if row["verdict"] != "not run"}
    stated = [
        row
        for row in claims
        if row["basis"] == "stated"
        and row["commodity"] in commodities_run
        and not row["measure"].startswith("w_")  # Nearly any run matches a Shapiro-Wilk W.
    ]
    count = Counter(row["verdict"] for row in stated)
    held, failed = count["replicated"], count["not replicated"]
    if count["not judged"]:
        keys = ", ".join(dict.fromkeys(row["key"] for row in departures if row["claims"] != "0"))
        opening = f"none on the paper, since this run departs from its design ({keys})"
    elif held and failed:
        opening = "a partial replication"
    elif held or failed:
        opening = "every claim that was run replicates" if held else "no claim replicates"
    else:
        return "no claim on cost or risk could be run."
    return f"{opening}. Of the stated claims on cost and risk, {_counted(count)}."


def _counted(count: Counter[str]) -> str:
    singular_and_plural = {
        "replicated": ("holds", "hold"),
        "not replicated": ("fails", "fail"),
        "not judged": ("is not judged", "are not judged"),
        "not run": ("was not run", "were not run"),
    }
    parts = [
        f"{count[verdict]} {singular if count[verdict] == 1 else plural}"
        for verdict, (singular, plural) in singular_and_plural.items()
        if count[verdict]
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


@dataclass(frozen=True)
class Findings:
    """A sentence on each question, for one commodity. It is empty if the run has no answer.

    Attributes:
        in_sample: What `revised` does at the published k, with the forecast fitted in sample.
        placebo: How often the same procedure saves on shuffled prices.
        real_time: Its range in real time, over the starts of history and the bases of h, and
            what it does where h too has no hindsight.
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


def read_findings(folder: Path, risk_weight: float, shares_demands: bool) -> Findings:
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
        # With a draw for each policy, the gaps in fits.csv are partly the noise of demand.
        reallocation=reallocation_sentence(
            rows("reallocation"), rows("fits") if shares_demands else []
        ),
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
    anova = f" (significantly, by the paper's test, on {significant})" if tested else ""
    return (
        f"With the monthly price changes shuffled, it saves on {len(saving)} of {len(paths)} "
        f"paths{anova}, and on {as_good} of the paths it does at least as well as on the real "
        "prices."
    )


def real_time_sentence(readings: Rows) -> str:
    """Give the best and the worst reading, how many save, and how many differ from zero."""
    if not readings:
        return ""
    counts = f"It saves under {sum(map(_saves, readings))} of {len(readings)} readings"
    if all(row["low"] for row in readings):
        clear = sum(map(_differs_from_zero, readings))
        counts += f", and {clear or 'none'} of these results can be told from zero"
    sentence = f"With the forecast fitted in real time, it {_best_and_worst(readings)}. {counts}."
    return f"{sentence} {_without_hindsight(readings)}".strip()


def _without_hindsight(readings: Rows) -> str:
    """Say what the readings give whose h is known when the evaluation begins."""
    known = [row for row in readings if row["holding_base"] == "tuning"]
    if not known:
        return ""
    return (
        f"Where the holding cost too uses no later prices, it saves under "
        f"{sum(map(_saves, known))} of {len(known)}: it {_best_and_worst(known)}."
    )


def _best_and_worst(readings: Rows) -> str:
    ratios = [float(row["cost_ratio"]) for row in readings]
    best, worst = outcome(min(ratios)), outcome(max(ratios))
    return best if best == worst else f"{best} at best and {worst} at worst"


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


def reallocation_sentence(changes: Rows, fits: Rows) -> str:
    """Give the range of `revised` less `original` at one k: at the published two, and at any."""
    if not changes:
        return ""
    weights = sorted({float(changes[0][f"{policy}_weight"]) for policy in ("original", "revised")})
    named = " or ".join(f"{weight:g}" for weight in weights)
    effects = [float(row["reallocation_effect"]) for row in changes]
    sentence = f"With both policies at k = {named}, reallocating stock {_effect_range(effects)}."
    if on_grid := _effects_on_grid(fits):
        sentence += f" Over the whole grid of k, it {_effect_range(on_grid)}."
    return sentence


def _effects_on_grid(fits: Rows) -> list[float]:
    original, revised = (
        {
            (row["fit"], row["risk_weight"]): float(row["cost_ratio"])
            for row in fits
            if row["policy"] == policy
        }
        for policy in ("original", "revised")
    )
    return [revised[setting] - original[setting] for setting in revised if setting in original]


def _effect_range(effects: list[float]) -> str:
    best, worst = (_effect(round(points, 2)) for points in (min(effects), max(effects)))
    return best if best == worst else f"{best} at best and {worst} at worst"


def _effect(points: float) -> str:
    if points == 0:
        return "breaks even"
    return f"{'saves' if points < 0 else 'costs'} {abs(points):.2f} points"
