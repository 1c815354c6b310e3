"""The buyer's two questions: how much to order now, and whether buying ahead would have paid."""
