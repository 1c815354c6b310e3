"""Where the workflow and its snapshot are: inside an installed wheel, or in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
WORKFLOW_ROOT = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parents[1]
EXAMPLE_PRICES = WORKFLOW_ROOT / "data" / "snapshot" / "MCOILWTICO.csv"
EXAMPLE_FUELS = sorted((EXAMPLE_PRICES.parent / "fuels").glob("*.csv"))
