"""Draw Figures 1 to 3."""

from forwardbuy.replication.figures.diagrams import (
    monthly_loop,
    original_algorithm,
    revised_algorithm,
)
from forwardbuy.replication.figures.saving import save_figure
from forwardbuy.replication.workflow.script import Config, FigureFiles, main


def run(
    out_original: FigureFiles, out_loop: FigureFiles, out_revised: FigureFiles, config: Config
) -> None:
    save_figure(out_original, config, original_algorithm)
    save_figure(out_loop, config, monthly_loop)
    save_figure(out_revised, config, revised_algorithm)


if __name__ == "__main__":
    main(run)
