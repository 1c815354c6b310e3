"""Draw the study of pricings."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.figures.other_prices import formula_savings
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.tables.studies import PRICINGS
from forwardbuy.replication.workflow.script import FigureFiles, main


def run(ratios: Annotated[DataFrame, PRICINGS], out_pricings: FigureFiles) -> None:
    save(formula_savings(ratios), out_pricings)


if __name__ == "__main__":
    main(run)
