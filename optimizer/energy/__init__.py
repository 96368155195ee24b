"""From wakes to yield, losses and money."""
