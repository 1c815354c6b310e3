"""Draw the specification curve."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.readings import specification_curve
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.studies import READINGS
from forwardbuy.replication.workflow.script import FigureFiles, PaperClaims, main


def run(
    ranking: Annotated[DataFrame, READINGS], claims: PaperClaims, out_figure: FigureFiles
) -> None:
    save(specification_curve(ranking, claims), out_figure)


if __name__ == "__main__":
    main(run)
