"""System fonts: one that the config names, and those for labels that the bundled ones cannot draw.

matplotlib and Typst each fall back from font to font by themselves. They are given the system's
fonts only for such a label, such as a Korean one, so that other figures and reports have the same
bytes on every machine. Each is imported where it is used, because a job needs only one of them.
"""

from __future__ import annotations

import difflib
import logging
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning, printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontEntry
    from matplotlib.text import Text

_MATHEMATICS = re.compile(r"(?<!\\)\$.*?(?<!\\)\$")
_SERIF_NAMES = re.compile("serif|myeongjo|mincho|song", re.IGNORECASE)
_REGULAR_WEIGHT = 400
# PDF/A forbids a missing glyph, and wants a date.
_TYPST_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


def typst_needs_system_fonts(texts: Iterable[str]) -> bool:
    """Say whether Typst's own fonts lack part of a text, and warn if the system's do too."""
    unusual = [text for text in dict.fromkeys(texts) if not text.isascii()]
    lacking = [text for text in unusual if not _typst_draws(text, with_system_fonts=False)]
    for text in lacking:
        if not _typst_draws(text, with_system_fonts=True):
            _warn_of(text)
    return bool(lacking)


def _typst_draws(text: str, with_system_fonts: bool) -> bool:
    import typst

    try:
        typst.compile(
            _TYPST_PROBE,
            sys_inputs={"text": text},
            ignore_system_fonts=not with_system_fonts,
            pdf_standards="a-2b",
        )
    except typst.TypstError:
        return False
    return True


def require_font(name: str) -> list[str]:
    """Return the files of the font family `name`, and refuse one that is not installed."""
    from matplotlib.font_manager import findSystemFonts, fontManager

    if name not in fontManager.get_font_names():  # Its cached list may be older than the font.
        for path in sorted(set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}):
            with suppress(OSError, RuntimeError, ValueError):  # Damaged, or only bitmaps.
                fontManager.addfont(path)
    files = [font.fname for font in fontManager.ttflist if font.name == name]
    if not files:
        installed = {family.lower(): family for family in fontManager.get_font_names()}
        near = difflib.get_close_matches(name.lower(), installed, n=1)
        example = installed[near[0]] if near else "DejaVu Sans"
        raise ForwardbuyError(
            f"figures.font: no font called '{printable(name)}' is installed. Install it, or "
            f"name one that is, such as {example}."
        )
    return files


def pdf_embedding(font_files: Iterable[str]) -> dict[Any, int]:
    """Return the setting under which a PDF can embed these fonts, if the house style's cannot."""
    # Type 42 is for TrueType outlines, which other files may not hold.
    others = sorted(Path(file).name for file in font_files if not file.lower().endswith(".ttf"))
    if not others:
        return {}
    warnings.warn(
        f"The font file {printable(others[0])} is not TrueType, so this figure's fonts are "
        "embedded as Type 3, which some journals refuse. For those, use a font that is installed "
        "as .ttf, or ask for the figure as .tiff.",
        ForwardbuyWarning,
        stacklevel=2,
    )
    return {"pdf.fonttype": 3}


@contextmanager
def fonts_for_labels(figure: Figure) -> Iterator[None]:
    """Give the figure's labels the fonts that they need. Draw the figure inside this block."""
    from matplotlib import font_manager, rc_context
    from matplotlib.text import Text

    labels = [label for label in figure.findobj(Text) if not label.get_text().isascii()]
    for label in filter(_undrawn, labels):
        # A squared unit is not worth mathematics, which would tie the label to a single font.
        label.set_text(label.get_text().replace("$^2$", "²"))
    labels = [label for label in labels if _undrawn(label)]
    if not labels:
        yield
        return

    fonts = _system_fonts(set().union(*map(_undrawn, labels)))
    for font in fonts:
        font_manager.fontManager.addfont(font.fname)  # Its cached list may be older than the font.
    for label in labels:
        families = [font.name for font in fonts if _drawn_by(font.fname, _undrawn(label))]
        if _MATHEMATICS.search(label.get_text()):
            label.set_fontfamily([*families, *label.get_fontfamily()])
        else:
            label.set_fontfamily([*label.get_fontfamily(), *families])
    reported: set[str] = set()
    for label in sorted(labels, key=lambda label: len(label.get_text())):
        if not _undrawn(label) <= reported:  # Several texts may repeat one commodity's label.
            reported |= _undrawn(label)
            _warn_of(label.get_text())

    with _no_glyph_warnings(), rc_context(pdf_embedding(font.fname for font in fonts)):
        yield


def _drawn_by(font_path: str, characters: set[str]) -> set[str]:
    from matplotlib.font_manager import get_font

    font = get_font(font_path)
    return {character for character in characters if font.get_char_index(ord(character))}


def _undrawn(label: Text) -> set[str]:
    """Return the characters that a label's fonts lack. With mathematics, only its first counts."""
    from matplotlib.font_manager import findfont

    text, has_mathematics = _MATHEMATICS.subn("", label.get_text())
    # Line breaks and joiners need no glyph.
    characters = {letter for letter in text if unicodedata.category(letter) not in ("Cc", "Cf")}
    properties = label.get_fontproperties().copy()
    for family in label.get_fontfamily()[: 1 if has_mathematics else None]:
        properties.set_family(family)
        characters -= _drawn_by(findfont(properties), characters)
    return characters


def _system_fonts(characters: set[str]) -> list[FontEntry]:
    """Return the fonts that draw any of the characters: the fullest first, then the plainest."""
    from matplotlib import font_manager

    ranks = {}
    for path in font_manager.findSystemFonts():
        with suppress(OSError, RuntimeError, ValueError):  # Damaged, or only bitmaps.
            if drawn := _drawn_by(path, characters):
                font = font_manager.ttfFontProperty(font_manager.get_font(path))
                ranks[font] = (
                    -len(drawn),
                    font.style != "normal",
                    abs(int(font.weight) - _REGULAR_WEIGHT),
                    not _SERIF_NAMES.search(font.name),
                    Path(path).name,
                )
    fonts, remaining = [], set(characters)
    for font in sorted(ranks, key=ranks.__getitem__):
        # A last-resort font claims every character, and draws a box for each.
        is_last_resort = "lastresort" in font.name.lower().replace(" ", "")
        if not is_last_resort and (drawn := _drawn_by(font.fname, remaining)):
            fonts.append(font)
            remaining -= drawn
    return fonts


def _warn_of(text: str) -> None:
    warnings.warn(
        f"No installed font can draw all of the label '{printable(text)}', so boxes stand for "
        "some of its characters. Change the label in the config, or install a font for its "
        "script (such as Noto), delete the figures and the report, and run again.",
        ForwardbuyWarning,
        stacklevel=2,
    )


@contextmanager
def _no_glyph_warnings() -> Iterator[None]:
    """Silence matplotlib's complaint about each glyph, which for mathematics is a log record."""

    def is_of_something_else(record: logging.LogRecord) -> bool:
        return "does not have a glyph" not in record.getMessage()

    logger = logging.getLogger("matplotlib.mathtext")
    logger.addFilter(is_of_something_else)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
            warnings.filterwarnings("ignore", "Matplotlib currently does not support")
            yield
    finally:
        logger.removeFilter(is_of_something_else)
