"""A policy of one's own: expect the past year's trend to go on, and follow the revised rule."""

import numpy as np

from forwardbuy import Forecast, Policy


def last_years_trend(history, horizon):
    changes, leads = history.diff().iloc[-12:], np.arange(1, horizon + 1)
    mean = history.iloc[-1] + changes.mean() * leads
    return Forecast(mean, changes.var() * np.minimum.outer(leads, leads))


trend = Policy("trend", forecaster=last_years_trend, rule="revised")
