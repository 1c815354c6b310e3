"""`forwardbuy explain`."""

from pathlib import Path
from typing import Any

import click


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
    from forwardbuy.replication.explain.explaining import explain_decision
    from forwardbuy.replication.explain.explanation import explanation_text, warnings_of
    from forwardbuy.replication.explain.question import Question
    from forwardbuy.replication.runs.finished import FinishedRun

    run = FinishedRun(folder)
    facts = explain_decision(run, Question(**asked))
    click.echo(json_text(facts) if as_json else explanation_text(facts))
    for warning in warnings_of(facts, folder):
        click.echo(warning, err=True)
    if not facts["agrees"]:
        raise SystemExit(1)
