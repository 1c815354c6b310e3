"""How a file in scripts/ is run: the signature of its function `run` is its command line.

    @writes(prices=PRICES)
    def run(commodity: CommodityName, quotes: Annotated[DataFrame, SERIES], config: Config):

takes --commodity, --quotes and --out-prices. A parameter's type says what it receives:

    Annotated[str, "help"]              a wildcard
    Annotated[DataFrame, TABLE]         the input's files as one table, checked against TABLE
    Annotated[DataFrame | None, TABLE]  the same, or None if the input has no file
    Annotated[ByCommodity, TABLE]       one such table for each commodity, by name
    Annotated[DataFrame, "help"]        a table that has no declaration, as text
    Annotated[list[Path], "help"]       the files themselves; outputs, if it is named out_...

An input that a released script gains has the default None, so that its flag may be left out.
Two parameters go by their names: `config`, and `job` for a script that needs the whole `Job`.
"""

import argparse
import gc
import inspect
import logging
import re
import runpy
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, TypeAlias, get_args

import pandas as pd
from pandas import DataFrame

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import read_table, write_table
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.reader import in_key_order, read_declared
from forwardbuy.replication.workflow.job import Job, log_finished, refuse_edited_inputs, start_log
from forwardbuy.replication.workflow.layout import (
    REPORTS_AND_MANIFESTS,
    flag,
    paths_of,
    portable_path,
)
from forwardbuy.replication.workflow.lineage import refuse_results_of_other_runs

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

Config: TypeAlias = "Settings"  # In quotes, so that no job spends time importing pydantic.
Tables = Mapping[str, DataFrame]
ByCommodity = dict[str, DataFrame]
CommodityName = Annotated[str, "its name in the config"]
FitName = Annotated[str, "in_sample, real_time, tuning_only or rolling"]
WindowName = Annotated[str, "tuning or evaluation"]
PaperClaims = Annotated[DataFrame, "the paper's claims, as config/claims.csv"]
FigureFiles = Annotated[list[Path], "a figure, as .pdf, .png, .svg, .tiff or .eps; one or more"]

Run = Callable[..., Tables | None]

_OUT = "out_"
_log = logging.getLogger(__name__)


def writes(**tables: Table) -> Callable[[Run], Run]:
    """Declare the tables that `run` returns, under the names of the rule's outputs."""

    def declare(run: Run) -> Run:
        vars(run)["writes"] = tables
        return run

    return declare


def commodity_labels(config: Config) -> dict[str, str]:
    """Return, by each commodity's name, the label that a figure shows."""
    return {name: commodity.label for name, commodity in config.commodities.items()}


class _Parameter(NamedTuple):
    """The two parts of an annotation: a type, and a table's declaration or a few words."""

    type: Any
    content: Table | str

    @property
    def help(self) -> str:
        if isinstance(self.content, Table):
            return f"as {self.content.place}"
        return self.content


def _parameters(run: Run) -> dict[str, _Parameter]:
    """Return the parameters of `run` that are wildcards or files."""
    return {
        name: _Parameter(*get_args(parameter.annotation))
        for name, parameter in inspect.signature(run).parameters.items()
        if name not in ("config", "job")
    }


def _written_tables(run: Run) -> dict[str, Table]:
    return dict(vars(run).get("writes", {}))


def _commodity_in(path: str, declared: Table) -> str:
    """Return the first part of a path that its table's declaration leaves open."""
    start = declared.place.partition("<")[0]
    match = re.search(rf"{start}(\w+)", path)
    if not match:
        raise ForwardbuyError(f"{path} names no commodity. Give a file under {start}.")
    return match[1]


def _argument(job: Job, name: str, parameter: _Parameter) -> Any:
    """Return what one parameter of `run` receives."""
    if parameter.type is str:
        return job.wildcards[name]
    if name.startswith(_OUT):
        return [job.locate(path) for path in job.outputs[name.removeprefix(_OUT)]]

    paths = job.inputs.get(name, [])  # An older run's job may lack an input that came later.
    if parameter.type in (list[Path], list[Path] | None):
        return [job.locate(path) for path in paths]
    if not paths and parameter.type in (DataFrame | None, ByCommodity | None):
        return None
    if not paths and parameter.type is DataFrame:
        raise ForwardbuyError(f"The input {name} has no file. Give it one.")
    declared = parameter.content
    if not isinstance(declared, Table):
        return read_table(job.locate(paths[0]), as_text=True)
    tables = {path: read_declared(job.locate(path), declared) for path in paths}
    if parameter.type in (ByCommodity, ByCommodity | None):
        return {_commodity_in(path, declared): table for path, table in tables.items()}
    return pd.concat(tables.values(), ignore_index=True)


def _call(run: Run, job: Job) -> dict[str, DataFrame]:
    """Do a job, and return its tables by path, checked and in the order of their keys."""
    arguments = {name: _argument(job, name, kind) for name, kind in _parameters(run).items()}
    for name, value in (("config", job.config), ("job", job)):
        if name in inspect.signature(run).parameters:
            arguments[name] = value
    declared, tables = _written_tables(run), {}
    for key, table in (run(**arguments) or {}).items():
        # An output with several files has its tables under their paths.
        name = next(name for name, paths in job.outputs.items() if key in (name, *paths))
        path = job.outputs[name][0] if key == name else key
        tables[path] = in_key_order(table, declared[name], path)
    return tables


def script_path(rule: str) -> Path:
    """Return the script that a rule runs."""
    return WORKFLOW_ROOT / "scripts" / f"{rule}.py"


def derive(job: Job) -> dict[str, DataFrame]:
    """Return a job's tables by path, from the script that made them."""
    return _call(runpy.run_path(str(script_path(job.rule)))["run"], job)


def _options(run: Run) -> dict[str, _Parameter]:
    """Return all that has a flag: the parameters of `run`, and the tables that it returns."""
    returned = {
        _OUT + name: _Parameter(DataFrame, table) for name, table in _written_tables(run).items()
    }
    return _parameters(run) | returned


def _parser(run: Run) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=run.__globals__["__doc__"],
        epilog="`snakemake --dry-run --printshellcmds --force FILE` prints a whole command.",
        allow_abbrev=False,
    )
    inputs, outputs = parser.add_argument_group("reads"), parser.add_argument_group("writes")
    parameters = inspect.signature(run).parameters
    optional = {name for name, parameter in parameters.items() if parameter.default is None}
    for name, option in _options(run).items():
        if option.type is str:
            parser.add_argument(flag(name), required=True, help=option.help)
        else:
            group = outputs if name.startswith(_OUT) else inputs
            group.add_argument(
                flag(name),
                nargs="*",
                required=name not in optional,
                default=[],
                metavar="FILE",
                help=option.help,
            )
    parser.add_argument("--config", default="{}", metavar="JSON", help="the keys that it reads")
    parser.add_argument("--log", type=Path, metavar="FILE", help="in the run's logs/ folder")
    return parser


def _run_folder(log: Path) -> Path:
    """Return the folder that holds logs/. A module's prefix puts the whole run in another."""
    logs = next((folder for folder in log.parents[:3] if folder.name == "logs"), log.parent)
    return logs.parent


def _described_job(run: Run, rule: str, arguments: Mapping[str, Any]) -> Job:
    folder = _run_folder(arguments["log"]) if arguments["log"] else Path()
    wildcards, inputs, outputs = {}, {}, {}
    for name, option in _options(run).items():
        if option.type is str:
            wildcards[name] = arguments[name]
            continue
        paths = [portable_path(Path(path), folder) for path in arguments[name]]
        if name.startswith(_OUT):
            outputs[name.removeprefix(_OUT)] = paths
        else:
            inputs[name] = paths
    return Job(rule, wildcards, inputs, outputs, read_excerpt(arguments["config"]), folder)


def main(run: Run) -> None:
    """Do the job that the command line describes, write its tables, and keep its log."""
    gc.freeze()  # Searching the imported libraries for garbage is a tenth of a short job.
    gc.enable()  # start.py turns it off.
    parser = _parser(run)
    arguments = vars(parser.parse_args())
    rule, log = Path(parser.prog).stem, arguments["log"]
    try:
        start_log(log)
        job = _described_job(run, rule, arguments)
        _log.info("Reads: %s", " ".join(paths_of(job.inputs)) or "no file")
        if log:
            refuse_edited_inputs(job)
        if any(path.startswith(REPORTS_AND_MANIFESTS) for path in paths_of(job.outputs)):
            refuse_results_of_other_runs(job)
        for path, table in _call(run, job).items():
            write_table(table, job.locate(path))
        log_finished(job)
        gc.freeze()  # Python would search a figure and its libraries again as it exits.
    except (ForwardbuyError, OSError) as error:
        _log.error("%s", error, exc_info=error.__cause__)
        wildcards = [arguments[name] for name, kind in _parameters(run).items() if kind.type is str]
        sys.exit(f"\nError in {' '.join([rule, *wildcards])}: {error}\n")
    except Exception:
        _log.exception("Unexpected error")
        raise
