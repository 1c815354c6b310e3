"""The cost model, and the order that follows from it."""
