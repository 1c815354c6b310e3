"""The config's `sweep`: every combination of its values, each checked as a config of its own.

A cell is one combination on one commodity. The Snakefile imports this, so it must stay light.
"""

import difflib
import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import permutations, product
from typing import Any

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.config.excerpt import excerpt
from forwardbuy.replication.config.settings import Settings, resolve_config

MOST_CELLS = 400
NOTHING_TO_SWEEP = (
    "There is nothing to sweep. List values under the config's key `sweep`, as in "
    "--config 'sweep={forecast.lags: [3, 6], fit: [in_sample, real_time]}'. See docs/sweep.md."
)

# What a cell's result depends on, given the prices as they were fetched.
_RESULT_KEYS = (
    "seed",
    "replicates",
    "demand",
    "demand_draws",
    "horizon",
    "holding_rate",
    "holding_base",
    "risk_weights",
    "published_risk_weights",
    "golabi_nesting",
    "golabi_window",
    "extra_policies",
    "fit",
    "forecast",
    "deflator.base_month",
    "commodities.{commodity}.scale",
    "commodities.{commodity}.windows",
)
_MANNER_KEYS = ("csv_replicates", "chunk_size", "require_all_series", "accept_prices")


@dataclass(frozen=True)
class Combination:
    """One value of each swept key, as text, and the whole config that they give."""

    values: dict[str, str]
    config: dict[str, Any]

    def _excerpt(self, keys: tuple[str, ...], commodity: str) -> Any:
        return excerpt(self.config, [key.format(commodity=commodity) for key in keys])

    def cell(self, commodity: str) -> str:
        """Name a cell by what its result depends on, so that other values leave it as it is."""
        text = json.dumps(self._excerpt(_RESULT_KEYS, commodity), sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:12]

    def cell_config(self, commodity: str) -> Any:
        """Return the keys that a cell's job reads."""
        return self._excerpt(_RESULT_KEYS + _MANNER_KEYS, commodity)


def _refusal(cause: str) -> ForwardbuyError:
    return ForwardbuyError(f"sweep: {printable(cause, 600)} See docs/sweep.md.")


def _dotted_keys(section: Mapping[str, Any]) -> Iterator[str]:
    for name, value in section.items():
        yield name
        if isinstance(value, Mapping):
            yield from (f"{name}.{key}" for key in _dotted_keys(value))


def _is_within(key: str, section: str) -> bool:
    return key == section or key.startswith(f"{section}.")


def _check_key(key: str, settings: Settings) -> None:
    known = list(_dotted_keys(settings.model_dump(exclude={"sweep"})))
    sections = {"windows"} | {
        each.format(commodity=name) for each in _RESULT_KEYS for name in settings.commodities
    }
    variable = [each for each in known if any(_is_within(each, name) for name in sections)]
    if key in variable:
        return
    if key in known:
        raise _refusal(
            f"{key} cannot be swept. A sweep varies the keys that change summary.csv, on the "
            "prices that it has fetched. Set this key outside `sweep`."
        )
    section, _, name = key.partition(".")
    if section == "commodities" and name.partition(".")[0] not in settings.commodities:
        raise _refusal(
            f"{key} is for none of this config's commodities: {', '.join(settings.commodities)}."
        )
    near = [each for each in variable if each.endswith(f".{key}")]
    near += difflib.get_close_matches(key, variable, n=1)
    raise _refusal(f"{key} is an unknown key" + (f"; did you mean {near[0]}?" if near else "."))


def _text(value: Any) -> str:
    """Write a value as in a config file."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_text(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_text, value)) + "]"
    return json.dumps(value) if value is None or isinstance(value, bool) else str(value)


def _check_values(key: str, values: Any) -> None:
    if isinstance(values, Mapping) and values:
        raise _refusal(
            f"{key} needs a list of values. Write a key of this section with a dot, as in "
            f"{key}.{next(iter(values))}."
        )
    if not isinstance(values, list | tuple) or not values:
        raise _refusal(f"{key} needs a list of one value or more, in square brackets.")
    texts = list(map(_text, values))
    if len(set(texts)) < len(texts):
        raise _refusal(f"{key} lists {max(texts, key=texts.count)} twice. List it once.")


def overlaid(section: Any, change: Any) -> Any:
    """Return a copy of `section` with the keys of `change`, merged as Snakemake merges configs."""
    if not isinstance(change, Mapping):
        return change
    before = section if isinstance(section, Mapping) else {}
    return {**before, **{key: overlaid(before.get(key), each) for key, each in change.items()}}


def _combination(config: Mapping[str, Any], values: Mapping[str, Any]) -> Combination:
    changed = {**config, "sweep": None}
    for key, value in values.items():
        change = value
        for name in reversed(key.split(".")):
            change = {name: change}
        changed = overlaid(changed, change)
    texts = {key: _text(value) for key, value in values.items()}
    try:
        return Combination(texts, resolve_config(changed).model_dump(mode="json"))
    except ForwardbuyError as error:
        named = printable(", ".join(f"{key} = {text}" for key, text in texts.items()), 600)
        raise ForwardbuyError(f"sweep: {named} cannot be run. {error}") from None


def _refuse_equal_values(key: str, combinations: list[Combination]) -> None:
    """Refuse values that are written in two ways, and are one value once they are converted."""
    texts_by_value: dict[str, str] = {}
    for combination in combinations:
        value = combination.config
        for name in key.split("."):
            value = value[name]
        # Two changes of a section may both leave it at its defaults, which is no mistake.
        if isinstance(value, Mapping | list):
            return
        text = combination.values[key]
        earlier = texts_by_value.setdefault(_text(value), text)
        if earlier != text:
            raise _refusal(
                f"{key} lists {_text(value)} twice, as {earlier} and as {text}. List it once, and "
                "write numbers without leading zeros."
            )


def combinations_of(config: Mapping[str, Any]) -> list[Combination]:
    """Return every combination of a config's `sweep`, or refuse it. The last key varies fastest.

    `config` is not yet resolved, so that a commodity inherits the swept `windows`.
    """
    settings = resolve_config(config)
    if not (sweep := settings.sweep):
        return []
    for key, values in sweep.items():
        _check_key(key, settings)
        _check_values(key, values)
    for key, section in permutations(sweep, 2):
        if _is_within(key, section):
            raise _refusal(f"{key} is a part of {section}. Sweep only one of them.")
    count = math.prod(map(len, sweep.values()))
    if (cells := count * len(settings.commodities)) > MOST_CELLS:
        sizes = " × ".join(f"{len(values)} of {key}" for key, values in sweep.items())
        raise _refusal(
            f"{count} combinations ({sizes}) make {cells} cells over all commodities, and the "
            f"most is {MOST_CELLS}. List fewer values, or split the sweep."
        )
    combinations = [
        _combination(config, dict(zip(sweep, values, strict=True)))
        for values in product(*sweep.values())
    ]
    for key in sweep:
        _refuse_equal_values(key, combinations)
    return combinations
