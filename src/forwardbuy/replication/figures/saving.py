"""Files of figures, whose bytes do not change between runs."""

import io
from collections.abc import Iterable
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.figures.fonts import fonts_for_labels


def save(figure: Figure, paths: Iterable[str | Path]) -> None:
    """Write a figure to each path, as PDF or PNG, with no date in the file."""
    with fonts_for_labels(figure):
        # Laid out once, so that both formats show the same picture.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        # "none" would leave a placeholder engine, for which savefig draws everything twice.
        with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
            figure.set_layout_engine(None)
        for path in map(Path, paths):
            content = io.BytesIO()
            metadata = {"CreationDate": None} if path.suffix == ".pdf" else None
            figure.savefig(content, format=path.suffix.removeprefix("."), metadata=metadata)
            write_atomically(path, content.getvalue())
