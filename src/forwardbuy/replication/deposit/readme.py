"""Write a deposit's README, which answers what journals' data editors ask of one."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from forwardbuy.replication.deposit import markdown
from forwardbuy.replication.deposit.providers import SNAPSHOT
from forwardbuy.replication.deposit.raw import RawFile
from forwardbuy.replication.deposit.resources import logged_resources
from forwardbuy.replication.workflow.layout import MANIFEST, STUDIES_MANIFEST, paths_of

_TEMPLATE = Path(__file__).with_name("readme.md.jinja")


def _programs(manifests: Mapping[str, Mapping[str, Any]]) -> list[tuple[str, str]]:
    """Return each output with the script that makes it."""
    scripts = {
        path: f"scripts/{job['rule']}.py"
        for manifest in manifests.values()
        for job in manifest["jobs"]
        for path in paths_of(job["outputs"])
    }
    return sorted(scripts.items())


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} seconds" if seconds < 120 else f"{seconds / 60:.0f} minutes"


def readme(
    folder: Path,
    manifests: Mapping[str, Mapping[str, Any]],
    files: Mapping[str, bytes],
    raw: Sequence[RawFile],
    withheld: Sequence[RawFile],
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
    environment.filters.update(
        text=markdown.text, code=markdown.code, argument=markdown.argument, duration=_duration
    )
    page = environment.from_string(_TEMPLATE.read_text("utf-8")).render(
        manifest=main,
        config=config,
        labels=labels,
        has_studies=STUDIES_MANIFEST in manifests,
        raw=raw,
        withheld=withheld,
        providers=list(dict.fromkeys([*(file.provider for file in raw), SNAPSHOT])),
        policies=[reference for reference in config["extra_policies"] if ":" in reference],
        resources=logged_resources(folder, dict(programs)),
        job_count=len({str(job) for manifest in manifests.values() for job in manifest["jobs"]}),
        megabytes=sum(map(len, files.values())) / 1e6,
        programs=programs,
    )
    return page.encode()
