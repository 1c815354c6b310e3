"""How far ahead to buy a raw material whose price moves.

The names in `__all__` are the whole public API; docs/api.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning

if TYPE_CHECKING:
    from forwardbuy.buying.api import backtest, plan
    from forwardbuy.buying.backtesting import Backtest
    from forwardbuy.buying.planning import Plan
    from forwardbuy.buying.terms import Terms
    from forwardbuy.files.reader import example_prices, read_prices, read_quotes
    from forwardbuy.model.catalogue import Policy
    from forwardbuy.model.forecasts import Forecast
    from forwardbuy.model.programs import Optimum
    from forwardbuy.model.public_programs import solve_im, solve_om, solve_rm, solve_sm

__version__ = "0.1.0"
__all__ = [
    "Backtest",
    "Forecast",
    "ForwardbuyError",
    "ForwardbuyWarning",
    "Optimum",
    "Plan",
    "Policy",
    "Terms",
    "backtest",
    "example_prices",
    "plan",
    "read_prices",
    "read_quotes",
    "solve_im",
    "solve_om",
    "solve_rm",
    "solve_sm",
]

# Imported on first use, since every workflow job imports this file.
_HOMES = {
    "buying.api": ("backtest", "plan"),
    "buying.backtesting": ("Backtest",),
    "buying.planning": ("Plan",),
    "buying.terms": ("Terms",),
    "model.forecasts": ("Forecast",),
    "model.catalogue": ("Policy",),
    "model.public_programs": ("solve_im", "solve_om", "solve_rm", "solve_sm"),
    "model.programs": ("Optimum",),
    "files.reader": ("example_prices", "read_prices", "read_quotes"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"forwardbuy.{module}"), name)
    raise AttributeError(f"module 'forwardbuy' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
