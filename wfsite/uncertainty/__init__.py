"""The part of the uncertainty study that takes two scenarios, and so is no run of either."""
