"""The paper's four policies, the risk weights k that it gives for oil, and our reading of it."""

POLICIES = ("no_forward", "golabi", "original", "revised")
PAPER_WEIGHTS = {"original": 1.0, "revised": 5.0}

# Our default reading of what the paper leaves open, for which the article is written.
DEFAULT_READING = {
    "fit": "in_sample",
    "forecast.constant": True,
    "forecast.method": "iterated",
    "forecast.covariance": "full",
    "holding_base": "study",
    "demand_draws": "shared",
    "tie_break": "smallest",
    "golabi_nesting": "backward",
    "golabi_window": None,
    "commodities.wti.windows.history_start": "1992-01",
    "commodities.aluminium.windows.history_start": "1992-01",
}
