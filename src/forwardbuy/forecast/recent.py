"""A forecast that is hardly one: later prices will be like the recent ones."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.forecast.outlook import Forecast


@dataclass(frozen=True)
class RecentPrices:
    """Gives every lead the mean and the population variance of the last `months` prices.

    This month's price is one of them, and the leads are independent.
    """

    months: int

    def __call__(self, history: pd.Series, horizon: int) -> Forecast:
        """Forecast from the prices up to and including this month."""
        if len(history) < self.months:
            raise ForwardbuyError(
                f"A window of {self.months} months needs as many prices, and there are "
                f"{len(history)} up to {history.index[-1]}. Shorten golabi_window."
            )
        recent = history.to_numpy(float)[-self.months :]
        return Forecast(np.full(horizon, recent.mean()), recent.var() * np.eye(horizon))
