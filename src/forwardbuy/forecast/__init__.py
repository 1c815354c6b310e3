"""Forecasts of the coming months' prices, with the covariance of their errors."""
