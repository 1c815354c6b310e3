"""The paper's own analysis of the costs: their means, the choice of k, and its tests."""
