"""How far ahead to buy a raw material whose price moves."""

__version__ = "0.1.0"
