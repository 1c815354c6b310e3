"""The paper's experiment, from real prices to tables of costs."""
