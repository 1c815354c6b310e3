"""Whether the config file in a run's folder is still the config that made the run."""

import json
from collections import defaultdict
from pathlib import Path

import yaml

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.config.settings import Settings, resolve_config
from forwardbuy.replication.config.sweep import overlaid
from forwardbuy.replication.runs.compare import Change, changes
from forwardbuy.replication.runs.finished import (
    CONFIG_FILE,
    FinishedRun,
    default_config,
    recorded_config,
)
from forwardbuy.replication.workflow.layout import MANIFEST


def _folders_config(folder: Path) -> Settings:
    """Return the config that the folder's file would give a run."""
    try:
        given = yaml.safe_load((folder / CONFIG_FILE).read_bytes())
    except OSError as error:
        raise ForwardbuyError(f"It cannot be read: {error.strerror}.") from None
    except (yaml.YAMLError, ValueError) as error:  # An impossible date is a ValueError.
        raise ForwardbuyError(f"It is not YAML: {error}") from None
    if not isinstance(given, dict):
        raise ForwardbuyError("It holds no keys.")
    # Beside a Snakefile it is the whole config, so a commodity that it lacks is dropped.
    # Elsewhere it can only have been given with --configfile.
    if (folder / "Snakefile").is_file():
        return resolve_config(default_config() | given)
    return resolve_config(overlaid(default_config(), given))


def _named(differences: list[Change]) -> str:
    """Name each key with both its values, but only the section of several that share one."""
    by_section = defaultdict(list)
    for change in differences:
        by_section[change.name.partition(".")[0]].append(change)
    names = []
    for section, (first, *more) in by_section.items():
        ran, now = (printable(json.dumps(value)) for value in (first.a, first.b))
        names.append(section if more else f"{first.name} ({ran} in the run, {now} in the file)")
    return ", ".join(names)


def config_notes(run: FinishedRun) -> list[str]:
    """Say which config the audit went by, and how the folder's own differs from it."""
    checked = f"The run was checked against the config that {MANIFEST} records"
    if not (run.folder / CONFIG_FILE).is_file():
        return [f"{checked}. The folder has no {CONFIG_FILE} to compare it with."]
    try:
        present = _folders_config(run.folder)
    except ForwardbuyError as error:
        cause = " ".join(str(error).split())
        return [f"{checked}.", f"Notice: {CONFIG_FILE} could not be compared with it. {cause}"]
    differences = changes(recorded_config(run.config), recorded_config(present))
    if not differences:
        return [f"{checked}, and {CONFIG_FILE} agrees with it."]
    return [
        f"{checked}.",
        f"Notice: {CONFIG_FILE} differs from it in {_named(differences)}.",
        "That is to be expected if the run was given --config or --configfile. Otherwise these "
        "are not the results of that file: running with `--forceall` replaces them with those.",
    ]
