"""Files of figures, whose bytes do not change between runs."""

import io
from collections.abc import Iterable
from pathlib import Path

from matplotlib.figure import Figure

from forwardbuy.atomic import write_atomically


def save(figure: Figure, paths: Iterable[str | Path]) -> None:
    """Write a figure to each path, as PDF or PNG, with no date in the file."""
    # Laid out once, so that both formats show the same picture.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine("none")
    for path in map(Path, paths):
        content = io.BytesIO()
        metadata = {"CreationDate": None} if path.suffix == ".pdf" else None
        figure.savefig(content, format=path.suffix.removeprefix("."), metadata=metadata)
        write_atomically(path, content.getvalue())
