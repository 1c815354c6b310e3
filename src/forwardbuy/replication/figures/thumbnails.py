"""Small copies of the figures, for the docs."""

from collections.abc import Iterable
from pathlib import Path

from PIL import Image

_WIDTH = 900  # pixels


def write_thumbnails(figures: Iterable[Path], folder: Path) -> None:
    """Copy each PNG into `folder`, narrower and with few colours."""
    folder.mkdir(parents=True, exist_ok=True)
    for figure in figures:
        with Image.open(figure) as image:
            image.thumbnail((_WIDTH, 2 * _WIDTH), Image.Resampling.LANCZOS)
            small = image.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
        small.save(folder / figure.name, optimize=True)
