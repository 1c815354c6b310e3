"""Check the buyer's prices and position, and forecast from them."""
