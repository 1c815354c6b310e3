"""Files of figures, whose bytes do not change between runs, and small copies for the docs."""

import io
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec

from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL import Image

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.figures.fonts import fonts_for_labels, pdf_embedding, require_font
from forwardbuy.style import FONT, house_style, page_settings

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

_THUMBNAIL_WIDTH = 900  # pixels
_NO_DATE: dict[str, dict[str, Any]] = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}

_Arguments = ParamSpec("_Arguments")


def save_figure(
    paths: Sequence[Path],
    config: "Settings",
    draw: Callable[_Arguments, Figure],
    *arguments: _Arguments.args,
    **keywords: _Arguments.kwargs,
) -> None:
    """Call `draw` with the width and font of the config's `figures`, and write it to each path.

    A config without that key gives the reports' own. An audit gives no path, and nothing is drawn.
    """
    if not paths:
        return
    changes = {}
    if page := getattr(config, "figures", None):
        changes = page_settings(page.width_mm, page.font, page.font_size)
        if page.font != FONT:
            changes |= pdf_embedding(require_font(page.font))
    with house_style(changes):
        save(draw(*arguments, **keywords), paths)


@house_style()
def save(figure: Figure, paths: Iterable[str | Path]) -> None:
    """Write a figure to each path, as PDF, PNG or SVG, with no date in the file."""
    with fonts_for_labels(figure):
        # Laid out once, so that both formats show the same picture.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        # "none" would leave a placeholder engine, for which savefig draws everything twice.
        with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
            figure.set_layout_engine(None)
        for path in map(Path, paths):
            content = io.BytesIO()
            metadata = _NO_DATE.get(path.suffix)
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
