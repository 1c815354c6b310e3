"""What every script in scripts/ shares: its command line, its log and its way of failing."""

import argparse
import gc
import logging
import runpy
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import write_table
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.reader import in_key_order
from forwardbuy.replication.workflow.job import (
    Job,
    Tables,
    log_finished,
    refuse_edited_inputs,
    start_log,
)
from forwardbuy.replication.workflow.layout import Files, paths_of, portable_path

NamedFiles = Mapping[str, Table | str]
"""For each name, the table that its files hold, or else a few words on what they are."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Script:
    """A function of a job, with the wildcards that it takes and the files that it uses.

    `run` returns its tables under their outputs' names, and writes any other output itself.
    """

    run: Callable[[Job], Tables | None]
    wildcards: Mapping[str, str] = field(default_factory=dict)
    inputs: NamedFiles = field(default_factory=dict)
    outputs: NamedFiles = field(default_factory=dict)

    def prepared(self, job: Job) -> Job:
        """Return the job, knowing which table each of its inputs holds."""
        return replace(job, declared=_declarations(self.inputs))

    def derive(self, job: Job) -> dict[str, pd.DataFrame]:
        """Run a job, and return its tables by path, checked and in the order of their keys."""
        declared, tables = _declarations(self.outputs), {}
        for key, table in (self.run(self.prepared(job)) or {}).items():
            # An output with several files has its tables under their paths.
            name = next(name for name, paths in job.outputs.items() if key in (name, *paths))
            path = job.outputs[name][0] if key == name else key
            tables[path] = in_key_order(table, declared[name], path)
        return tables

    def main(self) -> None:
        """Do the job that the command line describes."""
        gc.freeze()  # Searching the imported libraries for garbage is a tenth of a short job.
        parser = self._parser()
        arguments = vars(parser.parse_args())
        rule, log = Path(parser.prog).stem, arguments["log"]
        try:
            start_log(log)
            job = self._job(rule, arguments)
            _log.info("Reads: %s", " ".join(paths_of(job.inputs)) or "no file")
            if log:
                refuse_edited_inputs(self.prepared(job))
            for path, table in self.derive(job).items():
                write_table(table, job.locate(path))
            log_finished(job)
        except (ForwardbuyError, OSError) as error:
            _log.error("%s", error, exc_info=error.__cause__)
            title = " ".join([rule, *(arguments[name] for name in self.wildcards)])
            sys.exit(f"\nError in {title}: {error}\n")
        except Exception:
            _log.exception("Unexpected error")
            raise

    def _parser(self) -> argparse.ArgumentParser:
        parser = argparse.ArgumentParser(
            description=self.run.__globals__["__doc__"],
            epilog="`snakemake --dry-run --printshellcmds --force FILE` prints a whole command.",
            allow_abbrev=False,
        )
        for name, meaning in self.wildcards.items():
            parser.add_argument(f"--{name}", required=True, help=meaning)
        for title, start, named in (("reads", "", self.inputs), ("writes", "out_", self.outputs)):
            group = parser.add_argument_group(title)
            for name, kind in named.items():
                words = f"as results/{kind.path}" if isinstance(kind, Table) else kind
                flag = f"--{start}{name}".replace("_", "-")
                group.add_argument(flag, nargs="*", required=True, metavar="FILE", help=words)
        parser.add_argument("--config", default="{}", metavar="JSON", help="the keys that it reads")
        parser.add_argument("--log", type=Path, metavar="FILE", help="in the run's logs/ folder")
        return parser

    def _job(self, rule: str, arguments: Mapping[str, Any]) -> Job:
        # A module's prefix puts the whole run in another folder, and its logs/ with it.
        folder = arguments["log"].parent.parent if arguments["log"] else Path()

        def files(named: NamedFiles, start: str) -> Files:
            return {
                name: [portable_path(Path(path), folder) for path in arguments[start + name]]
                for name in named
            }

        return Job(
            rule,
            wildcards={name: arguments[name] for name in self.wildcards},
            inputs=files(self.inputs, ""),
            outputs=files(self.outputs, "out_"),
            config=read_excerpt(arguments["config"]),
            folder=folder,
        )


def _declarations(named: NamedFiles) -> dict[str, Table]:
    return {name: kind for name, kind in named.items() if isinstance(kind, Table)}


def script_path(rule: str) -> Path:
    """Return the script that a rule runs."""
    return WORKFLOW_ROOT / "scripts" / f"{rule}.py"


def derive(job: Job) -> dict[str, pd.DataFrame]:
    """Return a job's tables by path, from the script that made them."""
    script: Script = runpy.run_path(str(script_path(job.rule)))["SCRIPT"]
    return script.derive(job)
