"""The part of the config that one job reads. It travels on the job's command line, as JSON."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from forwardbuy.errors import ForwardbuyError

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


class MissingKeyError(ForwardbuyError, AttributeError):
    """A job asked for a key that it was not given."""


class ConfigKeys(dict[str, Any]):
    """A section whose keys are read as attributes, as those of `Settings` are."""

    def __getattr__(self, key: str) -> Any:
        return self[key]

    def __missing__(self, key: str) -> Any:
        raise MissingKeyError(
            f"--config lacks the key {key}. Add it, as config/config.yaml has it."
        )


def excerpt(section: Any, keys: Iterable[str]) -> Any:
    """Keep only the dotted `keys` of a section; `*` stands for every name in it."""
    keys_below = defaultdict(list)
    for key in keys:
        name, _, rest = key.partition(".")
        keys_below[name].append(rest)
    if "" in keys_below:
        return section
    wanted = {name: keys_below[name] + keys_below["*"] for name in section}
    return {name: excerpt(section[name], below) for name, below in wanted.items() if below}


def read_excerpt(text: str) -> "Settings":
    """Return JSON as settings. The Snakefile has checked them, so no job spends time on that."""
    try:
        settings = json.loads(text, object_hook=ConfigKeys)
    except ValueError as error:
        raise ForwardbuyError(f"--config is not JSON ({error}). Correct it.") from None
    if not isinstance(settings, dict):
        raise ForwardbuyError('--config must be a JSON object, such as {"seed": 2013}.')
    return cast("Settings", settings)
