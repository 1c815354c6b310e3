"""Break a label into lines that fit, in whichever font the figure has."""

import re
import warnings

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

# A formula stays whole. So does a word, unless it is as long as only unspaced scripts make them.
_WORD = re.compile(r"(?:(?<!\\)\$.*?\$|\\\$|\S){1,16} *")
_FORMULA = re.compile(r"(?<!\\)\$")


def text_width(text: str, weight: str = "normal") -> float:
    """Return the width of one line at the figure's font size, in inches."""
    with warnings.catch_warnings():
        # This only measures. A missing glyph is dealt with when the figure is saved.
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
        font, has_formula = FontProperties(weight=weight), bool(_FORMULA.search(text))
        return float(text_to_path.get_text_width_height_descent(text, font, has_formula)[0]) / 72


def wrapped(text: str, width: float, weight: str = "normal") -> str:
    """Return `text` in lines of at most `width` inches."""
    if "\n" in text:
        return "\n".join(wrapped(line, width, weight) for line in text.splitlines())
    if text_width(text, weight) <= width:
        return text
    lines = [""]
    for word in _WORD.findall(text):
        if lines[-1] and text_width(lines[-1] + word.rstrip(), weight) > width:
            lines.append("")
        lines[-1] += word
    return "\n".join(line.rstrip() for line in lines)
