"""From the yield after wakes to the net yield."""

import math
from collections.abc import Mapping


def net_factor(losses_percent: Mapping[str, float]) -> float:
    """Each loss takes its share of what the others leave."""
    return math.prod((1 - percent / 100 for percent in losses_percent.values()), start=1.0)
