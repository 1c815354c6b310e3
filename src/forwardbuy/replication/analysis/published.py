"""The paper's programs at their published k, on any outlook and at any holding cost."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from forwardbuy.model.catalogue import PAPER_RULES
from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import Allowances
from forwardbuy.model.programs import waiting_gains, waiting_indices
from forwardbuy.replication.experiment.weights import RiskWeights


def published_policies(
    names: Iterable[str], outlook: Outlook, holding_cost: float, weights: RiskWeights
) -> list[Allowances]:
    """Return `original`, `revised` or both, which share their waiting indices."""
    gains = np.where(
        outlook.is_planned, waiting_gains(outlook.prices, outlook.means, holding_cost), np.nan
    )
    indices = waiting_indices(gains, outlook.covariances)
    published = replace(weights, grid=())
    return [
        policy
        for name in names
        for policy in published.allowances(name, PAPER_RULES[name], indices)
    ]
