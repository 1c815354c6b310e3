"""The buyer's wing. A question goes one way: read, check, forecast, decide, explain, write."""
