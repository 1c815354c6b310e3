"""System fonts for the labels that the bundled fonts cannot draw, such as Korean ones.

Other labels never look at the system's fonts, so they give the same bytes on every machine.
matplotlib is imported only where it is used, because the reports need it only for such a label.
"""

from __future__ import annotations

import logging
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.errors import ForwardbuyWarning, printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.text import Text

# Latin, Greek, Cyrillic, common punctuation, the euro and the minus sign.
_ORDINARY = re.compile("[\u0000-\u052f\u1e00-\u1fff\u2010-\u2027\u20ac\u2212]")
_MATHEMATICS = re.compile(r"(?<!\\)\$.*?(?<!\\)\$")
_REGULAR_WEIGHT = 400
# PDF/A forbids a missing glyph, and wants a date.
_TYPST_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


@dataclass(frozen=True)
class Font:
    """A font file, and which of the characters that were asked for it draws."""

    path: str
    family: str
    characters: frozenset[str]


def font_files_for(texts: Iterable[str]) -> list[str]:
    """Return the folders of the system fonts that Typst needs, beside its own, to draw `texts`.

    Pass them as `font_paths`, which ignores the path of a file.
    A text that no font draws gets a warning.
    """
    unusual = {text: _visible(_ORDINARY.sub("", text)) for text in texts}
    characters = {character for group in unusual.values() for character in group}
    lacking = {character for character in characters if not _typst_draws(character)}
    if not lacking:
        return []
    fonts = _system_fonts_for(lacking)
    _warn_of({text: _not_drawn(group & lacking, fonts) for text, group in unusual.items()})
    return sorted({str(Path(font.path).parent) for font in fonts})


@contextmanager
def fonts_for_labels(figure: Figure) -> Iterator[None]:
    """Give the figure's labels the fonts that they need. Draw the figure inside this block."""
    from matplotlib import font_manager, rc_context
    from matplotlib.text import Text

    labels = [label for label in figure.findobj(Text) if not label.get_text().isascii()]
    for label in filter(_undrawn_in, labels):
        # A squared unit is not worth mathematics, which would tie the label to a single font.
        label.set_text(label.get_text().replace("$^2$", "²"))
    lacking = {label: group for label in labels if (group := _undrawn_in(label))}
    if not lacking:
        yield
        return

    needed = {character for group in lacking.values() for character in group}
    fonts = _system_fonts_for(needed)
    for font in fonts:
        # matplotlib's cached list of fonts may be older than this font.
        font_manager.fontManager.addfont(font.path)
    undrawn = {}
    for label, group in lacking.items():
        families = [font.family for font in fonts if font.characters & group]
        if _has_mathematics(label):
            label.set_fontfamily([*families, *label.get_fontfamily()])
        else:
            label.set_fontfamily([*label.get_fontfamily(), *families])
        undrawn[label.get_text()] = _undrawn_in(label)
    _warn_of(undrawn)

    with ExitStack() as stack:
        if any(undrawn.values()):
            stack.enter_context(_no_glyph_warnings())
        if any(Path(font.path).suffix.lower() != ".ttf" for font in fonts):
            # Type 42 is for TrueType outlines, which other files may not hold.
            stack.enter_context(rc_context({"pdf.fonttype": 3}))
        yield


def _visible(text: str) -> set[str]:
    """Return the characters that need a glyph, which line breaks and joiners do not."""
    return {letter for letter in text if unicodedata.category(letter) not in ("Cc", "Cf")}


def _characters(label: Text) -> set[str]:
    return _visible(_MATHEMATICS.sub("", label.get_text()))


def _has_mathematics(label: Text) -> bool:
    return _MATHEMATICS.search(label.get_text()) is not None


def _not_drawn(characters: set[str], fonts: Iterable[Font]) -> set[str]:
    return characters.difference(*(font.characters for font in fonts))


def _undrawn_in(label: Text) -> set[str]:
    return _not_drawn(_characters(label), _fonts_in_use(label))


def _read_font(path: str, characters: set[str]) -> Font:
    from matplotlib.font_manager import get_font

    face = get_font(path)
    drawn = frozenset(letter for letter in characters if face.get_char_index(ord(letter)))
    return Font(path, face.family_name, drawn)


def _fonts_in_use(label: Text) -> list[Font]:
    """Return the fonts that matplotlib tries for a label: only the first if it has mathematics."""
    from matplotlib.font_manager import findfont

    families = label.get_fontfamily()
    if _has_mathematics(label):
        families = families[:1]
    fonts = []
    for family in families:
        properties = label.get_fontproperties().copy()
        properties.set_family(family)
        fonts.append(_read_font(findfont(properties), _characters(label)))
    return fonts


def _candidates(characters: set[str]) -> list[Font]:
    """Return the usable system fonts: upright and regular first, then serif, then by file name."""
    from matplotlib import font_manager

    ranks = {}
    # This searches the disk, and so sees fonts that are newer than matplotlib's cache.
    for path in font_manager.findSystemFonts():
        try:
            font = _read_font(path, characters)
            if not font.characters:
                continue
            entry = font_manager.ttfFontProperty(font_manager.get_font(path))
        except (OSError, RuntimeError, ValueError):
            continue  # The file is damaged, or holds only bitmaps.
        # A last-resort font claims every character, and draws a box for each.
        if "lastresort" in font.family.lower().replace(" ", ""):
            continue
        ranks[font] = (
            entry.style != "normal",
            abs(int(entry.weight) - _REGULAR_WEIGHT),
            not _is_serif(font.family),
            Path(path).name,
            path,
        )
    return sorted(ranks, key=ranks.__getitem__)


def _is_serif(family: str) -> bool:
    """Guess from its name whether a family matches the serif type of the figures and reports."""
    return any(word in family.lower() for word in ("serif", "myeongjo", "mincho", "song"))


def _system_fonts_for(characters: set[str]) -> list[Font]:
    """Choose few fonts that together draw as many of the characters as can be drawn."""
    candidates = _candidates(characters)
    chosen: list[Font] = []
    while True:
        remaining = _not_drawn(characters, chosen)
        gains = [len(font.characters & remaining) for font in candidates]
        if not any(gains):
            return chosen
        chosen.append(candidates[gains.index(max(gains))])


def _typst_draws(character: str) -> bool:
    """Ask Typst itself, since its built-in fonts are not files that could be read."""
    import typst

    try:
        typst.compile(
            _TYPST_PROBE,
            sys_inputs={"text": character},
            ignore_system_fonts=True,
            pdf_standards="a-2b",
        )
    except typst.TypstError:
        return False
    return True


def _warn_of(undrawn: Mapping[str, set[str]]) -> None:
    """Warn of the texts that have undrawn characters, but once if several repeat one label."""
    reported: set[str] = set()
    for text in sorted(undrawn, key=len):
        if undrawn[text] <= reported:
            continue
        reported |= undrawn[text]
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
