"""Draw Figures 1 to 3."""

from forwardbuy.replication.figures.diagrams import (
    monthly_loop,
    original_algorithm,
    revised_algorithm,
)
from forwardbuy.replication.figures.saving import save
from forwardbuy.replication.workflow.script import FigureFiles, main


def run(out_original: FigureFiles, out_loop: FigureFiles, out_revised: FigureFiles) -> None:
    save(original_algorithm(), out_original)
    save(monthly_loop(), out_loop)
    save(revised_algorithm(), out_revised)


if __name__ == "__main__":
    main(run)
