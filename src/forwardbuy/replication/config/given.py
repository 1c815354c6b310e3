"""The config as the user gave it, and the mistakes that merging its parts would hide."""

import argparse
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from forwardbuy.errors import ForwardbuyError


def config_files_in(arguments: Sequence[str]) -> list[Path]:
    """Return the config files on Snakemake's command line, and refuse a repeated option.

    Snakemake keeps only the last --config and the last --configfile.
    """
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--config", "-C", nargs="*", action="append", default=[])
    parser.add_argument("--configfile", "--configfiles", nargs="*", action="append", default=[])
    parser.add_argument("--directory", "-d", nargs="?")
    options, _ = parser.parse_known_args(arguments)
    for option, example in (("config", "seed=1 fit=real_time"), ("configfile", "a.yaml b.yaml")):
        if len(getattr(options, option)) > 1:
            raise ForwardbuyError(
                f"--{option} is given more than once, and Snakemake would keep only the last. "
                f"Give it once, as in --{option} {example}"
            )
    # Snakemake has moved to --directory by now, but it read the files from where it was started.
    start = Path(os.environ.get("PWD", "")) if options.directory else Path()
    return [start / name for names in options.configfile for name in names]


def with_nulls(given: Any) -> Any:
    """Return a config with None for each "null", which Snakemake's --config leaves as a word."""
    if isinstance(given, Mapping):
        return {key: with_nulls(value) for key, value in given.items()}
    if isinstance(given, list):
        return [with_nulls(value) for value in given]
    return None if given == "null" else given


def _refuse_repeated_keys(node: yaml.Node | None, file: Path) -> None:
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _refuse_repeated_keys(item, file)
    elif isinstance(node, yaml.MappingNode):
        lines: dict[str, int] = {}
        for key, value in node.value:
            name, line = str(key.value), key.start_mark.line + 1
            if name in lines and name != "<<":
                raise ForwardbuyError(
                    f"{file} has the key {name} twice, on lines {lines[name]} and {line}, and the "
                    "first would be lost. Join them under one key."
                )
            lines[name] = line
            _refuse_repeated_keys(value, file)


def _commodities_in(config: Any) -> Mapping[str, Any]:
    commodities = config.get("commodities") if isinstance(config, Mapping) else None
    return commodities if isinstance(commodities, Mapping) else {}


def refuse_lost_settings(config: Mapping[str, Any], defaults: Path, files: Iterable[Path]) -> None:
    """Refuse a key that a file has twice, and a commodity set to null that nothing defines.

    `config` is what the user's `files` and options come to, without the file of `defaults`.
    """
    defined: set[str] = set()
    for file in filter(Path.is_file, [defaults, *files]):
        try:
            _refuse_repeated_keys(yaml.compose(file.read_bytes(), yaml.SafeLoader), file)
            commodities = _commodities_in(yaml.safe_load(file.read_bytes()))
        except yaml.YAMLError:
            continue  # Snakemake has read it, so it is JSON that is not YAML.
        defined |= {
            str(name) for name, keys in commodities.items() if keys is not None or file == defaults
        }
    for name, keys in _commodities_in(config).items():
        if keys is None and name not in defined:
            raise ForwardbuyError(
                f"commodities.{name} is null, but there is no such commodity to drop. "
                f"Name one of {', '.join(sorted(defined))}, or remove the key."
            )


def refuse_misread_numbers(files: Iterable[Path]) -> None:
    """Refuse a number with leading zeros that YAML reads in base 8, as it reads 010 as 8."""
    for file in filter(Path.is_file, files):
        try:
            tokens = list(yaml.scan(file.read_bytes(), yaml.SafeLoader))
        except yaml.YAMLError:
            continue  # Snakemake has read it, so it is JSON that is not YAML.
        for token in tokens:
            if not isinstance(token, yaml.ScalarToken):
                continue
            if token.plain and re.fullmatch(r"0+[1-7][0-7]+", token.value):
                raise ForwardbuyError(
                    f"{file}, line {token.start_mark.line + 1}: YAML reads {token.value} as "
                    f"{int(token.value, 8)}. For the number, write {int(token.value)}; for text, "
                    f'put it in quotes, as "{token.value}".'
                )
