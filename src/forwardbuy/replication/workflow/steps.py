"""What a rule depends on besides its input files: code, package versions and config keys."""

import json
import platform
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace
from typing import Any, cast

from pydantic import BaseModel

from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.settings import Settings
from forwardbuy.replication.workflow.code import code_fingerprint

Wildcards = Mapping[str, str]
_PACKAGES = "forwardbuy snakemake numpy scipy pandas cvxopt statsmodels pingouin matplotlib typst"


@cache
def versions() -> dict[str, str]:
    """Return the versions of Python and of the packages that can change a result."""
    names = [*_PACKAGES.split(), "python-calamine"]
    return {"python": platform.python_version()} | {name: version(name) for name in names}


def script_of(rule: str) -> Path:
    """Return the script that a rule runs."""
    return WORKFLOW_ROOT / "scripts" / f"{rule}.py"


def _narrowed(value: Any, keys: Iterable[str]) -> Any:
    """Keep only the dotted `keys` of a section; `*` stands for every name in a mapping."""
    rests = defaultdict(list)
    for key in keys:
        head, _, rest = key.partition(".")
        rests[head].append(rest)
    if "" in rests:
        return value
    if isinstance(value, dict):
        wanted = {name: rests[name] + rests["*"] for name in value}
        return {name: _narrowed(value[name], own) for name, own in wanted.items() if own}
    return SimpleNamespace(**{key: _narrowed(getattr(value, key), rests[key]) for key in rests})


def as_json(value: Any) -> str:
    """Return the config, or a part of it, as JSON."""

    def plain(part: Any) -> Any:
        return part.model_dump(mode="json") if isinstance(part, BaseModel) else vars(part)

    return json.dumps(value, default=plain)


@dataclass(frozen=True)
class Step:
    """A rule, the config keys that it reads, and anything else that should make it run again."""

    rule: str
    keys: tuple[str, ...]
    watched: Callable[[Wildcards], object] = lambda _: None

    def config(self, whole: Settings, wildcards: Wildcards) -> Settings:
        """Return the declared keys alone, so that a job cannot read one that would not rerun it."""
        return cast(Settings, _narrowed(whole, (key.format_map(wildcards) for key in self.keys)))

    def fingerprint(self, whole: Settings, wildcards: Wildcards) -> str:
        """Return text that changes whenever the job should run again on the same files."""
        code = code_fingerprint(script_of(self.rule)), " ".join(versions().values())
        return as_json([self.config(whole, wildcards), self.watched(wildcards), *code])
