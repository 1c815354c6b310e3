"""The researcher's commands: `replicate`, `audit`, `explain`, `compare` and `deposit`."""

import os
from pathlib import Path
from typing import Any

import click

from forwardbuy.replication.workflow.launch import run_workflow


def _keep_numpy_to_one_thread() -> None:
    """Call this before numpy is imported: its threads only compete with the audit's processes."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--cores", default=8, type=click.IntRange(1), show_default=True, help="Jobs at once.")
@click.argument("arguments", metavar="[SNAKEMAKE ARGUMENTS]...", nargs=-1, type=click.UNPROCESSED)
def replicate(folder: Path, cores: int, arguments: tuple[str, ...]) -> None:
    """Replicate Park (2013) in DIR, ending with DIR/paper/replication.pdf.

    It writes results/, figures/, paper/, logs/ and data/raw/ there, and refuses a folder in which
    you already have any of the first four. Paths in the config are relative to DIR.

    \b
    Examples:
      forwardbuy replicate park
      forwardbuy replicate park studies
      forwardbuy replicate park --config fit=real_time
    """
    raise SystemExit(run_workflow(folder, cores, arguments))


@click.command()
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@click.option(
    "--policy",
    "policies",
    metavar="FILE.py:NAME",
    multiple=True,
    help="Each of the run's extra_policies, to run its code again too.",
)
@click.option(
    "--studies", is_flag=True, help="Derive the studies' tables too, which takes minutes."
)
def audit(folder: Path, policies: tuple[str, ...], studies: bool) -> None:
    """Derive every table of the finished run in DIR again, and name each file that is wrong.

    It also says which SVG, TIFF, EPS and LaTeX copies are stale, and whether config/config.yaml
    differs from the run's config. It changes nothing, and exits with 0, or with 1 if one of the
    run's own files is wrong.
    """
    _keep_numpy_to_one_thread()
    from forwardbuy.replication.runs.audit import audit_run
    from forwardbuy.replication.runs.audit_report import audit_text

    report = audit_run(folder, policies, derives_studies=studies)
    click.echo(audit_text(report))
    raise SystemExit(1 if report.faults else 0)


@click.command()
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@click.option("--commodity", metavar="NAME", help="As in the config.  [default: the run's first]")
@click.option(
    "--policy", metavar="NAME", default="revised", show_default=True, help="Any that the run has."
)
@click.option("--risk-weight", type=float, metavar="K", help="[default: the published k, or 0]")
@click.option("--replicate", type=int, metavar="N", default=1, help="The demand path. [default: 1]")
@click.option(
    "--month", metavar="YYYY-MM", help="Of either window.  [default: the first that buys ahead]"
)
@click.option("--fit", metavar="NAME", help="Another fit that the run holds, such as real_time.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every digit.")
def explain(folder: Path, as_json: bool, **asked: Any) -> None:
    """Follow one decision of the finished run in DIR, from the quote to the cost.

    It works each step out again, changes nothing, and exits with 1 if the run disagrees.

    \b
    Examples:
      forwardbuy explain --month 2008-03
      forwardbuy explain park --policy original --risk-weight 10 --replicate 7 --month 2004-06
    """
    from forwardbuy.buying.writing.json_output import json_text
    from forwardbuy.replication.runs.explain import Question, explain_decision
    from forwardbuy.replication.runs.explanation import explanation_text, warnings_of
    from forwardbuy.replication.runs.finished import FinishedRun

    run = FinishedRun(folder)
    facts = explain_decision(run, Question(**asked))
    click.echo(json_text(facts) if as_json else explanation_text(facts))
    for warning in warnings_of(facts, folder):
        click.echo(warning, err=True)
    if not facts["agrees"]:
        raise SystemExit(1)


@click.command()
@click.argument("first", metavar="A", type=click.Path(path_type=Path))
@click.argument("second", metavar="B", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the comparison as JSON.")
def compare(first: Path, second: Path, as_json: bool) -> None:
    """Say whether two finished runs agree. Each is a folder, or a deposit's zip.

    It begins with how many tables were made in each folder. It changes nothing, and exits with 0,
    or with 1 if a table differs by more than rounding or a rerun is unfinished.
    """
    from forwardbuy.replication.runs.compare import compare_runs, comparison_json, comparison_text

    comparison = compare_runs(first, second)
    click.echo(comparison_json(comparison) if as_json else comparison_text(comparison))
    raise SystemExit(0 if comparison.agrees else 1)


@click.command()
@click.argument("folder", metavar="[DIR]", type=click.Path(path_type=Path), default=".")
@click.option(
    "--out",
    metavar="FILE.zip",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The zip to write.",
)
@click.option(
    "--without-raw",
    is_flag=True,
    help="Leave out the providers' files whose terms restrict passing them on.",
)
@click.option(
    "--include",
    metavar="PATH",
    multiple=True,
    type=click.Path(path_type=Path),
    help="A further file or folder, such as the data that a policy opens. May be repeated.",
)
@click.option(
    "--rights",
    metavar="TEXT",
    default="",
    help="Your statement that you may use and publish the data, for the README.",
)
@click.option(
    "--results-licence",
    metavar="TEXT",
    default="",
    help="The licence that you give the results, such as 'CC BY 4.0', for the README.",
)
@click.option("--force", is_flag=True, help="Replace FILE.zip if it exists.")
def deposit(folder: Path, out: Path, **options: Any) -> None:
    """Pack a finished run as a replication package.

    The zip holds the code, config, data and results of the run in DIR, and a README for a
    journal's data editor. The run must pass its audit.
    """
    _keep_numpy_to_one_thread()
    from forwardbuy.replication.deposit.packing import write_deposit

    for line in write_deposit(folder, out, **options):
        click.echo(line)
