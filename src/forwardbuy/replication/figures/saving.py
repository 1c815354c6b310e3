"""Files of figures, whose bytes do not change between runs, and small copies for the docs."""

import io
from collections.abc import Iterable
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.figures.fonts import fonts_for_labels
from forwardbuy.style import house_style

_THUMBNAIL_WIDTH = 900  # pixels


@house_style()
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


def write_thumbnails(figures: Iterable[Path], folder: Path) -> None:
    """Copy each PNG into `folder`, narrower and with few colours."""
    folder.mkdir(parents=True, exist_ok=True)
    for figure in figures:
        with Image.open(figure) as image:
            image.thumbnail((_THUMBNAIL_WIDTH, 2 * _THUMBNAIL_WIDTH), Image.Resampling.LANCZOS)
            small = image.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
        small.save(folder / figure.name, optimize=True)
