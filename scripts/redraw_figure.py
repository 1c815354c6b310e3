"""Draw a figure again by the script that made it: as SVG, TIFF or EPS, or at the reports' size."""

from pathlib import Path
from typing import Annotated

from forwardbuy.replication.figures.redrawing import redraw
from forwardbuy.replication.workflow.job import Job
from forwardbuy.replication.workflow.script import FigureFiles, main


def run(
    stem: Annotated[str, "the figure's path under figures/, without its ending"],
    figure: Annotated[list[Path], "the figure, as PDF"],
    out_redrawn: FigureFiles,
    job: Job,
) -> None:
    redraw(job.inputs["figure"][0], job.outputs["redrawn"], job)


if __name__ == "__main__":
    main(run)
