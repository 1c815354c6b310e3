"""A deposit's README, which answers what journals' data editors ask."""

import csv
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined

from forwardbuy.replication.deposit.further import FurtherFile
from forwardbuy.replication.deposit.raw import SNAPSHOT, RawFile
from forwardbuy.replication.workflow.job import last_writers, logged_machine
from forwardbuy.replication.workflow.layout import MANIFEST, STUDIES_MANIFEST, paths_of

Manifests = Mapping[str, dict[str, Any]]
"""The manifests of a run and of its studies, by path."""

_TEMPLATE = Path(__file__).with_name("readme.md.jinja")
_PAPER_FIGURES = range(1, 14)


class Statements(NamedTuple):
    """What only the depositor can say, in the depositor's words. Either may be empty."""

    rights: str
    results_licence: str


def _one_line(value: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in value)


def text(value: str) -> str:
    """Return words for a sentence or a table's cell."""
    return re.sub(r"([\\`*_\[\]<>|&#!~$@:])", r"\\\1", _one_line(value))


def code(value: str) -> str:
    """Return a name for a sentence or a table's cell: as code, unless it could end the span."""
    return text(value) if re.search(r"[`|]", value) else f"`{_one_line(value)}`"


def argument(value: str) -> str:
    """Return one word of a shell command in an indented block."""
    return re.sub(r"(\r\n?|\n)", r"\1    ", shlex.quote(value))


@dataclass
class Resources:
    """For each job that was measured, its `seconds` and its peak memory in `megabytes`."""

    machines: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)


def logged_resources(folder: Path, outputs: Iterable[str]) -> Resources:
    """Return what the logs still say of the jobs that wrote `outputs`."""
    writers = last_writers(folder)
    logs = sorted({writers[path]["log"] for path in outputs if path in writers})
    resources = Resources(sorted(set(map(logged_machine, logs)) - {""}))
    for log in logs:
        # A job that ends before its memory is sampled has "NA" there.
        with suppress(OSError, LookupError, TypeError, ValueError):
            times = folder / "logs/times" / log.relative_to(folder / "logs").with_suffix(".tsv")
            lines = times.read_text("utf-8").splitlines()
            row = list(csv.DictReader(lines, delimiter="\t"))[-1]
            resources.seconds.append(float(row["s"]))
            resources.megabytes.append(float(row["max_rss"]))
    return resources


def _programs(manifests: Manifests) -> list[tuple[str, str]]:
    """Return each output with the script that makes it."""
    scripts = {
        path: f"scripts/{job['rule']}.py"
        for manifest in manifests.values()
        for job in manifest["jobs"]
        for path in paths_of(job["outputs"])
    }
    return sorted(scripts.items())


def _absent_figures(files: Iterable[str]) -> list[int]:
    """Return the numbers of the paper's figures that the run did not draw."""
    drawn = {int(match[1]) for name in files if (match := re.match(r"figures/fig(\d\d)_", name))}
    return [number for number in _PAPER_FIGURES if number not in drawn]


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} seconds" if seconds < 120 else f"{seconds / 60:.0f} minutes"


def readme(
    folder: Path,
    manifests: Manifests,
    files: Mapping[str, bytes],
    raw: Sequence[RawFile],
    withheld: Sequence[RawFile],
    further: Sequence[FurtherFile],
    statements: Statements,
) -> bytes:
    """Return the README for a deposit of these `files`, with the logs of the run in `folder`."""
    main, programs = manifests[MANIFEST], _programs(manifests)
    config = main["config"]
    labels = {"deflator": "Price index", "imf_workbook": "The studies' panel"}
    labels["wti_daily"] = "The studies' daily WTI quotes"
    labels["spot_prices"] = "The studies' daily spot prices"
    labels |= {name: commodity["label"] for name, commodity in config["commodities"].items()}
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.filters.update(text=text, code=code, argument=argument, duration=_duration)
    page = environment.from_string(_TEMPLATE.read_text("utf-8")).render(
        manifest=main,
        config=config,
        labels=labels,
        has_studies=STUDIES_MANIFEST in manifests,
        raw=raw,
        withheld=withheld,
        further=further,
        statements=statements,
        not_public=[file for file in raw if not file.provider.is_public],
        months={row["series"]: (row["first"], row["last"]) for row in main["inputs"]},
        absent_figures=_absent_figures(dict(programs)),
        providers=list(dict.fromkeys([*(file.provider for file in raw), SNAPSHOT])),
        policies=[reference for reference in config["extra_policies"] if ":" in reference],
        resources=logged_resources(folder, dict(programs)),
        job_count=len({str(job) for manifest in manifests.values() for job in manifest["jobs"]}),
        megabytes=sum(map(len, files.values())) / 1e6,
        programs=programs,
    )
    return page.encode()
