"""Imported once, by the process that every job is a fork of: the slow starts that jobs share."""

import atexit
import gc
import io
import os
from importlib import import_module

from matplotlib.figure import Figure

# Each job imports the main module again, so Snakemake's is among these.
for _name in ("snakemake.cli", "cvxopt", "statsmodels.tsa.ar_model", "pingouin"):
    import_module(_name)
import_module("forwardbuy.replication.workflow.worker")

# The first figure loads the back ends and the font tools, and builds the parser of mathematics.
_figure = Figure(figsize=(1, 1))
_figure.text(0, 0, "$k$")
_figure.savefig(io.BytesIO(), format="pdf", backend="pdf")
_figure.savefig(io.BytesIO(), format="png")
import_module("fontTools.subset")

atexit.register(os._exit, 0)  # It has nothing to save, and tidying up would delay the end.
gc.freeze()  # Otherwise each fork would copy these pages in order to search them for garbage.
