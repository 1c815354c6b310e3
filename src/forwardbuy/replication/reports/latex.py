"""A small result table as a LaTeX `tabular`, in the style of the package booktabs."""

import math
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning
from forwardbuy.files.csv_tables import unguarded
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.workflow.layout import latex_heading, read_rows

MOST_ROWS = 100
_DIGITS = 5  # of a column's largest number, so that a cost ratio reads 100.00
_FEWEST_DIGITS = 3  # of any number from 1 up
_MOST_DECIMALS = 5
_NUMBER = re.compile(r"-?(\d+\.?\d*(e[+-]?\d+)?|inf)")
# With its default fonts, pdfLaTeX sets ASCII, most of Latin-1 and the usual punctuation.
_BEYOND_PDFLATEX = re.compile("[^ -ÿ\u2013—\u2018\u2019“”…€]|[«»ÐÞðþ]")
_ESCAPES = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    # At the start of a row, LaTeX would take these as options of the line before.
    "[": "{[}",
    "*": "{*}",
}


def escaped(text: str) -> str:
    """Return LaTeX that prints `text` on one line, and does nothing else."""
    characters = (_ESCAPES.get(each, each) if each.isprintable() else " " for each in text)
    return re.sub("-(?=-)", "-{}", "".join(characters))  # Two hyphens would become a dash.


def _decimals(values: Sequence[float]) -> int | None:
    """Return the decimals that suit a column, or None if its numbers are short as they are."""
    finite = [abs(value) for value in values if math.isfinite(value)]
    if all(value.is_integer() for value in finite):
        return 0
    if all(float(f"{value:.{_DIGITS - 1}g}") == value for value in finite):
        return None
    wanted = [(max(finite), _DIGITS), *((value, _FEWEST_DIGITS) for value in finite if value >= 1)]
    decimals = max(digits - 1 - math.floor(math.log10(value)) for value, digits in wanted)
    return min(max(decimals, 0), _MOST_DECIMALS)


def _number(value: float, decimals: int | None) -> str:
    if math.isinf(value):
        return r"$\infty$" if value > 0 else r"$-\infty$"
    digits = f"{value:zg}" if decimals is None else f"{value:z,.{decimals}f}"
    if value and not digits.strip("0."):
        digits = f"{value:.1e}"  # A small p-value must not read as 0.
    mantissa, _, exponent = digits.replace(",", "{,}").partition("e")
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$" if exponent else f"${mantissa}$"


def _column(cells: Sequence[str]) -> tuple[str, list[str]]:
    """Return a column's alignment, and its cells as LaTeX."""
    if not all(_NUMBER.fullmatch(cell) for cell in cells if cell):
        return "l", [escaped(unguarded(cell)) for cell in cells]
    decimals = _decimals([float(cell) for cell in cells if cell])
    return "r", [_number(float(cell), decimals) if cell else "" for cell in cells]


def _engine_note(text: str) -> list[str]:
    """Return a comment, and give a notice, if the text has letters that pdfLaTeX lacks."""
    lacking = "".join(dict.fromkeys(_BEYOND_PDFLATEX.findall(text)))
    if not lacking:
        return []
    note = (
        f"pdfLaTeX lacks some of this table's letters ({lacking[:20]}). Typeset it with LuaLaTeX "
        "or XeLaTeX, and choose a font that has them with the package fontspec."
    )
    warnings.warn(note, ForwardbuyWarning, stacklevel=2)
    return [f"% {note}"]


def latex_table(path: Path) -> str:
    """Return the CSV table at `path` as LaTeX, under a comment that has the file's hash."""
    rows = read_rows(path)
    if not rows:
        raise ForwardbuyError(f"{path} has no rows, so there is nothing to typeset.")
    if len(rows) > MOST_ROWS:
        raise ForwardbuyError(
            f"{path} has {len(rows):,} rows, and a LaTeX table is made of at most {MOST_ROWS}. Ask "
            "for a table that sums it up, or choose rows in pandas and call `to_latex`."
        )
    names = list(rows[0])
    alignments, columns = zip(
        *(_column([row[name] for row in rows]) for name in names), strict=True
    )
    tabular = [
        rf"\begin{{tabular}}{{{''.join(alignments)}}}",
        r"\toprule",
        " & ".join(map(escaped, names)) + r" \\",
        r"\midrule",
        *(" & ".join(cells) + r" \\" for cells in zip(*columns, strict=True)),
        r"\bottomrule",
        r"\end{tabular}",
    ]
    comments = [
        latex_heading(sha256_of(path)),
        r"% Needs \usepackage{booktabs}.",
        *_engine_note("".join(tabular)),
    ]
    return "\n".join([*comments, *tabular]) + "\n"
