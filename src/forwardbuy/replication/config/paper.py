"""The paper's four policies, and the risk weights k that it gives for oil."""

POLICIES = ("no_forward", "golabi", "original", "revised")
PAPER_WEIGHTS = {"original": 1.0, "revised": 5.0}
