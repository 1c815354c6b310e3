"""The buyer's wing: how much to order this month, and whether buying ahead would have paid.

`options` and `terms` declare what a buyer can say. It comes through `api` from Python, or through
`inputs` and `questions` from a command. `history`, `pricing` and `market` check and forecast the
prices. `decision` finds the order, on `cost_model` and `lots`, and `reasons` and `remarks` explain
it. `planning` and `backtesting` put those steps together, and `writing` shows the result.
"""
