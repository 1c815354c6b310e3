"""Files of figures, whose bytes do not change between runs, and small copies for the docs."""

import io
import re
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec

from matplotlib import rc_context, rcParams
from matplotlib.figure import Figure
from PIL import Image

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.figures.fonts import fonts_for_labels, pdf_embedding, require_font
from forwardbuy.replication.figures.opaque import make_opaque
from forwardbuy.style import FONT, house_style, page_settings

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings

_THUMBNAIL_WIDTH = 900  # pixels
_TIFF_DPI = 600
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


def _saved(figure: Figure, ending: str, **options: Any) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=ending.removeprefix("."), **options)
    return content.getvalue()


def _as_tiff(figure: Figure) -> bytes:
    """Return the figure as journals ask for it: in RGB with no alpha channel, and with LZW."""
    uncompressed = io.BytesIO(_saved(figure, ".tiff", dpi=_TIFF_DPI))
    # In memory, Pillow may leave a byte of padding unset, and the bytes would vary.
    with Image.open(uncompressed) as image, tempfile.TemporaryFile() as file:
        image.convert("RGB").save(file, "TIFF", compression="tiff_lzw", dpi=(_TIFF_DPI, _TIFF_DPI))
        file.seek(0)
        return file.read()


def _as_eps(figure: Figure) -> bytes:
    """Return the figure as EPS, with its fonts embedded as in its PDF. It is left opaque."""
    make_opaque(figure)
    with rc_context({"ps.fonttype": rcParams["pdf.fonttype"]}):
        content = _saved(figure, ".eps")
    # This format's metadata cannot leave the date out.
    return re.sub(rb"%%CreationDate: .*\n", b"", content, count=1)


def _content(figure: Figure, ending: str) -> bytes:
    if ending == ".tiff":
        return _as_tiff(figure)
    if ending == ".eps":
        return _as_eps(figure)
    return _saved(figure, ending, metadata=_NO_DATE.get(ending))


@house_style()
def save(figure: Figure, paths: Iterable[str | Path]) -> None:
    """Write a figure to each path, as PDF, PNG, SVG, TIFF or EPS, with no date in the file."""
    with fonts_for_labels(figure):
        # Laid out once, so that all formats show the same picture. At the screen's resolution a
        # small label would measure too short, and be cut off.
        figure.set_dpi(rcParams["savefig.dpi"])
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        # "none" would leave a placeholder engine, for which savefig draws everything twice.
        with rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
            figure.set_layout_engine(None)
        # EPS comes last, since it changes the figure's colours.
        for path in sorted(map(Path, paths), key=lambda path: path.suffix == ".eps"):
            write_atomically(path, _content(figure, path.suffix))


def write_thumbnails(figures: Iterable[Path], folder: Path) -> None:
    """Copy each PNG into `folder`, narrower and with few colours."""
    folder.mkdir(parents=True, exist_ok=True)
    for figure in figures:
        with Image.open(figure) as image:
            image.thumbnail((_THUMBNAIL_WIDTH, 2 * _THUMBNAIL_WIDTH), Image.Resampling.LANCZOS)
            small = image.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
        small.save(folder / figure.name, optimize=True)
