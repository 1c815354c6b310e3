"""Run every policy in real time on one part of the panel."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.loading import load_extra_policies
from forwardbuy.replication.studies.panel import run_panel
from forwardbuy.replication.studies.trials import Trial
from forwardbuy.replication.tables.studies import PART_ACCURACY, PART_SAVINGS, STUDY_SERIES
from forwardbuy.replication.workflow.layout import PANEL_PARTS
from forwardbuy.replication.workflow.script import Config, Tables, main, writes


@writes(savings=PART_SAVINGS, accuracy=PART_ACCURACY)
def run(
    part: Annotated[str, "its number, from 0"],
    series: Annotated[DataFrame, STUDY_SERIES],
    config: Config,
) -> Tables:
    trial = Trial.from_config(config, load_extra_policies(config.extra_policies))
    spans = {"design": config.studies.design, "later": config.studies.later}
    return run_panel(series, int(part), PANEL_PARTS, trial, spans)


if __name__ == "__main__":
    main(run)
