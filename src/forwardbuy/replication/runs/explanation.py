"""Word one decision of a run for one screen."""

import math
import shlex
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from forwardbuy.errors import printable

Facts = dict[str, Any]
Step = tuple[str, str, str | None]
"""A heading, its words, and the file behind them."""

_WIDTH, _MARGIN = 100, 10
_HEADINGS = {
    "lead": "Lead",
    "month": "Month",
    "mean": "Mean",
    "deviation": "Std dev",
    "waiting_price": "Waiting",
    "critical_price": "Critical",
    "gain": "Gain",
    "waiting_index": "S",
    "allowance": "Allowance",
    "demand": "Demand",
    "earmarked": "Earmarked",
    "held": "Held",
}


def _number(value: float, digits: int = 6) -> str:
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"


def _amount(value: float) -> str:
    """Word a quantity or a cost, without the dust that subtraction leaves."""
    return _number(round(value, 8) + 0.0)


def _lines(heading: str, words: str, file: str | None) -> list[str]:
    """Lay out a step, with its file at the right of the last line."""
    first, rest = heading.ljust(_MARGIN), " " * _MARGIN
    text = printable(words, len(words))
    lines = textwrap.wrap(text, _WIDTH, initial_indent=first, subsequent_indent=rest)
    if file:
        name = f"[{file.removeprefix('results/')}]"
        last = lines.pop() if len(lines[-1]) + len(name) < _WIDTH else ""
        lines.append(last + name.rjust(_WIDTH - len(last)))
    return lines


def _origin(source: Facts) -> str:
    return f"from {source['route']} ({source['origin']})"


def _prices(facts: Facts) -> Iterator[Step]:
    quote, index = facts["quote"], facts["deflator"]
    value, now, base = map(_number, (quote["value"], index["value"], index["base_value"]))
    scale = "" if quote["scale"] == 1 else f" * {quote['scale']:g}"
    yield "Quote", f"{value}, {_origin(quote)}", quote["file"]
    yield "Deflator", f"{now}, and {base} in {index['base_month']}, {_origin(index)}", index["file"]
    real = f"p = {value}{scale} * {base} / {now} = {_number(facts['price'])} {facts['unit']}"
    yield "Price", real, facts["files"]["prices"]
    holding = f"h = {_number(facts['holding_cost_per_unit'])} for a unit and a month"
    yield "Holding", holding, facts["files"]["solutions"]


def _forecast(facts: Facts) -> Iterator[Step]:
    if recent := facts.get("golabi_window"):
        span = f"{recent['first']}..{recent['last']}"
        yield "Model", f"None: golabi_window takes the last {recent['months']} prices, {span}", None
        yield "Forecast", "Mean and Std dev: of those prices, for every later month", recent["file"]
        return
    if model := facts["model"]:
        constant, *lags = (_number(value, 4) for value in model["coefficients"].values())
        span = f"{model['sample_first']}..{model['sample_last']}"
        sight = ", which sees the future" if model["looks_ahead"] else ""
        fit = f"AR({len(lags)}), {model['method']}; the {model['fit']} fit, on {span}{sight}"
        yield "Model", fit, None
        lead = "at lead 1: " if model["method"] == "direct" else ""
        yield "", f"{lead}constant {constant}; lags {', '.join(lags)}", model["file"]
        latest = ", ".join(_number(price, 5) for price in model["latest_prices"])
        yield "", f"latest prices {latest}", facts["files"]["prices"]
    else:
        yield "Model", "The policy's forecaster, in real time. The run keeps only its output.", None
    yield "Forecast", "Mean: the expected price in each later month", facts["files"]["forecasts"]
    yield "", "Std dev: of its error, from the covariance V", facts["files"]["covariances"]


def _policy(facts: Facts) -> Iterator[Step]:
    file, lead = facts["files"]["solutions"], facts["leads"][0]
    if "critical_price" in lead:
        yield "Rule", "Cover a month in full if p is at most its critical price", file
    elif "gain" in lead:
        price = "Mean" if facts["model"] else f"Waiting, the price by the rule '{facts['rule']}'"
        yield "QP", f"Gain from waiting, g = p + h * Lead - {price}", None
        yield "", "S = sum of the y >= 0 that minimises y'Vy - g'y", file
        aversion = f"lambda = k / mean demand^2 = {_number(facts['risk_aversion'])}"
        if not facts["risk_aversion"]:
            aversion = "at k = 0, inf if S > 0 and otherwise 0"
        yield "", f"Allowance = S / lambda, what may stay unbought; {aversion}", None
    else:
        yield "Rule", "Hold nothing for later months, whatever the forecast", None
        return
    floor = "Earmarked by earlier months" if "earmarked" in lead else "0"
    yield "", f"Held = Demand - Allowance, and at least {floor}", None


def _table(facts: Facts) -> list[str]:
    names = [name for name in _HEADINGS if name in facts["leads"][0]]
    if facts["model"] and "waiting_price" in names:  # The paper's policies take the mean itself.
        names.remove("waiting_price")
    columns = []
    for name in names:
        values = [lead[name] for lead in facts["leads"]]
        if isinstance(values[0], float):
            largest = max((abs(value) for value in values if math.isfinite(value)), default=0)
            places = 4 - math.floor(math.log10(largest)) if largest else 0
            form = f".{max(places, 0)}f" if -4 <= places <= 7 else ".2e"
            values = [format(value, form) if value else "0" for value in values]
        cells = [_HEADINGS[name], *map(str, values)]
        columns.append([cell.rjust(max(map(len, cells))) for cell in cells])
    rows = ["  ".join(row) for row in zip(*columns, strict=True)]
    return [" " * min(_MARGIN, _WIDTH - len(row)) + row for row in rows]


def _account(facts: Facts) -> Iterator[Step]:
    files = facts["files"]
    said = {name: _amount(value) for name, value in facts.items() if isinstance(value, float)}
    drawn = "" if files["demands"] else f", drawn again from the seed {facts['seed']}"
    yield "Demand", f"{said['demand']} this month{drawn}", files["demands"]
    target = "{demand} demand + {held} held - {opening_stock} in stock".format_map(said)
    yield "Order", f"{said['order']} = max(0, {target})", None
    stock = "{opening_stock} + {order} - {demand} = {stock} at the month's end"
    yield "Stock", stock.format_map(said), files["ledger"]
    cost = "p * {order} + h * {stock} = {purchase_cost} + {holding_cost} = {total_cost}"
    yield "Cost", cost.format_map(said), files["ledger"]
    yield "", f"{said['window_cost']} over the whole window", files["costs"]
    if files["costs"] and not files["ledger"]:
        yield "", "The ledger stops before this replicate, so its months were run again.", None


def _verdict(facts: Facts) -> Iterator[Step]:
    if printed := facts["printed"]:
        means = "" if facts["model"] else " with the waiting prices as means"
        gap = f"off by {printed['difference']:.2g}"
        ending = "a tie: both orders are optimal" if printed["is_tie"] else gap
        solved = f"{printed['program']}, as the paper prints it{means}"
        yield "Again", f"{solved}, orders {_amount(printed['order'])} ({ending})", None
    else:
        yield "Again", f"The paper prints no program for the rule {facts['rule']}.", None
    wrong = dict.fromkeys(check["step"] for check in facts["checks"] if not check["agrees"])
    right = dict.fromkeys(check["step"] for check in facts["checks"] if check["step"] not in wrong)
    for heading, steps in {
        "Agrees": right,
        "DISAGREES": wrong,
        "CHANGED": facts["changed"],
    }.items():
        if steps:
            yield heading, ", ".join(steps), None
    for note in facts["notes"]:
        yield "Note", note, None


def explanation_text(facts: Facts) -> str:
    """Return the steps of `explain_decision`."""
    weight = "" if math.isnan(facts["risk_weight"]) else f" at k = {facts['risk_weight']:.15g}"
    title = (
        f"{printable(facts['label'])}, {facts['month']}: {printable(facts['policy'])}{weight} "
        f"orders {_amount(facts['order'])}"
    )
    place = f"Replicate {facts['replicate']} of the {facts['window']} window."

    def laid_out(*steps: Step) -> list[str]:
        return [line for step in steps for line in _lines(*step)]

    blocks = [[title, f"{place} The [files] are in results/."]]
    blocks.append(laid_out(*_prices(facts), *_forecast(facts)))
    if facts["leads"]:
        blocks[-1] += laid_out(*_policy(facts))
        blocks.append(_table(facts))
    else:
        blocks[-1] += _lines("Plan", "The window ends here, so nothing is held for later.", None)
    blocks += [laid_out(*_account(facts)), laid_out(*_verdict(facts))]
    return "\n\n".join("\n".join(block) for block in blocks)


def warnings_of(facts: Facts, folder: Path) -> list[str]:
    """Return each disagreement and changed table, and what to do about them."""
    faults = [f"Disagreement: {check['fault']}." for check in facts["checks"] if check["fault"]]
    faults += [f"{path} no longer has the manifest's hash." for path in facts["changed"]]
    command = shlex.join(["forwardbuy", "audit", str(folder)])
    return [*faults, f"Check the run before you rely on it: {command}"] if faults else []
