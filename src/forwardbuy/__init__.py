"""How far ahead to buy a raw material whose price moves.

The names in `__all__` are the whole public API; docs/api.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning

if TYPE_CHECKING:
    from forwardbuy.buying.backtesting import Backtest, backtest
    from forwardbuy.buying.planning import Plan, plan
    from forwardbuy.buying.terms import Terms
    from forwardbuy.prices.files.public import example_prices, read_prices

__version__ = "0.1.0"
__all__ = [
    "Backtest",
    "ForwardbuyError",
    "ForwardbuyWarning",
    "Plan",
    "Terms",
    "backtest",
    "example_prices",
    "plan",
    "read_prices",
]

# Imported on first use, since every workflow job imports this file.
_HOMES = {
    "buying.backtesting": ("Backtest", "backtest"),
    "buying.planning": ("Plan", "plan"),
    "buying.terms": ("Terms",),
    "prices.files.public": ("example_prices", "read_prices"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"forwardbuy.{module}"), name)
    raise AttributeError(f"module 'forwardbuy' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
