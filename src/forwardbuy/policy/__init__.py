"""Rules that turn a forecast into an order."""
